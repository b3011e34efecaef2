import { WEIGHTS } from "../weights.ts";
import type { Dice } from "./dice.ts";
import { type Bounds, type Leaf, type Shape, Ungenerable } from "./shape.ts";

/** Stands for no model, since `undefined` may be one. */
export const NO_MODEL: unique symbol = Symbol("no model");

/** What decides the values of a payload. A `field` is its operation and path, with `[]` for any index. */
export interface Filler {
  readonly dice: Dice;
  /** The value for a leaf. It may keep the `model`, which is the old value there. */
  leaf(leaf: Leaf, field: string, model: unknown): unknown;
  /** Whether to depart from the model in whether a part is there, in its size or in its kind. */
  departs(): boolean;
}

/** Past this depth, whatever may be left out is, so that a recursive schema ends. */
const SHALLOW = 4;
const MAX_DEPTH = 12;
const MAX_ITEMS = 100;

/** Builds a value in a shape, anew or as a variation of a model. */
export function build(
  shape: Shape,
  filler: Filler,
  field: string,
  model: unknown = NO_MODEL,
  depth = 0,
): unknown {
  if (depth > MAX_DEPTH) throw new Ungenerable("it is nested without end");
  const { dice } = filler;
  const modelled = model !== NO_MODEL;
  const part = (inner: Shape, key: string, old: unknown) =>
    build(inner, filler, field + key, old === undefined ? ABSENT : old, depth + 1);
  switch (shape.kind) {
    case "leaf":
      return filler.leaf(shape, field, model === ABSENT ? NO_MODEL : model);
    case "object": {
      const made: Record<string, unknown> = {};
      for (const [key, inner] of shape.fields) {
        const value = part(
          inner,
          `.${key}`,
          modelled && model !== ABSENT ? Object(model)[key] : NO_MODEL,
        );
        if (value !== undefined) made[key] = value;
      }
      return made;
    }
    case "array":
    case "set": {
      const items = resized(
        shape,
        filler,
        Array.isArray(model) || model instanceof Set ? [...model] : undefined,
        depth,
      )
        .map((old) => part(shape.item, "[]", old));
      return shape.kind === "set" ? new Set(items) : items;
    }
    case "record":
    case "map": {
      const before = model instanceof Map
        ? [...model]
        : isObject(model)
        ? Object.entries(model)
        : undefined;
      const entries = resized(shape, filler, before, depth).map((old) => {
        const [key, item] = Array.isArray(old) ? old : [NO_MODEL, NO_MODEL];
        return [part(shape.key, KEY, key), part(shape.item, "[]", item)] as const;
      });
      return shape.kind === "map" ? new Map(entries) : Object.fromEntries(entries);
    }
    case "tuple":
      return shape.parts.map((inner, at) =>
        part(inner, "[]", Array.isArray(model) ? model[at] : NO_MODEL)
      );
    case "union": {
      const fitting = modelled && !filler.departs() &&
        shape.parts.find((one) => resembles(one, model));
      return build(
        fitting || dice.pick(shape.parts),
        filler,
        field,
        fitting ? model : NO_MODEL,
        depth,
      );
    }
    case "intersection": {
      const parts = shape.parts.map((inner) => build(inner, filler, field, model, depth));
      return parts.every(isObject) ? Object.assign({}, ...parts) : dice.pick(parts);
    }
    case "optional": {
      const wasAbsent = model === (shape.absent === null ? null : ABSENT);
      const absent = modelled
        ? wasAbsent !== filler.departs()
        : depth >= SHALLOW || dice.chance(WEIGHTS.value.absent);
      return absent
        ? shape.absent
        : build(shape.inner, filler, field, wasAbsent ? NO_MODEL : model, depth);
    }
    case "lazy":
      return build(shape.get(), filler, field, model, depth + 1);
    case "impossible":
      throw new Ungenerable(shape.why);
  }
}

/** How the field of a record's key ends. */
export const KEY = "{key}";

/** The model of a part that the model lacks. */
const ABSENT = Symbol("absent");

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** The models for a collection's items: the old ones, or one fewer or more, or all new. */
function resized(
  { min = 0, max = Infinity }: Bounds,
  filler: Filler,
  old: unknown[] | undefined,
  depth: number,
): unknown[] {
  const { dice } = filler;
  if (old && !filler.departs()) return old;
  const size = old
    ? old.length + dice.pick([-1, 1, 1])
    : depth >= SHALLOW
    ? min
    : dice.chance(WEIGHTS.value.extremeSize)
    ? dice.pick([min, max === Infinity ? 6 : max])
    : Math.max(min, dice.pick([1, 1, 1, 2, 2, 3]));
  const length = Math.max(min, Math.min(size, max, MAX_ITEMS));
  return Array.from({ length }, (_, at) => old && at < old.length ? old[at] : NO_MODEL);
}

/** Whether a value looks like one option of a union, by its type or by its closed fields. */
function resembles(shape: Shape, value: unknown): boolean {
  if (shape.kind === "leaf") return shape.accepts(value);
  if (shape.kind !== "object" || !isObject(value)) {
    return isObject(value) && shape.kind !== "object";
  }
  return shape.fields.every(([key, inner]) =>
    inner.kind === "leaf" && inner.values
      ? inner.accepts(Object(value)[key])
      : inner.kind === "optional" || key in value
  );
}
