import { now } from "../../scenario/clock.ts";
import { isAction, type Move } from "../play/move.ts";
import type { Pace } from "../search/lanes.ts";
import { shrink } from "../shrink/shrink.ts";
import { Dice } from "../values/dice.ts";
import type { Vocabulary } from "../values/vocabulary.ts";
import { Contest, type Patience, type Verdict } from "./contest.ts";
import { type Course, courseOf, type Pair, type Track } from "./course.ts";
import type { Timing } from "./timing.ts";

/** A pair that has gone wrong. Its moves are the set-up, the two actions and the queries. */
export interface Race extends Verdict {
  readonly pair: Pair;
  readonly moves: readonly Move[];
}

/** What the first pair that hangs is given to end in, and what others are. */
const LONG: Patience = { factor: 20, ms: 2000 };
const SHORT: Patience = { factor: 10, ms: 40 };
const RECHECK: Patience = { factor: 20, ms: 400 };

/** How often the serial orders have to agree with themselves, by the pace's rank. */
const ROUNDS = [12, 5, 2];

/** How often a timing is tried again before it counts as showing nothing, where its effect is chance. */
const CHANCES = 8;

export function raceOf(verdict: Verdict, pair: Pair): Race {
  return { ...verdict, pair, moves: [...pair.setUp, ...pair.actions, ...pair.queries] };
}

/** The pair in some moves whose two actions start at `at`, if they still make one. */
export function pairIn(moves: readonly Move[], at: number): Pair | undefined {
  const [a, b, ...queries] = moves.slice(at);
  return at >= 0 && b && isAction(a!) && isAction(b) && !queries.some(isAction)
    ? { setUp: moves.slice(0, at), actions: [a!, b], queries }
    : undefined;
}

/** Looks into a run that went wrong: whether it was a race at all, and what is the least that shows it. */
export class Steward {
  #hasHung = false;

  constructor(readonly track: Track, readonly pace: Pace) {}

  /** Runs a pair at once. A pair that is only slow has to show that once, and not on each run. */
  async race(contest: Contest, timing: Timing): Promise<Verdict | undefined> {
    const { timeout } = this.track.rules.setting.options;
    const long = timeout === undefined ? LONG : { factor: 0, ms: timeout };
    const verdict = await contest.race(
      timing,
      this.#hasHung && timeout === undefined ? RECHECK : long,
    );
    if (verdict?.kind === "hang" && !this.#hasHung) {
      this.#hasHung = true;
      // Locks may outlive a context, and then every later sequence would wait its full time.
      this.track.rules.timeout = Math.min(this.track.rules.timeout, 2 * verdict.ending.hungFor!);
    }
    return verdict;
  }

  /** Tries a course in every way. */
  async exhaust(contest: Contest, deadline: number): Promise<Verdict | undefined> {
    for (const [at, timing] of contest.timings(new Dice(0)).flat().entries()) {
      const verdict = at === 0 || now() < deadline ? await this.race(contest, timing) : undefined;
      if (verdict) return verdict;
    }
  }

  /** A verdict with the values that a report needs, or else that the adapter differs from itself. */
  async confirm(contest: Contest, verdict: Verdict, deadline: number): Promise<Verdict> {
    if (verdict.kind === "hang") return verdict;
    return verdict.kind === "race" &&
        await contest.unsteadiness(ROUNDS[this.pace.rank]!, deadline) ||
      await this.#again(contest.course, verdict) || verdict;
  }

  async shrink(race: Race, vocabulary: Vocabulary, deadline: number): Promise<Race> {
    const ids = race.pair.actions.map(({ id }) => id);
    const budget = { plays: this.pace.shrinks, deadline };
    const shrunk = await shrink(race, vocabulary, budget, async (moves) => {
      const pair = pairIn(moves, moves.findIndex(({ id }) => id === ids[0]));
      if (!pair || pair.actions[1].id !== ids[1]) return undefined;
      const found = await this.#again(courseOf(this.track, pair), race);
      return found && raceOf(found, pair);
    });
    if (race.kind !== "hang" || shrunk === race) return shrunk;
    const contest = await Contest.open(this.track, courseOf(this.track, shrunk.pair), true);
    const sure = await contest.race(race.ending.timing, RECHECK);
    return sure?.kind === "hang" ? raceOf(sure, shrunk.pair) : race;
  }

  /** The same kind of verdict on a course, by the same timing. */
  async #again(
    course: Course,
    { kind, ending: { timing } }: Verdict,
  ): Promise<Verdict | undefined> {
    const contest = await Contest.open(this.track, course, true);
    const [{ setUp }] = contest.orders as [Verdict["ending"]];
    if (
      contest.flaw || !contest.sendable || setUp.some(({ seen }) => seen.outcome !== "accepted")
    ) return undefined;
    if (kind === "nondeterministic") return await contest.unsteadiness(2, 0);
    const exact = timing.kind === "schedule" ||
      (timing.kind === "stagger" && timing.lag.unit !== "ms" && !this.track.remote);
    for (let n = 0; n < (exact ? 1 : CHANCES); n++) {
      const verdict = await contest.race(timing, kind === "hang" ? SHORT : RECHECK);
      if (verdict?.kind === kind) return verdict;
    }
  }
}
