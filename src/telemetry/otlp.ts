import { Buffer } from "node:buffer";
import type { CollectedSpan, SpanLink } from "../domain/telemetry.ts";
import { show } from "../text/show.ts";

type Maybe<T> = T | null | undefined;

/** Raw bytes from protobuf. From JSON, hex, or base64 in Tempo's exports. */
type Id = Uint8Array | string;

/** A number, a string of digits, or protobuf's `Long`. */
type Integer = { toString(): string };

/** OTLP's messages, as both of its encodings decode. Only an own field counts as present. */
export interface AnyValue {
  stringValue?: Maybe<string>;
  boolValue?: Maybe<boolean>;
  intValue?: Maybe<Integer>;
  doubleValue?: Maybe<number | string>;
  bytesValue?: Maybe<Uint8Array | string>;
  arrayValue?: Maybe<{ values?: Maybe<AnyValue[]> }>;
  kvlistValue?: Maybe<{ values?: Maybe<KeyValue[]> }>;
}

export interface KeyValue {
  key?: Maybe<string>;
  value?: Maybe<AnyValue>;
}

export interface OtlpSpan {
  traceId: Id;
  spanId: Id;
  parentSpanId?: Maybe<Id>;
  name?: Maybe<string>;
  startTimeUnixNano?: Maybe<Integer>;
  attributes?: Maybe<KeyValue[]>;
  links?: Maybe<Array<{ traceId?: Maybe<Id>; spanId?: Maybe<Id> }>>;
}

export interface ResourceSpans {
  scopeSpans?: Maybe<Array<{ spans?: Maybe<OtlpSpan[]> }>>;
  /** The name of `scopeSpans` in older exports. */
  instrumentationLibrarySpans?: ResourceSpans["scopeSpans"];
}

/** Input that is not what its format allows. */
export class FormatError extends Error {
  /** `path` leads to the wrong field, where that is known. */
  constructor(message: string, readonly path: ReadonlyArray<string | number> = []) {
    super(message);
  }
}

const MAX_NESTING = 32;

/** The spans of a decoded request. */
export function spansOf(resources: readonly ResourceSpans[]): CollectedSpan[] {
  return resources.flatMap((resource) =>
    resource.scopeSpans ?? resource.instrumentationLibrarySpans ?? []
  )
    .flatMap((scope) => scope.spans ?? []).map(collect);
}

/** An integer as a number where one holds it exactly, and otherwise as a bigint. */
export function exactInteger(digits: string): number | bigint {
  const number = Number(digits);
  return Number.isSafeInteger(number) ? number : BigInt(digits);
}

function collect(span: OtlpSpan): CollectedSpan {
  const parent = span.parentSpanId?.length
    ? hexId(span.parentSpanId, 8, "parentSpanId")
    : undefined;
  const nanoseconds = Number(span.startTimeUnixNano?.toString() ?? 0);
  return {
    traceId: hexId(span.traceId, 16, "traceId"),
    spanId: hexId(span.spanId, 8, "spanId"),
    parentSpanId: parent === "0000000000000000" ? undefined : parent,
    name: span.name ?? "",
    attributes: fieldsOf(span.attributes, 0),
    // A link may have no target, and only attributes.
    links: (span.links ?? []).filter(({ traceId, spanId }) => traceId?.length && spanId?.length)
      .map((link): SpanLink => ({
        traceId: hexId(link.traceId!, 16, "link's traceId"),
        spanId: hexId(link.spanId!, 8, "link's spanId"),
      })),
    startAt: nanoseconds > 0 ? Math.round(nanoseconds / 1000) / 1000 : undefined,
  };
}

function hexId(id: Id, size: number, field: string): string {
  if (typeof id !== "string") {
    if (id.length === size) return Buffer.from(id.buffer, id.byteOffset, size).toString("hex");
  } else if (id.length === size * 2 && /^[\da-f]+$/i.test(id)) {
    return id.toLowerCase();
  } else if (/^[\w+/-]+==?$/.test(id) && Buffer.from(id, "base64").length === size) {
    return Buffer.from(id, "base64").toString("hex");
  }
  throw new FormatError(`a span's ${field} must be ${size} bytes, but is ${show(id, 60)}`);
}

function fieldsOf(pairs: Maybe<KeyValue[]>, depth: number): Record<string, unknown> {
  return Object.fromEntries(
    (pairs ?? []).map(({ key, value }) => [key ?? "", valueOf(value, depth)]),
  );
}

function valueOf(any: Maybe<AnyValue>, depth: number): unknown {
  if (depth > MAX_NESTING) {
    throw new FormatError(`an attribute is nested more than ${MAX_NESTING} deep`);
  }
  const has = (field: keyof AnyValue) =>
    Object.hasOwn(any!, field) && any![field] !== null && any![field] !== undefined;
  if (!any) return null;
  if (has("stringValue")) return any.stringValue;
  if (has("intValue")) return exactInteger(any.intValue!.toString());
  if (has("boolValue")) return any.boolValue;
  if (has("doubleValue")) return Number(any.doubleValue);
  if (has("arrayValue")) {
    return (any.arrayValue!.values ?? []).map((item) => valueOf(item, depth + 1));
  }
  if (has("kvlistValue")) return fieldsOf(any.kvlistValue!.values, depth + 1);
  if (!has("bytesValue")) return null;
  return new Uint8Array(
    typeof any.bytesValue === "string" ? Buffer.from(any.bytesValue, "base64") : any.bytesValue!,
  );
}
