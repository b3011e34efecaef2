import type { Path } from "./move.ts";

/** Is told of each part of a result. A list is told of too, by its length, under `field#`. */
export type Visitor = (field: string, value: unknown, path: Path, holder: unknown) => void;

/** In a path, the step before the number of a record's key. */
export const KEYS = "{keys}";

const MAX_DEPTH = 6;
const MAX_ITEMS = 40;

/**
 * Walks a result. `isData` says that a key is a value, as in a record by name or id, and so no part
 * of a field's name. The visitor has to copy a path that it keeps.
 */
export function visitResult(
  result: unknown,
  root: string,
  isData: (key: string) => boolean,
  visit: Visitor,
): void {
  const path: Array<string | number> = [];
  const into = (key: string | number, value: unknown, field: string, holder: unknown) => {
    path.push(key);
    walk(value, field, holder);
    path.pop();
  };
  function walk(value: unknown, field: string, holder: unknown): void {
    if (typeof value !== "object" || value === null || value instanceof Date) {
      return visit(field, value, path, holder);
    }
    if (path.length > MAX_DEPTH || ArrayBuffer.isView(value)) return;
    if (Array.isArray(value)) {
      visit(child(field, "#"), value.length, path, holder);
      const inner = child(field, "[]");
      for (let at = Math.max(0, value.length - MAX_ITEMS); at < value.length; at++) {
        into(at, value[at], inner, undefined);
      }
      return;
    }
    Object.keys(value).slice(0, MAX_ITEMS).forEach((key, at) => {
      const keyed = isData(key);
      if (keyed) visit(child(field, KEYS), key, [...path, KEYS, at], undefined);
      into(key, Object(value)[key], child(field, keyed ? "[]" : key), value);
    });
  }
  walk(result, root, undefined);
}

const children = new Map<string, Map<string, string>>();

/** The name of a field's part. Each is made once, since a name that was joined anew is slow to look up. */
function child(field: string, key: string): string {
  if (children.size > 10_000) children.clear();
  const names = children.get(field) ?? children.set(field, new Map()).get(field)!;
  return names.get(key) ??
    names.set(key, /^[#[{]/.test(key) ? field + key : `${field}.${key}`).get(key)!;
}
