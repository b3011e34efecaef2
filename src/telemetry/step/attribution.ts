import type { CollectedSpan, TelemetryCollector } from "../../domain/telemetry.ts";
import { shared } from "../../host/shared.ts";
import type { Session } from "../../scenario/session.ts";
import type { Step } from "../../scenario/step.ts";
import { STEP_TRACE_PREFIX } from "../../scenario/trace-context.ts";
import { connectedTo } from "../match.ts";

/** Who is using one collector. */
interface Use {
  readonly sessions: Set<Session>;
  /** The steps that are running, each with whether another has run beside it. */
  readonly steps: Map<Step, { overlapped: boolean }>;
}

const state = shared("span-attribution", () => ({
  uses: new WeakMap<TelemetryCollector, Use>(),
  /** The traces of steps whose ids a tracer provider chose, so that no prefix marks them. */
  traces: new Set<string>(),
}));

/** One step's claim on the spans of a collector. */
export interface Claim {
  /** Why a span that came during the step is not the step's, or nothing where it is. */
  objection(span: CollectedSpan, seen: readonly CollectedSpan[]): string | undefined;
  end(): void;
}

/** Starts a step's claim. A scenario that has the collector to itself starts with it empty. */
export function claimSpans(
  collector: TelemetryCollector,
  session: Session,
  step: Step,
  startAt: number,
  byTime: boolean,
): Claim {
  const use = state.uses.get(collector) ?? { sessions: new Set(), steps: new Map() };
  state.uses.set(collector, use);
  for (const other of use.sessions) {
    if (other.closed && other.finalChecks.length === 0) use.sessions.delete(other);
  }
  if (use.sessions.size === 0) collector.reset();
  use.sessions.add(session);
  const mine = { overlapped: use.steps.size > 0 };
  for (const other of use.steps.values()) other.overlapped = true;
  use.steps.set(step, mine);
  if (step.context) state.traces.add(step.context.traceId);

  return {
    end: () => void use.steps.delete(step),
    objection(span, seen) {
      const { context } = step;
      if (
        context &&
        (span.traceId === context.traceId || connectedTo(context.traceId, seen).has(span))
      ) return undefined;
      const related = seen.filter(({ traceId }) => traceId === span.traceId).flatMap((
        { links = [] },
      ) => links);
      if ([span, ...related].some(({ traceId }) => isStepTrace(traceId))) {
        return "it belongs to another step";
      }
      if (context?.propagated && !byTime) {
        return `it is not in the step's trace. Does the system continue the "traceparent" header? ` +
          `If it cannot, set telemetry: { matchBy: "time" } in the config`;
      }
      if (span.startAt !== undefined && span.startAt < startAt) return "it started before the step";
      return mine.overlapped
        ? "it has no trace context, and another step was running too. Is a context manager registered?"
        : undefined;
    },
  };
}

function isStepTrace(traceId: string): boolean {
  return String(traceId).startsWith(STEP_TRACE_PREFIX) || state.traces.has(traceId);
}
