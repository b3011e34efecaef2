import { isAction, type Move } from "../../play/move.ts";
import type { Dice } from "../../values/dice.ts";
import type { Experience } from "../experience.ts";
import type { Walk } from "../walk.ts";

/** What a strategy works with. */
export interface Workshop {
  readonly dice: Dice;
  readonly experience: Experience;
  /** Plays one sequence on a new context, asks about all that it named, and has it compared. */
  walk(drive: (walk: Walk) => Promise<unknown>, sweeps?: boolean): Promise<Walk>;
}

/** A way of making new sequences from one that has shown something rare. */
export type Strategy = (from: readonly Move[], workshop: Workshop) => Promise<unknown>;

/** The index of one of a sequence's actions, more often a late one, or 0 where it has none. */
export function someAction(moves: readonly Move[], dice: Dice): number {
  const places = moves.flatMap((move, at) => isAction(move) ? at : []);
  return places[Math.max(dice.between(0, places.length - 1), dice.between(0, places.length - 1))] ??
    0;
}

/** Replays moves, and then asks what the state is, so that the next step's changes show. */
export async function resume(walk: Walk, moves: readonly Move[]): Promise<void> {
  await walk.replay(moves);
  await walk.observer.sweep(2);
}

/** The few steps with which a sequence goes on, once its strategy is done. */
export function goOn(walk: Walk): Promise<unknown> {
  return walk.wander(walk.dice.between(2, 8));
}
