import { builtin } from "../../host/runtime.ts";
import { locateCaller, type Location } from "../../scenario/call-site.ts";
import { literalPattern } from "../../text/escape.ts";

let source: { readonly path: string; readonly text: string } | undefined;

/**
 * Where a scenario stands whose call Bun has dropped, as it does a tail call: where its name is
 * written, or else at the nearest call that is left, or else where its group's name is.
 */
export function findLostLine(
  path: string,
  name: string,
  groups: readonly string[],
): Location | undefined {
  if (source?.path !== path) source = { path, text: builtin("node:fs").readFileSync(path, "utf8") };
  const { text } = source;
  const written = (name: string) => {
    const at = text.search(new RegExp(`\\(\\s*["'\`]${literalPattern(name)}["'\`]\\s*,`));
    return at < 0
      ? undefined
      : { file: path, line: text.slice(0, at).split("\n").length, column: 1 };
  };
  return written(name) ?? locateCaller() ?? groups.map(written).findLast(Boolean);
}
