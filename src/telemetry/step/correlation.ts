import type { CollectedSpan } from "../../domain/telemetry.ts";
import type { TraceEntry } from "../../domain/trace.ts";
import { shared } from "../../host/shared.ts";
import { show } from "../../text/show.ts";
import { connectedTo, isSystemSpan, satisfies, valueMatches } from "../match.ts";

/** The steps whose declarations give one attribute the same value. */
export interface CorrelationGroup {
  /** The attribute. */
  readonly key: string;
  /** Its value. */
  readonly value: string | number | boolean | bigint;
  /** The steps, with their places in the trace. */
  readonly steps: ReadonlyArray<{ readonly name: string; readonly index: number }>;
}

/** A way in which the spans do not hang together as the declarations say. */
export interface CorrelationViolation {
  /**
   * `attribute-mismatch`: a step of a group has no span with the group's value. `missing-span`: a
   * cause, or a span that it causes, never came. `causal-break`: it came, but is not connected.
   */
  readonly kind: "attribute-mismatch" | "missing-span" | "causal-break";
  /** The names of the steps concerned. */
  readonly steps: readonly string[];
  /** What is wrong. */
  readonly message: string;
}

/** What {@linkcode verifyCorrelation} found. All is well where there are no violations. */
export interface CorrelationResult {
  /** The groups of two or more steps. */
  readonly groups: CorrelationGroup[];
  /** What is wrong. */
  readonly violations: CorrelationViolation[];
}

/** For a step that declares causes: gives the spans that have come since it began. */
export const seenAfter: WeakMap<TraceEntry, () => readonly CollectedSpan[]> = shared(
  "spans-after",
  () => new WeakMap(),
);

/**
 * Groups the steps that share an attribute's value, and checks the spans that each one causes.
 * Without `spans`, it knows those that the steps were matched with, and those that they caused.
 */
export function verifyCorrelation(
  trace: readonly TraceEntry[],
  spans?: readonly CollectedSpan[],
): CorrelationResult {
  const groups = groupSteps(trace);
  const spanOf = ({ telemetry }: TraceEntry) => {
    if (!telemetry || telemetry.matchedSpan) return telemetry?.matchedSpan;
    return telemetry.matched
      ? spans?.find((span) => satisfies(telemetry.expected, span))
      : undefined;
  };
  const matched = trace.flatMap(({ telemetry }) => telemetry?.matchedSpan ?? []);
  const mismatches = groups.flatMap(({ key, value, steps }) =>
    steps.filter(({ index }) => !valueMatches(value, spanOf(trace[index]!)?.attributes[key]))
      .map(({ name }): CorrelationViolation => ({
        kind: "attribute-mismatch",
        steps: steps.map((step) => step.name),
        message: `Step ${show(name)} has no span in which ${key} is ${show(value)}.`,
      }))
  );
  return {
    groups,
    violations: [
      ...mismatches,
      ...trace.flatMap((entry) =>
        brokenCauses(entry, spanOf(entry), spans ?? [...matched, ...seenAfter.get(entry)?.() ?? []])
      ),
    ],
  };
}

/** What is wrong with the spans that a step's own span, `cause`, is declared to cause. */
export function brokenCauses(
  entry: TraceEntry,
  cause: CollectedSpan | undefined,
  spans: readonly CollectedSpan[],
): CorrelationViolation[] {
  const { span: own, causes = [] } = entry.telemetry?.expected ?? {};
  if (causes.length === 0) return [];
  const violation = (kind: CorrelationViolation["kind"], message: string) => ({
    kind,
    steps: [entry.name],
    message,
  });
  if (!cause) {
    return [
      violation("missing-span", `The span ${show(own)} of step ${show(entry.name)} never came.`),
    ];
  }
  const connected = connectedTo(cause.traceId, spans);
  const linkedFromCause = (span: CollectedSpan) =>
    cause.links?.some(({ traceId, spanId }) => traceId === span.traceId && spanId === span.spanId);
  return causes.flatMap((name) => {
    const named = spans.filter((span) =>
      span.name === name && isSystemSpan(span) && !(name === own && span.spanId === cause.spanId)
    );
    if (named.some((span) => connected.has(span) || linkedFromCause(span))) return [];
    const claim = `The span ${show(own)} is declared to cause ${show(name)}`;
    return named.length === 0
      ? violation("missing-span", `${claim}, which never came.`)
      : violation("causal-break", `${claim}, which came in another trace and with no link to it.`);
  });
}

function groupSteps(trace: readonly TraceEntry[]): CorrelationGroup[] {
  const groups = new Map<string, CorrelationGroup & { steps: unknown[] }>();
  for (const [index, { name, telemetry }] of trace.entries()) {
    for (const [key, value] of Object.entries(telemetry?.expected.attributes ?? {})) {
      if (typeof value === "object" || value === undefined) continue;
      const id = JSON.stringify([key, typeof value, String(value)]);
      groups.get(id)?.steps.push({ name, index }) ??
        groups.set(id, { key, value, steps: [{ name, index }] });
    }
  }
  return [...groups.values()].filter(({ steps }) => steps.length > 1);
}
