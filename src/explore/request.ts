import { env } from "../host/runtime.ts";
import type { Exploration } from "../record/format.ts";
import type { Written } from "../suite/declare/written.ts";
import { show } from "../text/show.ts";
import type { Place } from "./judge/saved.ts";
import type { Setting } from "./play/rules.ts";

/** What a search is asked to do, by a suite or by the benchmark. */
export interface Request extends Setting {
  /** The scenarios to learn from. */
  readonly written?: readonly Written[];
  readonly saved?: Place;
  /** The milliseconds for which to go on, seed after seed. */
  readonly duration?: number;
  readonly secrets?: readonly string[];
  /** Is told when it is to end, what it has done so far, and how many findings it has. */
  progress?(end: number, done: string, findings: number): void;
  /** The command that runs it again with this value of `AVER_SEED`. */
  replay(seed: number): string;
}

/** What it did, and why its test fails, where it does. */
export interface Conclusion extends Exploration {
  readonly failure?: string;
}

export const DEFAULTS = { maxSteps: 60, timeBudget: 60_000, maxFindings: 10 };

/** The seed that `AVER_SEED` or the options give, or else a new one. */
export function seedOf({ options: { seed = Math.floor(Math.random() * 1e9) } }: Request): number {
  const given = env("AVER_SEED");
  if (given === undefined) return seed;
  // A number after a colon named one sequence. The whole search has it too.
  const [, number] = /^\s*(-?\d{1,15})(?::\d+)?\s*$/.exec(given) ?? [];
  if (!number) throw new Error(`AVER_SEED must be a whole number, but is ${show(given)}.`);
  return Number(number);
}

/** The failure of a test with findings: each in turn, and then how to see them again. */
export function failureOf(texts: readonly string[], replays: readonly string[]): string {
  const numbered = texts.length > 1
    ? texts.map((text, at) => `Finding ${at + 1} of ${texts.length}: ${text}`)
    : texts;
  return [...numbered, ...new Set(replays)].join("\n\n");
}
