/**
 * Approval tests: compare a value or a screenshot with a baseline that someone has approved.
 *
 * ```ts
 * import { approve, scrubUuids } from "@aver/aver/approvals";
 *
 * const order = { id: crypto.randomUUID(), total: 12 };
 * const body = () => approve(order, { scrub: scrubUuids }); // for Deno.test("an order", body)
 * ```
 *
 * @module
 */
import { trackPlainTests } from "../host/plain-test.ts";

export { type Approve, approve, approve as characterize, type ApproveOptions } from "./approve.ts";
export { type Scrubber, type ScrubRule, scrubTimestamps, scrubUuids } from "./scrub.ts";
export { registerSerializer, type Serializer, type SerializerName } from "./serializers.ts";
export type { Comparator } from "./text.ts";
export type { VisualOptions } from "./visual.ts";

trackPlainTests();
