import { list, show } from "./show.ts";

/**
 * A sentence that offers the name nearest to a mistyped one, if that is at most `edits` away, or
 * nothing. It starts with a space.
 */
export function didYouMean(
  typed: string,
  names: Iterable<string>,
  edits: number = Math.max(2, Math.floor(typed.length / 3)),
): string {
  let best: string | undefined;
  let least = edits + 1;
  for (const name of names) {
    if (Math.abs(name.length - typed.length) >= least) continue;
    const cost = distance(typed.toLowerCase(), name.toLowerCase());
    if (cost < least && cost < name.length) [best, least] = [name, cost];
  }
  return best === undefined ? "" : ` Did you mean ${show(best)}?`;
}

/** Says that `name` is not a known `what`, and which names are. */
export function unknownName(what: string, name: string, names: Iterable<string>): string {
  const valid = [...new Set(names)].sort();
  return `Unknown ${what} ${show(name)}.${didYouMean(name, valid)} Valid names: ${list(valid)}.`;
}

/** How many letters have to be added, dropped, changed or swapped with a neighbour. */
function distance(a: string, b: string): number {
  let [older, row]: number[][] = [[], Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j]
        ? older![j - 1]! + 1
        : Infinity;
      next.push(Math.min(next[j]! + 1, row![j + 1]! + 1, row![j]! + (a[i] === b[j] ? 0 : 1), swap));
    }
    [older, row] = [row!, next];
  }
  return row![b.length]!;
}
