import type { Awaitable } from "../../domain/protocol.ts";
import { captureCallSite } from "../../scenario/call-site.ts";
import { type EventuallyOptions, retry } from "../../scenario/retry.ts";
import { running } from "./test-context.ts";

/**
 * Calls `check` until it neither throws nor returns `false`, and gives its result. After the
 * time-out it throws the last error.
 *
 * ```ts
 * import { eventually } from "@aver/aver";
 *
 * const ready = Date.now() + 20;
 * await eventually(() => Date.now() > ready, { timeout: 1000, interval: 10 });
 * ```
 */
export function eventually<T>(
  check: () => Awaitable<T>,
  options: EventuallyOptions = {},
): Promise<T> {
  const session = running()?.session;
  if (!session || session.closed) return retry(check, options, () => false);
  const work = retry(check, options, () => session.closed);
  return session.mustAwait("eventually()", work, captureCallSite(eventually));
}
