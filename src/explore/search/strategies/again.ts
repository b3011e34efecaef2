import { groupsOf, isAction, mapSlots, type Move, type Slot } from "../../play/move.ts";
import type { Walk } from "../walk.ts";

const MENDS = 3;

/** The index of the action that follows the one at `at`, or the length. */
export function endOfAction(moves: readonly Move[], at: number): number {
  while (++at < moves.length && !isAction(moves[at]!));
  return at;
}

/** The moves, with an unused name wherever the value of one of `names` stands. */
export function newNames(
  { drafter, experience }: Walk,
  moves: readonly Move[],
  names: readonly Slot[],
): Move[] {
  const renames = new Map<unknown, unknown>();
  for (const { field, value } of names) {
    renames.set(value, drafter.newName(field, false, [...renames.values()]) ?? value);
  }
  return moves.map((move) =>
    experience.vocabulary.hasGenerator(move.operation)
      ? move
      : mapSlots(move, ({ value }) => renames.get(value) ?? value)
  );
}

/** Follows moves. One that is refused gets a few variations, and where none is accepted this says so. */
export async function followMending(
  walk: Walk,
  moves: readonly Move[],
  mends = MENDS,
): Promise<boolean> {
  let all = true;
  for (const [move, ...queries] of groupsOf(moves)) {
    let accepted = await walk.follow([move, ...queries]);
    for (let tries = 0; !accepted && tries < mends; tries++) {
      accepted = await walk.follow([{ ...walk.varied(move), id: move.id }, ...queries]);
    }
    all &&= accepted;
  }
  return all;
}

/** A move with its numbers changed, as far as their fields allow it. */
export function withNumbers(
  { experience: { vocabulary } }: Walk,
  move: Move,
  change: (n: number) => number,
): Move {
  return mapSlots(move, ({ field, value }) => {
    if (typeof value !== "number" || vocabulary.hasGenerator(move.operation)) return value;
    const changed = change(value);
    return vocabulary.leaves.get(field)?.accepts(changed) ? changed : value;
  });
}
