import { type NameFilter, SEPARATOR } from "../../host/host.ts";
import { literalPattern, oneLine } from "../../text/escape.ts";
import type { Lineup } from "../plan.ts";

/** In a larger file each failure would pay for comparing all the names, to save two slashes. */
const MOST_COMPARED = 100;

/** The names of one spec file's tests, no two of which may be the same. */
export class TestNames {
  /** The protocols that each scenario's name has been claimed for. */
  readonly #claims = new Map<string, readonly Lineup[]>();

  readonly #numbers = new Map<string, { n: number; lineups: readonly Lineup[] }>();

  /** Gives `name`, numbered where its group has it already for one of these adapters. */
  claim(
    groups: readonly string[],
    name: string,
    lineups: readonly Lineup[],
  ): { own: string; full: string } {
    const plain = groups.length > 0 ? [...groups, name].join(SEPARATOR) : name;
    // Those before the last number that was given for these adapters are all taken.
    const last = this.#numbers.get(plain);
    for (let n = last?.lineups === lineups ? last.n + 1 : 1;; n++) {
      const own = oneLine(n === 1 ? name : `${name} (${n})`);
      const full = groups.length > 0 ? [...groups, own].join(SEPARATOR) : own;
      const taken = this.#claims.get(full);
      if (taken?.some((a) => lineups.some((b) => a.label === b.label))) continue;
      this.#claims.set(full, taken ? [...taken, ...lineups] : lineups);
      if (n > 1) this.#numbers.set(plain, { n, lineups });
      return { own, full };
    }
  }

  /** A filter that selects the test with this title, and no other. */
  filterFor(title: string): NameFilter {
    const exact = `/^${literalPattern(title)}$/`;
    if (this.#claims.size > MOST_COMPARED) return exact;
    const titles = [...this.#claims].flatMap(([name, all]) =>
      all.map((one) => `${name} [${one.label}]`)
    );
    const ambiguous = titles.some((other) => other !== title && other.includes(title));
    return ambiguous ? exact : title;
  }
}
