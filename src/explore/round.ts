import { now } from "../scenario/clock.ts";
import { faultIn, type Finding } from "./judge/finding.ts";
import type { Judge } from "./judge/judge.ts";
import { type Account, play } from "./play/account.ts";
import { isAction, type Move } from "./play/move.ts";
import type { Experience } from "./search/experience.ts";
import type { Lane } from "./search/lanes.ts";
import { type Effort, Search } from "./search/search.ts";
import { toursOf } from "./search/tours.ts";
import { Dice } from "./values/dice.ts";

/** One search with one seed. */
export interface Round {
  readonly judge: Judge;
  readonly experience: Experience;
  /** The first leads. */
  readonly lanes: readonly Lane[];
  readonly seed: number;
  readonly runs?: number;
  /** Milliseconds for it, beside those that examining takes. */
  readonly time: number;
  onProgress?(): void;
}

/** The share of the time that the search gets, where slow adapters have to replay it afterwards. */
const SEARCH_SHARE = 0.4;

/** The share after which a browser starts no sequence, once there is a finding. */
const HURRIED_SHARE = 0.7;

/** How many more sequences it plays once it has all the findings that are wanted, in case one is shorter. */
const RUNS_AFTER_THE_LAST = 150;

/** How many faults a sequence that shows something new is led around. */
const DETOURS = 3;

/** Has the fastest adapter search, and the others follow. It says whether the time ran out. */
export async function playRound(round: Round): Promise<boolean> {
  const { judge, judge: { rules, findings }, experience, lanes, seed, runs, time } = round;
  const begun = now();
  const lead = lanes[0]!;
  const [quick, slow] = [
    lanes.slice(1).filter(({ pace }) => pace.rank === 0),
    lanes.slice(1).filter(({ pace }) => pace.rank > 0),
  ];
  const start = now() - judge.spent;
  const deadline = (share: number) => start + judge.spent + share * time;
  const effort = {
    // Slow adapters could replay little of what a longer search would add.
    steps: lead.pace.steps /
      (slow.length > 0 && quick.length === 0 && lead.pace.rank === 0 ? 2 : 1),
    runs,
    get deadline() {
      return deadline(slow.length > 0 ? SEARCH_SHARE : 1);
    },
  };
  let afterwards = lead.pace.rank === 0 ? RUNS_AFTER_THE_LAST : 0;
  const search: Search = new Search(
    rules,
    lead.binding,
    experience,
    new Dice(seed),
    effort,
    async ({ gain, trail }) => {
      for (const lane of [lead, ...quick]) lane.runs++;
      const account = { binding: lead.binding, observations: trail.observations };
      search.steps += await compareOnQuick(
        round,
        quick,
        trail.moves,
        account,
        gain > 0 ? DETOURS : 0,
        effort,
      );
      round.onProgress?.();
      return !findings.full || afterwards-- > 0;
    },
  );
  await search.run();
  // Examining takes seconds in a browser, so with a finding in hand all has to fit the one budget.
  const hurried = () => findings.open.length > 0 && slow.some(({ pace }) => pace.rank === 2);
  const late = await replayOnSlow(
    round,
    slow,
    () => hurried() ? begun + HURRIED_SHARE * time : deadline(1),
  );
  return late || search.ending === "time";
}

/** Has the quick adapters follow a sequence, and again around each fault in it. It gives the lead's further steps. */
async function compareOnQuick(
  round: Round,
  quick: readonly Lane[],
  moves: readonly Move[],
  account: Account,
  detours: number,
  effort: Effort,
): Promise<number> {
  const { judge, judge: { rules, findings }, experience, lanes: [lead] } = round;
  const suspects = [];
  for (const lane of quick) {
    suspects.push(await judge.compare(moves, account, lane, effort.deadline));
  }
  if (!suspects.some(Boolean)) suspects.push(faultIn(moves, account));
  const found = suspects.filter((suspect) => suspect !== undefined);
  for (const suspect of found) await judge.consider(suspect, experience, lead!.pace);
  const rest = detours > 0 && !findings.full && found[0] && around(moves, found[0]);
  if (!rest) {
    for (const move of moves.slice(found[0]?.moves.length ?? account.observations.length)) {
      experience.tryAgain(move);
    }
    return 0;
  }
  const next = await play(rules, lead!.binding, rest, { deadline: effort.deadline });
  return next.observations.length +
    await compareOnQuick(round, quick, rest, next, detours - 1, effort);
}

/** The slow adapters take turns, the one that has had the least time next, each up to its own number of steps. */
async function replayOnSlow(
  round: Round,
  slow: readonly Lane[],
  deadline: () => number,
): Promise<boolean> {
  const { judge, judge: { rules, findings }, experience, lanes: [lead], runs = Infinity } = round;
  const turns = slow.map((lane) => ({
    lane,
    ms: 0,
    until: { steps: lane.steps + lane.pace.steps, runs: lane.runs + runs },
    tours: toursOf(rules, lead!.binding, experience, lane.pace.width),
  }));
  while (turns.length > 0 && !findings.full) {
    const turn = turns.sort((a, b) => a.ms - b.ms)[0]!;
    const { lane, until, tours } = turn;
    // Every adapter gets one step at least.
    if (now() > deadline() && lane.runs > 0) return true;
    const start = now();
    const { value: tour } = await tours.next();
    if (!tour || lane.runs >= until.runs || (lane.steps >= until.steps && !tour.basic)) {
      turns.shift();
      continue;
    }
    const account = await play(rules, lead!.binding, tour.moves, {});
    const suspect = await judge.compare(tour.moves, account, lane, deadline());
    lane.runs++;
    turn.ms += now() - start;
    if (suspect) await judge.consider(suspect, experience, lane.pace);
    round.onProgress?.();
  }
  return false;
}

/** A sequence without the action at which a fault shows, if more actions follow. They may hold another fault. */
function around(moves: readonly Move[], fault: Finding): Move[] | undefined {
  const culprit = fault.moves.findLast(isAction);
  return culprit && moves.slice(fault.moves.length).some(isAction)
    ? moves.filter((move) => move !== culprit)
    : undefined;
}
