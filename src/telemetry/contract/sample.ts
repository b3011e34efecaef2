import type { SpanSample, TelemetryDeclaration } from "../../domain/telemetry.ts";
import { show } from "../../text/show.ts";

const MAX_FIELDS = 200;

/**
 * The span that a declaration gives for a payload, and the field on which each attribute depends.
 * That is found by changing one field at a time, which also sees through `"order-" + p.id`.
 */
export function sampleOf(declaration: TelemetryDeclaration<never>, payload: unknown): SpanSample {
  const declare = (value: unknown) =>
    typeof declaration === "function" ? declaration(value as never) : declaration;
  const { span, attributes = {} } = declare(payload);
  const fields = new Map<string, string>();
  let tried = 0;
  for (const [field, changed] of variations(payload, "value", 0)) {
    if (tried++ === MAX_FIELDS * 3) break;
    try {
      const other = declare(changed).attributes ?? {};
      for (const key of Object.keys(attributes)) {
        if (!fields.has(key) && show(other[key], 1e4) !== show(attributes[key], 1e4)) {
          fields.set(key, field);
        }
      }
    } catch {
      // The declaration has no use for such a payload.
    }
  }
  return {
    name: span,
    attributes: Object.entries(attributes).filter(([, value]) => value !== undefined).map((
      [key, value],
    ) => ({
      key,
      value: storable(value),
      field: fields.get(key),
    })),
  };
}

/** Copies of a value that each differ from it in one field, with that field's name. */
function* variations(value: unknown, name: string, depth: number): Generator<[string, unknown]> {
  const others = otherValues(value);
  for (const other of others) yield [name, other];
  if (typeof value !== "object" || value === null || depth > 5) return;
  for (const [key, inner] of Object.entries(value)) {
    for (const [field, other] of variations(inner, Array.isArray(value) ? name : key, depth + 1)) {
      const copy = Array.isArray(value) ? [...value] : Object.create(
        Object.getPrototypeOf(value),
        Object.getOwnPropertyDescriptors({ ...value }),
      );
      yield [field, Object.assign(copy, { [key]: other })];
    }
  }
}

function otherValues(value: unknown): unknown[] {
  if (typeof value === "string") return [`~${value}~`, ""];
  if (typeof value === "number") return [value + 1, -1, 1e9];
  if (typeof value === "bigint") return [value + 1n];
  if (typeof value === "boolean") return [!value];
  if (value instanceof Date) return [new Date(value.getTime() + 1e11)];
  if (Array.isArray(value)) return [[], [...value, value[0]]];
  return value === undefined || value === null ? ["~"] : [];
}

/** An attribute's value where JSON can hold it. A matcher, for one, has none. */
function storable(value: unknown): unknown {
  if (Array.isArray(value)) {
    return value.every((item) => storable(item) === item) ? value : undefined;
  }
  if (typeof value === "bigint") {
    return Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
  }
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)
    ? value
    : undefined;
}
