import { aName, anObject, checkOptions, someNames } from "../text/options.ts";

/** A matcher such as `expect.any(String)`, from `@std/expect`, `bun:test`, Vitest or Jest. */
export type AsymmetricMatcher =
  | { asymmetricMatch(value: unknown): boolean }
  | { equals(value: unknown): boolean };

/** What a span's attribute must be: a value of the same type, or whatever a matcher accepts. */
export type TelemetryAttributeValue =
  | string
  | number
  | boolean
  | bigint
  | AsymmetricMatcher
  | readonly TelemetryAttributeValue[];

/** The span that an operation must emit. */
export interface TelemetryExpectation {
  /** The span's name. */
  readonly span: string;
  /** Attributes that it must have. It may have others, but none given here as `undefined`. */
  readonly attributes?: Readonly<Record<string, TelemetryAttributeValue | undefined>>;
  /** The names of spans that must follow by the scenario's end, in its trace or linked to it. */
  readonly causes?: readonly string[];
}

/** An expectation, or a function that makes one from the payload. */
export type TelemetryDeclaration<Payload = void> =
  | TelemetryExpectation
  | ((payload: Payload) => TelemetryExpectation);

/** A link from one span to another. */
export interface SpanLink {
  /** The other span's trace, in lower-case hex. */
  readonly traceId: string;
  /** The other span, in lower-case hex. */
  readonly spanId: string;
}

/** A finished span. */
export interface CollectedSpan {
  /** Its trace, in lower-case hex. */
  readonly traceId: string;
  /** Its id, in lower-case hex. */
  readonly spanId: string;
  /** Its parent's id, unless it is a root. */
  readonly parentSpanId?: string;
  /** Its name. */
  readonly name: string;
  /** Its attributes. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** The spans that it links to. */
  readonly links?: ReadonlyArray<SpanLink>;
  /** When it started, in milliseconds since the epoch. */
  readonly startAt?: number;
}

/** Where a protocol's spans come from. */
export interface TelemetryCollector {
  /** The spans collected so far, oldest first. */
  getSpans(): CollectedSpan[];
  /** Forgets them. */
  reset(): void;
}

/** The result of checking one step's declaration. */
export interface TelemetryMatchResult {
  /** The declaration, for this step's payload. */
  readonly expected: TelemetryExpectation;
  /** Whether a span satisfied it. */
  readonly matched: boolean;
  /** That span. */
  readonly matchedSpan?: CollectedSpan;
  /** Where it, or a span that it causes, is missing: what came in its place. */
  readonly mismatch?: string;
}

/** The span that one step declared, and where each attribute's value came from. */
export interface SpanSample {
  readonly name: string;
  /** The ids of the span that met the declaration. */
  readonly spanId?: string;
  readonly parentSpanId?: string;
  readonly attributes: ReadonlyArray<{
    readonly key: string;
    /** The value, where JSON can hold it. */
    readonly value?: unknown;
    /** The payload's field on which it depends, if it does. */
    readonly field?: string;
  }>;
}

/** Throws unless `value` is an expectation. A mistyped key would otherwise check nothing. */
export function checkExpectation(where: string, value: unknown): void {
  checkOptions(where, value, { span: aName, attributes: anObject, causes: someNames }, ["span"]);
}
