import type { Schema } from "../../domain/schema.ts";

/** Bounds on a value, a length or a size. */
export interface Bounds {
  min?: number;
  max?: number;
}

/** A value with no parts. */
export interface Leaf extends Bounds {
  readonly kind: "leaf";
  readonly type: "string" | "number" | "bigint" | "date" | "file" | "any" | "closed";
  /** All the values that there are, where it is closed: an enum, a literal or a boolean. */
  readonly values?: readonly unknown[];
  step?: number;
  whole?: boolean;
  format?: string;
  readonly patterns?: RegExp[];
  /** The media types that a file may have. */
  mime?: readonly string[];
  accepts(value: unknown): boolean;
}

/** What a schema asks for, whichever library it is from. */
export type Shape =
  | Leaf
  | { readonly kind: "object"; readonly fields: ReadonlyArray<readonly [string, Shape]> }
  | { readonly kind: "array" | "set"; readonly item: Shape } & Bounds
  | { readonly kind: "record" | "map"; readonly key: Shape; readonly item: Shape } & Bounds
  | { readonly kind: "tuple" | "union" | "intersection"; readonly parts: readonly Shape[] }
  | { readonly kind: "optional"; readonly inner: Shape; readonly absent: null | undefined }
  | { readonly kind: "lazy"; get(): Shape }
  | { readonly kind: "impossible"; readonly why: string };

/** A schema, or a part of one, that no value can be made for. */
export class Ungenerable extends Error {}

/** The shape of just these values. */
export function closed(values: readonly unknown[]): Leaf {
  return { kind: "leaf", type: "closed", values, accepts: (value) => values.includes(value) };
}

/** A shape that is read when it is first needed, as a recursive one has to be. */
export function lazy(read: () => Shape): Shape {
  let shape: Shape | undefined;
  return { kind: "lazy", get: () => shape ??= read() };
}

/** Whether a schema takes a value. One that has to be waited for is given the benefit of the doubt. */
export function accepts(schema: Schema, value: unknown): boolean {
  try {
    const result = schema["~standard"].validate(value);
    if (!(result instanceof Promise)) return !result.issues;
    result.catch(() => {});
    return true;
  } catch {
    return false;
  }
}
