import type { Session } from "../../scenario/session.ts";
import type { Step } from "../../scenario/step.ts";
import { newTraceContext } from "../../scenario/trace-context.ts";
import { running } from "./test-context.ts";

function traceparentOf(step: Step | undefined): string | undefined {
  if (!step) return undefined;
  const context = step.context ??= newTraceContext();
  context.propagated = true;
  return `00-${context.traceId}-${context.spanId}-01`;
}

/** The `traceparent` header of the newest step that is running in a session. */
export function traceparentIn(session: Session): string | undefined {
  return traceparentOf(session.steps.findLast(({ entry }) => entry.endAt === undefined));
}

/** The `traceparent` header of the step that is calling. */
export function currentTraceparent(): string | undefined {
  const { session, step } = running() ?? {};
  return traceparentOf(step) ?? (session && traceparentIn(session));
}
