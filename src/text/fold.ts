/** Stands for repeats that were left out: the `size` items before it came `times` more times. */
export class Repeats {
  constructor(readonly size: number, readonly times: number) {}

  /** Says so, where each item is a `noun`. */
  describe(noun: string): string {
    const what = this.size === 1 ? `the same ${noun}` : `the same ${this.size} ${noun}s`;
    return `(${what} ${this.times} more times)`;
  }
}

/** The most items that one round of polling is taken to have. */
const LONGEST_ROUND = 10;

/** Keeps the first and the last round of whatever repeats four times or more, as polling does. */
export function foldRepeats<T>(
  items: readonly T[],
  keyOf: (item: T) => string,
): Array<T | Repeats> {
  const keys = items.map(keyOf);
  const folded: Array<T | Repeats> = [];
  for (let at = 0; at < items.length;) {
    let best = { size: 1, rounds: 0 };
    for (let size = 1; size <= LONGEST_ROUND; size++) {
      let end = at + size;
      while (end < keys.length && keys[end] === keys[end - size]) end++;
      const rounds = Math.floor((end - at) / size);
      if (rounds >= 4 && rounds * size > best.rounds * best.size) best = { size, rounds };
    }
    const { size, rounds } = best;
    folded.push(...items.slice(at, at + size));
    if (rounds > 0) folded.push(new Repeats(size, rounds - 2));
    at += size * Math.max(1, rounds - 1);
  }
  return folded;
}
