import { Buffer } from "node:buffer";
import type { CollectedSpan, SpanLink } from "../../domain/telemetry.ts";
import { isRecord } from "../../text/options.ts";
import { show } from "../../text/show.ts";

type Maybe<T> = T | null | undefined;

/** Raw bytes from protobuf. From JSON, hex, or base64 in Tempo's exports. */
type Id = Uint8Array | string;

/** Protobuf's 64-bit integer. */
interface Long {
  toNumber(): number;
}

/** A span as both of OTLP's encodings decode it. */
export interface OtlpSpan {
  traceId: Id;
  spanId: Id;
  parentSpanId?: Maybe<Id>;
  name?: Maybe<string>;
  startTimeUnixNano?: Maybe<number | string | Long>;
  attributes?: unknown;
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
  const start = span.startTimeUnixNano ?? 0;
  const nanoseconds = typeof start === "object" ? start.toNumber() : Number(start);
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
    if (id.length === size) return (Buffer.isBuffer(id) ? id : Buffer.from(id)).toString("hex");
  } else if (id.length === size * 2 && /^[\da-f]+$/i.test(id)) {
    return id.toLowerCase();
  } else if (/^[\w+/-]+==?$/.test(id) && Buffer.from(id, "base64").length === size) {
    return Buffer.from(id, "base64").toString("hex");
  }
  throw new FormatError(`a span's ${field} must be ${size} bytes, but is ${show(id, 60)}`);
}

// Attributes are most of a request. They are checked here and not by a schema, which would take
// longer than all the rest of the work.

function fieldsOf(pairs: unknown, depth: number): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const pair of listOf(pairs)) {
    if (!isRecord(pair) || typeof (pair.key ?? "") !== "string") throw badAttribute(pair);
    const key = pair.key as Maybe<string> ?? "";
    const value = valueOf(pair.value, depth);
    if (key !== "__proto__") fields[key] = value;
    else Object.defineProperty(fields, key, { value, enumerable: true, configurable: true });
  }
  return fields;
}

function listOf(items: unknown): unknown[] {
  if (items === undefined || items === null) return [];
  if (Array.isArray(items)) return items;
  throw badAttribute(items);
}

function valueOf(any: unknown, depth: number): unknown {
  if (depth > MAX_NESTING) {
    throw new FormatError(`an attribute is nested more than ${MAX_NESTING} deep`);
  }
  if (any === undefined || any === null) return null;
  if (!isRecord(any)) throw badAttribute(any);
  // Own keys only: a decoded protobuf message inherits a default for every field.
  for (const field of Object.keys(any)) {
    const read = VALUE_READERS.get(field);
    if (!read || any[field] === null) continue;
    const value = read(any[field], depth + 1);
    if (value === undefined) throw badAttribute(any);
    return value;
  }
  return null;
}

/** Each gives nothing for a value of the wrong type. */
const VALUE_READERS = new Map(Object.entries<(value: unknown, depth: number) => unknown>({
  stringValue: (value) => typeof value === "string" ? value : undefined,
  boolValue: (value) => typeof value === "boolean" ? value : undefined,
  intValue(value) {
    const number = isRecord(value) && typeof value.toNumber === "function"
      ? value.toNumber()
      : value;
    if (Number.isSafeInteger(number)) return number;
    const digits = typeof number === "string"
      ? number
      : typeof number === "number"
      ? String(value)
      : "";
    return /^-?\d{1,20}$/.test(digits) ? exactInteger(digits) : undefined;
  },
  doubleValue(value) {
    const spelled = typeof value === "string" &&
      /^(NaN|-?Infinity|-?\d+(\.\d+)?(e[+-]?\d+)?)$/i.test(value);
    return spelled || typeof value === "number" ? Number(value) : undefined;
  },
  bytesValue(value) {
    const bytes = typeof value === "string" ? Buffer.from(value, "base64") : value;
    return bytes instanceof Uint8Array ? new Uint8Array(bytes) : undefined;
  },
  arrayValue: (value, depth) =>
    isRecord(value) ? listOf(value.values).map((item) => valueOf(item, depth)) : undefined,
  kvlistValue: (value, depth) => isRecord(value) ? fieldsOf(value.values, depth) : undefined,
}));

function badAttribute(value: unknown): FormatError {
  return new FormatError(`an attribute has the wrong form: ${show(value, 80)}`);
}
