import type { OperationKind } from "./marker.ts";
import type { TelemetryMatchResult } from "./telemetry.ts";

/**
 * The word with which a scenario called a step.
 * @internal
 */
export type StepCategory = "given" | "when" | "act" | "query" | "then" | "assert";

/** The kind of operation that each word calls. */
export const KIND_OF: Readonly<Record<StepCategory, OperationKind>> = {
  given: "action",
  when: "action",
  then: "assertion",
  act: "action",
  query: "query",
  assert: "assertion",
};

/** Evidence of a failure: a file, such as a screenshot, or a short text. */
export interface TraceAttachment {
  /** What it is, in a word or two. */
  name: string;
  /** The file that holds it. */
  path?: string;
  /** The text itself. A failure prints it. */
  text?: string;
  /** Its media type. */
  mime?: string;
}

/** One step of a scenario. An entry of kind `test` carries the attachments of a failure. */
export interface TraceEntry {
  /** The kind of operation. */
  kind: "action" | "query" | "assertion" | "test";
  /** The word with which the scenario called it. */
  category?: StepCategory;
  /** The operation's name. */
  name: string;
  /** The domain through which it was called. */
  domainName?: string;
  /** A copy of the payload as it was at the call. */
  payload: unknown;
  /** `fail` until the step has passed. */
  status: "pass" | "fail";
  /** A copy of its result, where it gives one. */
  result?: unknown;
  /** Present where it passed by being refused, as `.refused()` expected. */
  refusal?: { readonly reason?: string; readonly message: string };
  /** Who took it, where the scenario said so. */
  actor?: string;
  /** The protocol that served it, where `givenVia` took it from the scenario's own. */
  via?: string;
  /** Present where a default called it: how many defaults are around it. */
  depth?: number;
  /** What the step threw. */
  error?: unknown;
  /** When it started, in milliseconds since the epoch. */
  startAt?: number;
  /** When it ended, in milliseconds since the epoch. */
  endAt?: number;
  /** How long it took. */
  durationMs?: number;
  /** Evidence that belongs to it. */
  attachments?: TraceAttachment[];
  /** Room for a protocol's own notes. */
  metadata?: Record<string, unknown>;
  /** The same for every step of one run of a scenario. */
  correlationId?: string;
  /** The result of its span check. */
  telemetry?: TelemetryMatchResult;
}

/** A step as the user wrote it, without its payload: `when.borrow()`. */
export function callOf({ category, name }: TraceEntry): string {
  return `${category}.${name}()`;
}
