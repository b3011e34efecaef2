import { groupsOf, type Move, Ref, refsOf, slotsOf } from "../play/move.ts";
import type { Dice } from "../values/dice.ts";
import { isName } from "../values/memory.ts";
import { WEIGHTS } from "../weights.ts";

/** A move's actor, its names, and for each of its references the move that this comes from. */
export function thingsOf(move: Move): unknown[] {
  const named = slotsOf(move).flatMap((slot): unknown =>
    slot.value instanceof Ref ? slot.value.move : isName(slot) ? slot.value : []
  );
  return move.actor === undefined ? named : [move.actor, ...named];
}

/**
 * A sequence without most of the steps that have little to do with its last. Long sequences are
 * slow, and few of their variations matter. This only guesses, but where the rest shows the same
 * features it takes the place of the whole in the corpus.
 */
export function pruned(moves: readonly Move[], dice: Dice): readonly Move[] {
  const { chance, from, direct, indirect, unrelated } = WEIGHTS.prune;
  const groups = groupsOf(moves);
  if (groups.length < from || !dice.chance(chance)) return moves;
  const things = groups.map((group) => [...thingsOf(group[0]!), ...group.map(({ id }) => id)]);
  const kept = groups.pop()!;
  const subjects = new Set(kept.flatMap(thingsOf));
  const needed = new Set(subjects);
  for (const [at, group] of [...groups.entries()].reverse()) {
    const shared = things[at]!.filter((thing) => needed.has(thing));
    const makes = shared.some((thing) => things.findIndex((some) => some.includes(thing)) === at);
    // A step that names nothing, as when time passes, may bear on anything.
    const bears = shared.some((thing) => subjects.has(thing)) || thingsOf(group[0]!).length === 0;
    const isRepeated = kept.some(({ operation }) => operation === group[0]!.operation);
    if (
      !makes &&
      !dice.chance(bears && !isRepeated ? direct : shared.length > 0 ? indirect : unrelated)
    ) continue;
    kept.unshift(...group);
    for (const thing of thingsOf(group[0]!)) needed.add(thing);
    for (const { move } of refsOf(group)) needed.add(move);
  }
  return kept;
}
