import type { Dice } from "./dice.ts";
import { limitsOf, Ungenerable, type ZodSchema } from "./zod.ts";

/** Gives the value for a field that has no parts. `path` names it, with `[]` for any index. */
export type FillLeaf = (schema: ZodSchema, path: string) => unknown;

/** Past this depth, whatever may be left out is, so that a recursive schema ends. */
const SHALLOW = 4;
const MAX_DEPTH = 12;
const MAX_ITEMS = 100;

/** Builds a value in the shape of a schema. */
export function build(
  schema: ZodSchema,
  dice: Dice,
  fill: FillLeaf,
  path = "",
  depth = 0,
): unknown {
  if (!schema._zod) throw new Ungenerable("it is not a schema of zod 4");
  if (depth > MAX_DEPTH) throw new Ungenerable("it is nested without end");
  const { def } = schema._zod;
  const same = (inner: ZodSchema) => build(inner, dice, fill, path, depth);
  const part = (inner: ZodSchema, key: string) => build(inner, dice, fill, path + key, depth + 1);
  const several = <T>(make: () => T): T[] => {
    const { min = 0, max } = limitsOf(schema);
    const size = depth >= SHALLOW
      ? min
      : dice.chance(0.1)
      ? dice.pick([min, max ?? 6])
      : min + dice.between(min === 0 ? 1 : 0, 2);
    return Array.from({ length: Math.max(min, Math.min(size, max ?? size, MAX_ITEMS)) }, make);
  };
  const entries = () =>
    several(() => [part(def.keyType!, ".key"), part(def.valueType!, "[]")] as const);
  switch (def.type) {
    case "object":
      return Object.fromEntries(
        Object.entries(def.shape!).map(([key, field]) => [key, part(field, `.${key}`)]).filter((
          [, value],
        ) => value !== undefined),
      );
    case "array":
      return several(() => part(def.element!, "[]"));
    case "tuple":
      return def.items!.map((item, at) => part(item, `.${at}`));
    case "set":
      return new Set(several(() => part(def.valueType!, "[]")));
    case "map":
      return new Map(entries());
    case "record": {
      const keys = def.keyType!._zod.values;
      return Object.fromEntries(
        keys ? [...keys].map((key) => [key, part(def.valueType!, "[]")]) : entries(),
      );
    }
    case "union":
      return same(dice.pick(def.options!));
    case "intersection":
      return { ...same(def.left!) as object, ...same(def.right!) as object };
    case "optional":
    case "default":
    case "prefault":
      return depth >= SHALLOW || dice.chance(0.3) ? undefined : same(def.innerType!);
    case "nullable":
      return depth >= SHALLOW || dice.chance(0.25) ? null : same(def.innerType!);
    case "readonly":
    case "nonoptional":
    case "catch":
      return same(def.innerType!);
    case "lazy":
      return build(def.getter!(), dice, fill, path, depth + 1);
    case "pipe":
      // The second half knows more where the first only prepares the value, or is of its type.
      return same(
        ["transform", def.out!._zod.def.type].includes(def.in!._zod.def.type) ? def.out! : def.in!,
      );
    default:
      return fill(schema, path);
  }
}
