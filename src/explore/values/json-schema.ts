import { closed, lazy, type Leaf, type Shape } from "./shape.ts";

/** The keywords of JSON Schema 2020-12 that say how to make a value. The schema itself checks the rest. */
interface Keywords {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly allOf?: readonly JsonSchema[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema;
  readonly propertyNames?: Keywords;
  readonly items?: JsonSchema;
  readonly prefixItems?: readonly JsonSchema[];
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly format?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
}

export type JsonSchema = Keywords | boolean;

const FORMATS: Readonly<Record<string, string>> = { "date-time": "datetime", uri: "url" };

/** The shape of a JSON Schema. */
export function shapeOfJsonSchema(root: JsonSchema): Shape {
  const referred = new Map<string, Shape>();
  const resolve = (ref: string): JsonSchema =>
    ref.split("/").slice(1).reduce(
      (part, key) =>
        Object(part)[decodeURIComponent(key).replaceAll("~1", "/").replaceAll("~0", "~")] ?? false,
      root,
    );

  function read(schema: JsonSchema): Shape {
    if (schema === false) {
      return { kind: "impossible", why: "its JSON Schema allows no value there" };
    }
    if (schema === true) return { kind: "leaf", type: "any", accepts: () => true };
    const { $ref, type, anyOf = schema.oneOf, allOf, prefixItems } = schema;
    if ($ref) {
      return referred.get($ref) ?? referred.set($ref, lazy(() => read(resolve($ref)))).get($ref)!;
    }
    if ("const" in schema || schema.enum) return closed(schema.enum ?? [schema.const]);
    if (anyOf) return unionOf(anyOf.map(read));
    if (allOf) return { kind: "intersection", parts: allOf.map(read) };
    if (typeof type === "object") return unionOf(type.map((one) => read({ ...schema, type: one })));
    switch (type) {
      case "object":
        return readObject(schema);
      case "array":
        if (prefixItems) return { kind: "tuple", parts: prefixItems.map(read) };
        return {
          kind: "array",
          item: read(schema.items ?? true),
          min: schema.minItems,
          max: schema.maxItems,
        };
      case "string":
        return readString(schema);
      case "number":
      case "integer":
        return readNumber(schema);
      case "boolean":
        return closed([false, true]);
      case "null":
        return closed([null]);
      default:
        return read(true);
    }
  }

  function readObject(
    { properties = {}, required = [], additionalProperties, propertyNames }: Keywords,
  ): Shape {
    const fields = Object.entries(properties).map((
      [key, field],
    ): [string, Shape] => [
      key,
      required.includes(key)
        ? read(field)
        : { kind: "optional", inner: read(field), absent: undefined },
    ]);
    if (fields.length > 0 || !additionalProperties) return { kind: "object", fields };
    return {
      kind: "record",
      key: read({ type: "string", ...propertyNames }),
      item: read(additionalProperties),
    };
  }

  return read(root);
}

function unionOf(parts: readonly Shape[]): Shape {
  const values = parts.map((part) => part.kind === "leaf" ? part.values : undefined);
  return values.every(Boolean) ? closed(values.flat()) : { kind: "union", parts };
}

function readString({ minLength: min, maxLength: max, pattern, format }: Keywords): Leaf {
  const patterns = pattern ? [new RegExp(pattern, /\\[pPu]\{/.test(pattern) ? "u" : "")] : [];
  const accepts = (value: unknown) =>
    typeof value === "string" && value.length >= (min ?? 0) && value.length <= (max ?? Infinity) &&
    patterns.every((one) => one.test(value));
  return {
    kind: "leaf",
    type: "string",
    min,
    max,
    patterns,
    format: format && (FORMATS[format] ?? format),
    accepts,
  };
}

function readNumber(schema: Keywords): Leaf {
  const {
    type,
    exclusiveMinimum: above = -Infinity,
    exclusiveMaximum: below = Infinity,
    multipleOf: step,
  } = schema;
  const whole = type === "integer";
  const gap = whole ? 1 : 0.01;
  const finite = (bound: number) => Math.abs(bound) < Number.MAX_SAFE_INTEGER ? bound : undefined;
  const min = finite(Math.max(schema.minimum ?? -Infinity, above + gap));
  const max = finite(Math.min(schema.maximum ?? Infinity, below - gap));
  const accepts = (value: unknown) =>
    typeof value === "number" && value >= (min ?? -Infinity) && value <= (max ?? Infinity) &&
    (!whole || Number.isInteger(value)) &&
    (!step || Number.isInteger(Number((value / step).toPrecision(12))));
  return { kind: "leaf", type: "number", min, max, step, whole, accepts };
}
