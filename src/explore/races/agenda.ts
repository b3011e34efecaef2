import { WEIGHTS } from "../weights.ts";
import type { Candidate } from "./candidates.ts";
import type { Contest } from "./contest.ts";
import type { Pair } from "./course.ts";
import type { Prospect } from "./scout.ts";
import type { Timing } from "./timing.ts";

/** A pair on its way: first it is looked at, then its serial orders are run, then it is raced again and again. */
export interface Entry {
  readonly candidate: Candidate;
  /** Its two operations, whichever is first. */
  readonly names: string;
  prospect?: Prospect;
  race?: {
    readonly pair: Pair;
    readonly contest: Contest;
    readonly timings: ReadonlyArray<{ readonly timing: Timing; readonly tier: number }>;
    /** Its rank before its first run, and its runs. */
    readonly rank: number;
    runs: number;
  };
}

export function namesOf(actions: Pair["actions"]): string {
  return actions.map(({ operation }) => operation.name).sort().join(" with ");
}

const { bond, orders, ...COST } = WEIGHTS.agenda;

/** Says which pair gets the next piece of effort, so that the likeliest have had theirs whenever the search ends. */
export class Agenda {
  readonly #entries: Set<Entry>;
  readonly #lookedAt = new Map<string, number>();
  readonly #raced = new Map<string, number>();
  /** The best last, by the ranks that they had. Only the rank of one that was just given out can fall. */
  readonly #queue: Array<{ entry: Entry; rank: number }>;

  constructor(candidates: readonly Candidate[]) {
    this.#entries = new Set(
      candidates.map((candidate) => ({ candidate, names: namesOf(candidate.actions) })),
    );
    this.#queue = [...this.#entries].map((entry) => ({ entry, rank: this.rankOf(entry) })).sort((
      a,
      b,
    ) => b.rank - a.rank);
  }

  next(): Entry | undefined {
    for (let last; (last = this.#queue.pop());) {
      const { entry } = last;
      if (!this.#entries.has(entry)) continue;
      const rank = this.rankOf(entry);
      if (rank > COST.enough) continue;
      this.#queue.splice(this.#queue.findLastIndex((other) => other.rank >= rank) + 1, 0, {
        entry,
        rank,
      });
      if (rank <= last.rank) return entry;
    }
  }

  rankOf(entry: Entry): number {
    const { candidate, prospect, race } = entry;
    if (race) {
      return race.rank + COST.run * race.runs + COST.tier[race.timings[race.runs]!.tier]!;
    }
    // Two whose order matters touch the same thing, whatever they name.
    const matters = prospect
      ? prospect.orders === "exclusive" || prospect.orders === "dependent"
      : candidate.refusal;
    const [tally, costs] = prospect ? [this.#raced, COST.raced] : [this.#lookedAt, COST.lookedAt];
    const likes = likesOf(entry).map((keys) => Math.min(...keys.map((key) => tally.get(key) ?? 0)));
    return Math.min(bond[candidate.bond], matters ? bond.shared : Infinity) +
      COST.step * (prospect ?? candidate).setUp.length +
      (prospect && candidate.bond !== "crossed" ? orders[prospect.orders] : 0) +
      (!prospect && candidate.doubtful ? COST.doubtful : 0) +
      likes.reduce((sum, times, at) => sum + costs[at]! * Math.log2(1 + times), 0);
  }

  /** Counts a pair against others like it, as one that has been looked at or is about to be raced. */
  count(entry: Entry): void {
    const tally = entry.prospect ? this.#raced : this.#lookedAt;
    for (const key of likesOf(entry).flat()) tally.set(key, (tally.get(key) ?? 0) + 1);
  }

  /** Leaves out the entries that pass a test. */
  drop(test: (entry: Entry) => boolean): void {
    for (const entry of this.#entries) if (test(entry)) this.#entries.delete(entry);
  }

  finish(entry: Entry): void {
    this.#entries.delete(entry);
  }
}

/**
 * What an entry may have in common with others: its operations, their outcomes too, its rarest trait
 * with those, and all of its traits.
 */
function likesOf({ names, candidate: { traits, refusal }, prospect }: Entry): string[][] {
  const outcomes = `${names}|${prospect ? prospect.outcomes.toSorted() : refusal}`;
  return [[names], [outcomes], ["", ...traits].map((trait) => `${outcomes}|${trait}`), [
    `${outcomes}||${traits}`,
  ]];
}
