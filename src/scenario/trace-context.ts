/** The trace that one step's work belongs to. */
export interface TraceContext {
  readonly traceId: string;
  readonly spanId: string;
  /** Whether a request has carried it to the system, which can so be held to it. */
  propagated?: boolean;
}

/** How the trace ids that Aver makes begin, so that any process can tell another test's trace. */
export const STEP_TRACE_PREFIX = "a7e257e9";

/** Starts a new trace. */
export function newTraceContext(): TraceContext {
  const hex = [...crypto.getRandomValues(new Uint8Array(20))].map((byte) =>
    byte.toString(16).padStart(2, "0")
  ).join("");
  return { traceId: STEP_TRACE_PREFIX + hex.slice(0, 24), spanId: hex.slice(24) };
}
