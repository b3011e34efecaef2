import { isBrowser } from "../../domain/protocol.ts";
import { now } from "../../scenario/clock.ts";
import type { Binding } from "../../scenario/member.ts";
import { nameOf } from "../play/account.ts";
import { newMove } from "../play/move.ts";
import { withPlayer } from "../play/player.ts";
import type { Rules } from "../play/rules.ts";
import { Dice } from "../values/dice.ts";
import type { Experience } from "./experience.ts";

/**
 * What an adapter of one pace gets by default: the steps that it takes in `explore` and in `races`, queries included, how many
 * things a closing query asks about, and how many sequences it plays to shrink a finding.
 */
export const PACES = {
  memory: { rank: 0, steps: 120_000, raceSteps: 100_000, width: 4, shrinks: 4000 },
  network: { rank: 1, steps: 22_000, raceSteps: 24_000, width: 3, shrinks: 400 },
  browser: { rank: 2, steps: 250, raceSteps: 300, width: 1, shrinks: 10 },
} as const;

export type Pace = (typeof PACES)[keyof typeof PACES];

/** The milliseconds for a step from which an adapter that shows no other sign counts as slower. */
const NETWORK_MS = 0.8;
const BROWSER_MS = 15;
const TIMED_STEPS = 7;

/** One adapter's part in a search. */
export interface Lane {
  readonly binding: Binding;
  readonly pace: Pace;
  runs: number;
  /** The steps on which it has been compared with the first. */
  steps: number;
  /** The operations and outcomes on which it has been compared. */
  readonly covered: Set<string>;
}

/** The adapters, the fastest first. Among equals, the one that calls the code is likeliest to be right. */
export async function lanesOf(rules: Rules, experience: Experience): Promise<Lane[]> {
  const lanes: Lane[] = [];
  for (const binding of rules.setting.bindings) {
    lanes.push({
      binding,
      pace: await paceOf(rules, binding, experience),
      runs: 0,
      steps: 0,
      covered: new Set(),
    });
  }
  const isUnit = ({ binding }: Lane) => Number(nameOf(binding) === "unit");
  return lanes.sort((a, b) => a.pace.rank - b.pace.rank || isUnit(b) - isUnit(a));
}

/** By what it is where that shows, since times vary. The classes are far apart, so that a slow machine agrees. */
async function paceOf(
  rules: Rules,
  binding: Binding,
  { vocabulary, actors }: Experience,
): Promise<Pace> {
  const { protocol } = binding.adapter;
  if (isBrowser(protocol)) {
    await rules.setting.prepare(protocol);
    return PACES.browser;
  }
  const dice = new Dice(0);
  const time = () =>
    withPlayer(rules, binding, {}, async (player) => {
      const times: number[] = [];
      for (let n = 0; n < TIMED_STEPS && times.filter((ms) => ms > BROWSER_MS).length < 3; n++) {
        const action = vocabulary.actions[n % vocabulary.actions.length]!;
        const start = now();
        await player.make(
          newMove(action, vocabulary.example(action, dice), actors.length > 0 ? actors[0] : "a"),
        );
        times.push(now() - start);
      }
      const median = times.sort((a, b) => a - b)[times.length >> 1]!;
      return median > BROWSER_MS
        ? PACES.browser
        : median > NETWORK_MS || player.member.system
        ? PACES.network
        : PACES.memory;
    });
  const first = await time();
  // The first steps of anything are slow.
  return first === PACES.memory ? first : await time();
}
