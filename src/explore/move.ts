import type { Operation } from "../domain/operation.ts";

/** The keys that lead to a part of a value. */
export type Path = ReadonlyArray<string | number>;

/** One step of a generated sequence. */
export interface Move {
  /** Its identity, which survives shrinking. */
  readonly id: number;
  readonly operation: Operation;
  /** It may hold {@linkcode Ref}s. */
  readonly payload: unknown;
}

/** Stands for a part of an earlier query's result, such as an id that each adapter made itself. */
export class Ref {
  constructor(readonly move: number, readonly path: Path, readonly seen: unknown) {}

  /** What it stands for, given that query's result. */
  resolve(result: unknown): unknown {
    return partAt(result, fitPath(result, this.path));
  }
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null &&
    Object.getPrototypeOf(value) === Object.prototype;
}

/** A copy of a payload in which each value that has no parts is replaced. */
export function mapLeaves(
  value: unknown,
  replace: (leaf: unknown, path: Path) => unknown,
  path: Path = [],
): unknown {
  const inner = (item: unknown, key: string | number) => mapLeaves(item, replace, [...path, key]);
  if (Array.isArray(value)) return value.map(inner);
  if (isPlain(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, key)]));
  }
  if (value instanceof Set) return new Set([...value].map(inner));
  if (value instanceof Map) return new Map([...value].map(inner) as Array<[unknown, unknown]>);
  return replace(value, path);
}

/** The values in a payload that have no parts. */
export function leavesOf(value: unknown): Array<{ leaf: unknown; path: Path }> {
  const leaves: Array<{ leaf: unknown; path: Path }> = [];
  mapLeaves(value, (leaf, path) => leaves.push({ leaf, path }));
  return leaves;
}

/** The part of a value at a path. */
export function partAt(value: unknown, path: Path): unknown {
  return path.reduce((part, key) => Object(part)[key], value);
}

/** A path that exists in `value`: an index past the end of a shorter list becomes its last. */
export function fitPath(value: unknown, path: Path): Path {
  return path.reduce<Path>((done, key) => {
    const part = partAt(value, done);
    return [
      ...done,
      typeof key === "number" && Array.isArray(part) ? Math.min(key, part.length - 1) : key,
    ];
  }, []);
}

/**
 * A value as text that is equal where the values are the same to a caller. Classes, the order of
 * keys and fields that are `undefined` do not count: no layer that sends data can keep those.
 */
export function canonical(value: unknown, parents: readonly unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) {
    return typeof value === "function" ? "function" : String(value);
  }
  if (parents.includes(value)) return "circular";
  const inside = [...parents, value];
  const each = (items: Iterable<unknown>) => Array.from(items, (item) => canonical(item, inside));
  if (Array.isArray(value)) return `[${each(value)}]`;
  if (!isPlain(value)) {
    if (value instanceof Map || value instanceof Set) {
      return `${value instanceof Map ? "Map" : "Set"}(${each(value).sort()})`;
    }
    if (value instanceof ArrayBuffer) return `Bytes(${new Uint8Array(value)})`;
    if (value instanceof Uint8Array) return `Bytes(${value.join()})`;
    if (value instanceof Date) return `Date(${value.getTime()})`;
    if (value instanceof Error || value instanceof RegExp) return String(value);
    if ("toJSON" in value && typeof value.toJSON === "function") {
      return canonical(value.toJSON(), inside);
    }
    if (Symbol.iterator in value) return `Items(${each(value as Iterable<unknown>)})`;
  }
  let text = "{";
  for (const key of Object.keys(value).sort()) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) text += `${JSON.stringify(key)}:${canonical(field, inside)},`;
  }
  return `${text}}`;
}
