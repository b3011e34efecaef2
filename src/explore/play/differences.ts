import { canonical } from "./canonical.ts";
import { partAt, type Path } from "./move.ts";

/** The places in which two results differ. */
export function differences(a: unknown, b: unknown, path: Path = []): Path[] {
  const [left, right] = [canonical(a), canonical(b)];
  if (left === right) return [];
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length
      ? a.flatMap((item, at) => differences(item, b[at], [...path, at]))
      : [[...path, "length"]];
  }
  if (left[0] !== "{" || right[0] !== "{" || path.length > 20) return [path];
  return Object.keys({ ...a as object, ...b as object }).flatMap((key) =>
    differences(partAt(a, [key]), partAt(b, [key]), [...path, key])
  );
}
