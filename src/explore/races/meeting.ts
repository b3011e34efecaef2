import { isBrowser } from "../../domain/protocol.ts";
import { now } from "../../scenario/clock.ts";
import type { Findings } from "../judge/findings.ts";
import type { Experience } from "../search/experience.ts";
import type { Lane, Pace } from "../search/lanes.ts";
import { Search } from "../search/search.ts";
import { Dice } from "../values/dice.ts";
import { Agenda, type Entry, namesOf } from "./agenda.ts";
import { Candidates } from "./candidates.ts";
import { Contest, type Verdict } from "./contest.ts";
import { courseOf, type Pair, type Track } from "./course.ts";
import { Matchmaker } from "./matchmaker.ts";
import { Scout } from "./scout.ts";
import { type Race, raceOf, Steward } from "./steward.ts";

/** The share of the effort and the time that goes into reaching states. */
const SEARCH_SHARE = 0.3;

/** The most steps of that for each pair, where `runs` asks for a few. */
const STEPS_A_PAIR = 100;

/** The share of the time that one finding may take to shrink. */
const SHRINK_SHARE = 0.2;

/** One test's search for races: what it has tried, and what it has found. */
export class Meeting {
  /** How many pairs have been raced, and with what operations. */
  pairs = 0;
  readonly paired: Set<string> = new Set();
  /** The operations of each pair that went wrong, and what failed with no race. */
  readonly racy: Set<string> = new Set();
  readonly flawed: Set<string> = new Set();
  readonly #steward: Steward;

  /** `guide` is the lane that reaches states, which may be a faster adapter's. */
  constructor(
    readonly track: Track,
    readonly pace: Pace,
    readonly guide: Lane,
    readonly findings: Findings<Race>,
    readonly timeBudget: number,
  ) {
    this.#steward = new Steward(track, pace);
  }

  /** Whether there is no point in going on. */
  get over(): boolean {
    return this.findings.full || this.findings.open.some(({ kind }) => kind === "nondeterministic");
  }

  /** Searches with one seed. It says whether the time ran out. */
  async round(
    experience: Experience,
    seed: number,
    deadline: number,
    onProgress: () => void,
  ): Promise<boolean> {
    const { track, track: { rules }, guide, pace } = this;
    const dice = new Dice(seed);
    const candidates = new Candidates(isBrowser(track.binding.adapter.protocol));
    const { runs } = rules.setting.options;
    const effort = {
      gathered: () => candidates.kinds,
      steps: Math.min(SEARCH_SHARE * guide.pace.raceSteps, STEPS_A_PAIR * (runs ?? Infinity)),
      deadline: now() + SEARCH_SHARE * Math.min(this.timeBudget, deadline - now()),
    };
    const search = new Search(rules, guide.binding, experience, dice, effort, ({ trail }) => {
      candidates.note(trail);
      const last = trail.observations.at(-1);
      if (last?.outcome === "crashed") this.flawed.add(`${trail.moves.at(-1)!.operation.name}()`);
      if (last?.broken) this.flawed.add(`the invariant "${last.broken.name}"`);
      onProgress();
      return true;
    });
    const matchmaker = new Matchmaker(search, candidates);
    await search.run(() => matchmaker.next());

    const scout = new Scout(rules, guide.binding, experience, dice);
    const agenda = new Agenda(candidates.all);
    const [steps, pairs] = [track.steps, this.pairs];
    const spent = () =>
      runs === undefined && this.pairs > pairs &&
      (search.steps + scout.steps) / guide.pace.raceSteps +
            (track.steps - steps) / pace.raceSteps >= 1;
    for (let entry; !this.over && !spent() && (entry = agenda.next());) {
      if (now() > deadline && this.pairs > 0) return true;
      if (!entry.race && this.pairs - pairs >= (runs ?? Infinity)) agenda.finish(entry);
      else await this.#advance(entry, agenda, scout, deadline);
      onProgress();
    }
    return search.ending === "time";
  }

  async #advance(entry: Entry, agenda: Agenda, scout: Scout, deadline: number): Promise<void> {
    const { prospect, race } = entry;
    if (race) {
      const verdict = await this.#steward.race(race.contest, race.timings[race.runs++]!.timing);
      if (race.runs === 1) this.#count(race.pair);
      if (verdict || race.runs === race.timings.length) agenda.finish(entry);
      if (
        verdict && await this.#examine(race.contest, verdict, race.pair, scout.experience, deadline)
      ) {
        agenda.drop(({ names }) => names === entry.names);
      }
      return;
    }
    const rank = agenda.rankOf(entry);
    agenda.count(entry);
    if (!prospect) {
      entry.prospect = await scout.lookAt(entry.candidate);
      return entry.prospect ? undefined : agenda.finish(entry);
    }
    const pair = { ...prospect, queries: await scout.queriesFor(prospect) };
    const contest = await Contest.open(this.track, courseOf(this.track, pair));
    const { flaw } = contest;
    if (flaw) {
      this.flawed.add(
        flaw.seen.broken ? `the invariant "${flaw.seen.broken.name}"` : `${flaw.name}()`,
      );
    }
    if (flaw || !contest.sendable) return agenda.finish(entry);
    const timings = contest.timings(scout.dice).flatMap((tier, at) =>
      tier.map((timing) => ({ timing, tier: at }))
    );
    entry.race = { pair, contest, timings, rank, runs: 0 };
  }

  /** Tries a saved pair in every way. It says why that showed nothing, if it did not. */
  async replay(
    pair: Pair,
    experience: Experience,
    deadline: number,
  ): Promise<"unfit" | "mended" | undefined> {
    const contest = await Contest.open(this.track, courseOf(this.track, pair));
    if (contest.flaw || !contest.sendable) return "unfit";
    this.#count(pair);
    const verdict = await this.#steward.exhaust(contest, Infinity);
    if (!verdict) return "mended";
    await this.#examine(contest, verdict, pair, experience, deadline);
  }

  #count({ actions }: Pair): void {
    this.pairs++;
    for (const { operation } of actions) this.paired.add(operation.name);
  }

  /** Makes a finding of a verdict. It says whether the test is to fail for it. */
  async #examine(
    contest: Contest,
    verdict: Verdict,
    pair: Pair,
    { vocabulary }: Experience,
    end: number,
  ): Promise<boolean> {
    const { findings, timeBudget } = this;
    const deadline = Math.min(now(), end) + SHRINK_SHARE * timeBudget;
    let race = raceOf(await this.#steward.confirm(contest, verdict, deadline), pair);
    const isNew = !findings.open.some((other) => findings.sort.sameCause(other, race));
    try {
      if (isNew || Object.keys(findings.accepted).length > 0) {
        race = await this.#steward.shrink(race, vocabulary, deadline);
      }
    } catch (error) {
      findings.add(race);
      throw error;
    }
    if (findings.add(race) === "known") return false;
    if (race.kind !== "nondeterministic") this.racy.add(namesOf(pair.actions));
    return true;
  }
}
