import { nextTurn, now } from "../../scenario/clock.ts";
import type { Binding } from "../../scenario/member.ts";
import { withPlayer } from "../play/player.ts";
import type { Rules } from "../play/rules.ts";
import type { Dice } from "../values/dice.ts";
import { WEIGHTS } from "../weights.ts";
import type { Experience } from "./experience.ts";
import { pruned } from "./prune.ts";
import { anew } from "./strategies/anew.ts";
import { bisect } from "./strategies/bisect.ts";
import { extend } from "./strategies/extend.ts";
import { insert } from "./strategies/insert.ts";
import { insist } from "./strategies/insist.ts";
import { omit } from "./strategies/omit.ts";
import { repeat } from "./strategies/repeat.ts";
import { rival } from "./strategies/rival.ts";
import { splice } from "./strategies/splice.ts";
import type { Strategy, Workshop } from "./strategies/strategy.ts";
import { vary } from "./strategies/vary.ts";
import { Walk } from "./walk.ts";

type StrategyName = keyof typeof WEIGHTS.strategy;

const STRATEGIES: Record<StrategyName, Strategy> = {
  anew,
  extend,
  insert,
  insist,
  vary,
  omit,
  repeat,
  rival,
  splice,
  bisect,
};

/** How far a search goes. */
export interface Effort {
  /** The most steps, queries included, and the most sequences. */
  readonly steps: number;
  readonly runs?: number;
  readonly deadline: number;
  /** How much it has gathered beside features, where that counts as new too. */
  gathered?(): number;
}

/** A search ends early once this share of its effort has brought next to nothing new. */
const PATIENCE = 0.08;
const NEXT_TO_NOTHING = 5;
const FIRST_RUNS = 10;
const RUNS_A_TURN = 100;

/** Thrown through a strategy once the search is over. */
class Enough extends Error {}

/** Makes sequences on one adapter, each from an earlier one that showed something rare. */
export class Search implements Workshop {
  runs = 0;
  steps = 0;
  /** Why it ended. */
  ending: "effort" | "time" | "saturated" | "asked" | undefined;
  #checked = { steps: 0, features: 0 };

  /** `judge` sees each sequence, and may end the search by giving `false`. */
  constructor(
    readonly rules: Rules,
    readonly lead: Binding,
    readonly experience: Experience,
    readonly dice: Dice,
    readonly effort: Effort,
    readonly judge: (walk: Walk) => Promise<boolean> | boolean,
  ) {}

  /** `next` makes the sequences that follow the scenarios and the first few. */
  async run(next: () => Promise<unknown> = () => this.goOn(WEIGHTS.strategy)): Promise<void> {
    const { corpus } = this.experience;
    try {
      for (const lesson of corpus.lessons) {
        await this.walk(async (walk) => {
          await walk.observer.sweep();
          await walk.follow(lesson);
        });
      }
      for (let n = 0;; n++) await (n < FIRST_RUNS ? anew([], this) : next());
    } catch (error) {
      if (!(error instanceof Enough)) throw error;
    }
  }

  /** Goes on from a sequence that has shown something rare, by one of the strategies. */
  goOn(weights: Readonly<Partial<Record<StrategyName, number>>>): Promise<unknown> {
    const { dice, experience: { corpus } } = this;
    const name = dice.among(weights as Record<StrategyName, number>);
    return STRATEGIES[name](pruned(corpus.pick(dice), dice), this);
  }

  readonly walk = async (drive: (walk: Walk) => Promise<unknown>, sweeps = true): Promise<Walk> => {
    const { rules, lead, experience, dice, effort } = this;
    const walk = await withPlayer(rules, lead, effort, async (player) => {
      const walk = new Walk(experience, player, dice);
      await drive(walk);
      if (sweeps) await walk.observer.sweep();
      return walk;
    });
    const { gain, novel, trail: { moves, way } } = walk;
    if (gain > 0) {
      experience.corpus.addDiscovery({
        gain,
        moves: moves.filter((move) => novel.has(move) || way.includes(move)),
      });
    }
    // A context counts too, or a system that takes no step at all would never use the effort up.
    this.steps += moves.length + 1;
    if (++this.runs % RUNS_A_TURN === 0) await nextTurn();
    this.ending = await this.judge(walk) ? this.#ending() : "asked";
    if (this.ending) throw new Enough();
    return walk;
  };

  #ending(): Search["ending"] {
    const { steps, runs, deadline } = this.effort;
    if (runs === undefined ? this.steps >= steps : this.runs >= runs) return "effort";
    if (now() > deadline) return "time";
    if (runs !== undefined || this.steps - this.#checked.steps < PATIENCE * steps) return undefined;
    const features = this.experience.corpus.features.length + (this.effort.gathered?.() ?? 0);
    const gained = features - this.#checked.features;
    this.#checked = { steps: this.steps, features };
    return gained < NEXT_TO_NOTHING ? "saturated" : undefined;
  }
}
