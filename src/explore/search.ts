import { now } from "../scenario/clock.ts";
import type { Binding } from "../scenario/member.ts";
import { Experience } from "./experience.ts";
import { type Account, type Finding, follow, selfDisagreement, violation } from "./finding.ts";
import type { Move } from "./move.ts";
import { type Rules, withContext } from "./play.ts";
import { shrink } from "./shrink.ts";
import { costOf } from "./simplify.ts";
import type { Vocabulary } from "./vocabulary.ts";
import { Walk } from "./walk.ts";

/** How far a search goes. */
export interface Bounds {
  /** Without it, a quick system gets more sequences than a slow one. */
  readonly runs?: number;
  readonly maxSteps: number;
  readonly timeBudget: number;
  /** The one sequence to compare, from 1, where a finding is replayed. */
  readonly only?: number;
}

/** What a search found. */
export interface Discovery extends Finding {
  /** The sequence in which it was found, from 1. */
  readonly run: number;
  /** Whether both accounts are one adapter's. */
  readonly nondeterministic: boolean;
}

/** One adapter's progress. */
export interface Lane {
  readonly binding: Binding;
  played: number;
  ms: number;
}

const LEAST_RUNS = 150;
const MOST_RUNS = 1000;
const QUICK_MS = 1400;

/** A first find may lie on a detour, so the search goes on until another confirms the shortest. */
const MAX_FINDS = 4;
const RUNS_AFTER_A_FIND = 30;
const SHORT_ENOUGH = 3;

/**
 * Makes up sequences on the first adapter, and plays each on all the others. The adapter that has
 * had the least time goes next, so that a slow one does not hold back the comparison of the rest.
 */
export class Search {
  readonly experience: Experience = new Experience();
  readonly lanes: readonly Lane[];
  readonly #sequences: Array<{ moves: readonly Move[]; account: Account }> = [];

  constructor(readonly rules: Rules, readonly vocabulary: Vocabulary, readonly bounds: Bounds) {
    this.lanes = vocabulary.bindings.map((binding) => ({ binding, played: 0, ms: 0 }));
  }

  async run(): Promise<Discovery | undefined> {
    const { only, timeBudget } = this.bounds;
    if (only) return this.#replay(only);
    const [lead] = this.lanes as [Lane];
    let runs = this.bounds.runs ?? MOST_RUNS;
    const start = now();
    let deadline: number | undefined;
    let lanes = this.lanes;
    const finds: Discovery[] = [];
    while (finds.length < MAX_FINDS) {
      // Starting a browser is no part of the budget, and every adapter gets one sequence at least.
      if (lanes.every(({ played }) => played > 0)) deadline ??= now() + timeBudget;
      if (this.bounds.runs === undefined && now() - start > QUICK_MS) {
        runs = Math.min(runs, Math.max(LEAST_RUNS, lead.played));
      }
      const ahead = (lane: Lane) =>
        lane === lead
          ? lanes.length === 1 ||
            lanes.some((other) => other !== lead && other.played === lead.played)
          : lane.played < lead.played;
      const [lane] = lanes.filter((one) => one.played < runs && ahead(one)).sort((a, b) =>
        a.ms - b.ms
      );
      if (!lane || now() > (deadline ?? Infinity)) break;
      const found = await this.#advance(lane);
      if (!found) continue;
      const discovery = await this.#examine(found, lane.played);
      if (discovery.nondeterministic) return discovery;
      const { length } = discovery.moves;
      const confirms = length === Math.min(...finds.map(({ moves }) => moves.length));
      finds.push(discovery);
      if (confirms || length <= SHORT_ENOUGH) break;
      if (finds.length === 1) {
        [runs, lanes] = [Math.min(runs, lane.played + RUNS_AFTER_A_FIND), [
          ...new Set([lead, lane]),
        ]];
      }
    }
    return finds.sort((a, b) => costOf(a.moves) - costOf(b.moves))[0];
  }

  /** A sequence depends on what the earlier ones taught, so those are made again first. */
  async #replay(run: number): Promise<Discovery | undefined> {
    const [lead, ...others] = this.lanes as [Lane];
    while (lead.played < run - 1) await this.#advance(lead);
    for (const lane of [lead, ...others]) {
      const found = await this.#advance(lane, run - 1);
      if (found) return this.#examine(found, run);
    }
  }

  async #advance(lane: Lane, index = lane.played): Promise<Finding | undefined> {
    const { rules, vocabulary } = this;
    const start = now();
    try {
      const known = this.#sequences[index];
      if (known) return await follow(rules, known.moves, known.account, lane.binding);
      await withContext(rules, lane.binding, async (make) => {
        const walk = new Walk(vocabulary, this.experience, vocabulary.dice, make);
        await walk.run(this.bounds.maxSteps);
        this.#sequences.push({
          moves: walk.moves,
          account: { binding: lane.binding, observations: walk.observations },
        });
      });
      const { moves, account } = this.#sequences[index]!;
      return violation(moves, account);
    } finally {
      lane.played++;
      lane.ms += now() - start;
    }
  }

  async #examine(found: Finding, run: number): Promise<Discovery> {
    const { rules } = this;
    // A broken invariant is a fault by itself, whatever else varies.
    const rounds = found.accounts.length === 2 ? 1 : 0;
    const early = await selfDisagreement(rules, found, rounds);
    const shrunk = await shrink(rules, early ?? found, now() + this.bounds.timeBudget);
    const late = early ? undefined : await selfDisagreement(rules, shrunk, 5 * rounds);
    return { ...late ?? shrunk, run, nondeterministic: Boolean(early ?? late) };
  }
}
