import type { CollectedSpan, TelemetryExpectation } from "../../domain/telemetry.ts";
import { indent } from "../../text/escape.ts";
import { count, list, show } from "../../text/show.ts";
import { didYouMean } from "../../text/suggest.ts";
import { differences, isSystemSpan } from "../match.ts";
import type { Claim } from "./attribution.ts";

const MAX_NEAREST = 3;
const MAX_NAMES = 10;

/** Says which spans came nearest to an expectation, and what keeps each from satisfying it. */
export function describeMismatch(
  expected: TelemetryExpectation,
  seen: readonly CollectedSpan[],
  claim: Claim,
): string {
  const spans = seen.filter(isSystemSpan);
  const named = spans.filter(({ name }) => name === expected.span);
  if (named.length === 0) {
    const names = [...new Set(spans.map(({ name }) => name))];
    if (names.length === 0) {
      return "No span came at all. Does the system export its spans, and without a long delay?";
    }
    return `None of that name came.${didYouMean(expected.span, names)} These did: ${
      list(names.slice(0, MAX_NAMES))
    }.`;
  }
  const nearest = named.map((span) => ({ span, faults: differences(expected, span) }))
    .sort((a, b) => a.faults.length - b.faults.length).slice(0, MAX_NEAREST);
  const lines = nearest.map(({ span, faults }) => {
    const reasons = [...faults, claim.objection(span, seen) ?? []].flat();
    return `${show(span.name)} ${show(span.attributes, 200)}\n${indent(reasons.join("\n"))}`;
  });
  return `The nearest of ${count(named.length, "span")} of that name:\n${indent(lines.join("\n"))}`;
}
