import type { CollectedSpan, TelemetryExpectation } from "../domain/telemetry.ts";
import { bun, nodeProcess } from "../host/runtime.ts";
import { show } from "../text/show.ts";

/** The attribute that marks the spans that Aver emits for its steps. */
export const STEP_ATTRIBUTE = "aver.step";

/** Whether a span is the system's, and not one of Aver's own. */
export function isSystemSpan(span: CollectedSpan): boolean {
  return span.attributes?.[STEP_ATTRIBUTE] === undefined;
}

/** Whether an attribute's value is what a declaration wants: the same in type and value, or a match. */
export function valueMatches(expected: unknown, actual: unknown): boolean {
  if (actual === undefined) return expected === undefined;
  // A 64-bit integer arrives as a number where one holds it exactly.
  if (typeof expected === "bigint") {
    return expected === (Number.isSafeInteger(actual) ? BigInt(actual as number) : actual);
  }
  if (typeof expected !== "object" || expected === null) {
    return expected === actual || Object.is(expected, actual);
  }
  if (Array.isArray(expected)) {
    return Array.isArray(actual) && actual.length === expected.length &&
      expected.every((item, at) => valueMatches(item, actual[at]));
  }
  const matcher = expected as {
    asymmetricMatch?(value: unknown): unknown;
    equals?(value: unknown): unknown;
  };
  if (typeof matcher.asymmetricMatch === "function") {
    return Boolean(matcher.asymmetricMatch(actual));
  }
  if (typeof matcher.equals === "function") return Boolean(matcher.equals(actual));
  return bun !== undefined && bunMatches(expected, actual);
}

/** Bun's matchers have no method, and work only through its own `expect`. */
function bunMatches(expected: object, actual: unknown): boolean {
  const { expect } = nodeProcess().getBuiltinModule("bun:test") as {
    expect(actual: unknown): { toEqual(expected: unknown): void };
  };
  try {
    expect(actual).toEqual(expected);
    return true;
  } catch {
    return false;
  }
}

/** The attributes in which a span differs from an expectation, each as a sentence. */
export function differences(
  { attributes = {} }: TelemetryExpectation,
  span: CollectedSpan,
): string[] {
  return Object.entries(attributes).flatMap(([key, expected]) => {
    const actual = Object.hasOwn(span.attributes ?? {}, key) ? span.attributes[key] : undefined;
    if (valueMatches(expected, actual)) return [];
    return `${key} is ${actual === undefined ? "missing" : show(actual, 100)}, expected ${
      showExpected(expected)
    }`;
  });
}

/** Whether a span of the system has the expected name and attributes. */
export function satisfies(expected: TelemetryExpectation, span: CollectedSpan): boolean {
  return span.name === expected.span && isSystemSpan(span) &&
    differences(expected, span).length === 0;
}

function showExpected(expected: unknown): string {
  if (typeof expected !== "object" || expected === null || Array.isArray(expected)) {
    return show(expected, 100);
  }
  const { toAsymmetricMatcher } = expected as { toAsymmetricMatcher?(): string };
  return toAsymmetricMatcher?.call(expected) ?? `what ${show(expected, 100)} accepts`;
}

/** The spans that a trace has led to: its own, those that link to them, and all below those. */
export function connectedTo(traceId: string, spans: readonly CollectedSpan[]): Set<CollectedSpan> {
  const followers = new Map<string, CollectedSpan[]>();
  const connected = new Set<CollectedSpan>();
  for (const span of spans) {
    const links = span.links ?? [];
    if (span.traceId === traceId || links.some((link) => link.traceId === traceId)) {
      connected.add(span);
    }
    for (const before of [{ traceId: span.traceId, spanId: span.parentSpanId }, ...links]) {
      const key = `${before.traceId}/${before.spanId}`;
      followers.get(key)?.push(span) ?? followers.set(key, [span]);
    }
  }
  // A set's iterator also visits what is added on the way.
  for (const span of connected) {
    for (const next of followers.get(`${span.traceId}/${span.spanId}`) ?? []) connected.add(next);
  }
  return connected;
}
