import type { Schema } from "../../domain/schema.ts";
import { accepts, closed, lazy, type Leaf, type Shape } from "./shape.ts";

/** What zod 4 tells of a schema, or of one of its checks. */
interface Definition {
  readonly type: string;
  readonly check?: string;
  readonly checks?: readonly ZodSchema[];
  readonly shape?: Readonly<Record<string, ZodSchema>>;
  readonly element?: ZodSchema;
  readonly items?: readonly ZodSchema[];
  readonly options?: readonly ZodSchema[];
  readonly innerType?: ZodSchema;
  readonly keyType?: ZodSchema;
  readonly valueType?: ZodSchema;
  readonly in?: ZodSchema;
  readonly out?: ZodSchema;
  readonly left?: ZodSchema;
  readonly right?: ZodSchema;
  readonly format?: string;
  readonly pattern?: RegExp;
  readonly value?: number | bigint | Date;
  readonly inclusive?: boolean;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly length?: number;
  readonly size?: number;
  readonly mime?: readonly string[];
  getter?(): ZodSchema;
}

/** A zod 4 schema, read through the properties that zod offers to libraries. */
export interface ZodSchema extends Schema {
  readonly _zod: {
    readonly def: Definition;
    readonly values?: ReadonlySet<unknown>;
    readonly pattern?: RegExp;
  };
}

const shapes = new WeakMap<ZodSchema, Shape>();

/** The shape of a zod 4 schema. One schema gives one shape, which shows what fields have in common. */
export function shapeOfZod(schema: ZodSchema): Shape {
  if (!shapes.has(schema)) {
    shapes.set(schema, lazy(() => shapes.get(schema)!));
    shapes.set(schema, read(schema));
  }
  return shapes.get(schema)!;
}

function read(schema: ZodSchema): Shape {
  const { def, values, pattern } = schema._zod;
  const { min, max } = limitsOf(schema);
  const leaf = (type: Leaf["type"], more?: Partial<Leaf>): Leaf => ({
    kind: "leaf",
    type,
    ...limitsOf(schema),
    accepts: (value) => accepts(schema, value),
    ...more,
  });
  switch (def.type) {
    case "object":
      return {
        kind: "object",
        fields: Object.entries(def.shape!).map(([key, field]) => [key, shapeOfZod(field)]),
      };
    case "array":
    case "set":
      return { kind: def.type, item: shapeOfZod(def.element ?? def.valueType!), min, max };
    case "record":
    case "map": {
      const [keys, item] = [
        def.type === "record" && def.keyType!._zod.values,
        shapeOfZod(def.valueType!),
      ];
      if (keys) return { kind: "object", fields: [...keys].map((key) => [String(key), item]) };
      return { kind: def.type, key: shapeOfZod(def.keyType!), item, min, max };
    }
    case "tuple":
      return { kind: "tuple", parts: def.items!.map(shapeOfZod) };
    case "union":
      return values ? closed([...values]) : { kind: "union", parts: def.options!.map(shapeOfZod) };
    case "intersection":
      return { kind: "intersection", parts: [def.left!, def.right!].map(shapeOfZod) };
    case "optional":
    case "default":
    case "prefault":
    case "nullable":
      return {
        kind: "optional",
        inner: shapeOfZod(def.innerType!),
        absent: def.type === "nullable" ? null : undefined,
      };
    case "readonly":
    case "nonoptional":
    case "catch":
      return shapeOfZod(def.innerType!);
    case "lazy":
      return lazy(() => shapeOfZod(def.getter!()));
    case "pipe": {
      // The second half knows more where the first only prepares the value, or is of its type.
      const shape = shapeOfZod(
        ["transform", def.out!._zod.def.type].includes(def.in!._zod.def.type) ? def.out! : def.in!,
      );
      return shape.kind === "leaf"
        ? { ...shape, accepts: (value) => accepts(schema, value) }
        : shape;
    }
    case "string":
    case "number":
    case "bigint":
    case "date":
    case "file":
      return leaf(def.type);
    case "template_literal":
      return leaf("string", { patterns: pattern ? [pattern] : [] });
    case "boolean":
      return closed([false, true]);
    case "void":
      return closed([undefined]);
    case "any":
    case "unknown":
      return leaf("any");
    default:
      return values
        ? closed([...values])
        : { kind: "impossible", why: `there is no way to make a value of the type "${def.type}"` };
  }
}

/** Gathers a schema's checks. An exclusive bound gives the nearest plain value inside it. */
function limitsOf({ _zod: { def } }: ZodSchema): Partial<Leaf> {
  const checks = [def, ...(def.checks ?? []).map((check) => check._zod.def)];
  const whole = def.type !== "number" || checks.some(({ format }) => format?.includes("int"));
  const patterns: RegExp[] = [];
  const limits: Partial<Leaf> = { whole, patterns };
  for (
    const { check, value, inclusive, minimum, maximum, length, size, format, pattern, mime }
      of checks
  ) {
    const gap = inclusive ? 0 : whole ? 1 : 0.01;
    const low = check === "greater_than" ? Number(value) + gap : minimum ?? length ?? size;
    const high = check === "less_than" ? Number(value) - gap : maximum ?? length ?? size;
    if (low !== undefined) limits.min = Math.max(low, limits.min ?? low);
    if (high !== undefined) limits.max = Math.min(high, limits.max ?? high);
    if (check === "multiple_of") limits.step = Number(value);
    if (check === "string_format") limits.format ??= format;
    if (pattern) patterns.push(pattern);
    if (mime) limits.mime = mime;
  }
  return limits;
}
