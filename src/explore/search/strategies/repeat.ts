import { copiesOf, isAction, mapSlots, type Move, Ref, slotsOf } from "../../play/move.ts";
import { isName } from "../../values/memory.ts";
import { WEIGHTS } from "../../weights.ts";
import { endOfAction, followMending, newNames } from "./again.ts";
import { goOn, resume, someAction, type Strategy, type Workshop } from "./strategy.ts";

const MOST_ROUNDS = 11;
/** Among how many sequences it looks for the stretch that has been repeated least. */
const CANDIDATES = 8;
/** How often one action is taken as far as it goes, with only its own names changed. */
const THOROUGH = 2;
/** After how many other steps a stretch that has met a limit is tried again. */
const RELIEFS = 6;

/** Where the last `length` actions start. */
function startOf(moves: readonly Move[], length: number): number {
  return moves.flatMap((move, at) => isAction(move) ? at : []).at(-length) ?? 0;
}

/** A stretch's actions, and those of their fields that hold ids. */
function kindOf(stretch: readonly Move[], chains: boolean): string {
  const actions = stretch.filter(isAction);
  const ids = actions.flatMap(slotsOf).filter(({ value }) => value instanceof Ref);
  return `${actions.map(({ operation }) => operation.name)} ${ids.map(({ field }) => field)} ${
    chains && ids.length > 0
  }`;
}

/** The start of one of some sequences. Left to chance, the common actions would get nearly all the rounds. */
function leastRepeated(
  from: readonly Move[],
  { dice, experience: { corpus, repeats } }: Workshop,
  length: number,
  chains: boolean,
): readonly Move[] {
  return [from, ...Array.from({ length: CANDIDATES }, () => corpus.sample(dice))]
    .map((whole) => {
      const moves = whole.slice(0, endOfAction(whole, someAction(whole, dice)));
      const kind = kindOf(moves.slice(startOf(moves, length)), chains);
      return { moves, rank: (repeats.get(kind) ?? 0) + moves.length / 10 };
    })
    .reduce((best, other) => other.rank < best.rank ? other : best).moves;
}

/** Takes the last few steps many times, with new names, which reaches quotas and depths. */
export const repeat: Strategy = (from, workshop) =>
  workshop.walk(async (one) => {
    const { dice, experience: { repeats } } = workshop;
    const [length, chains] = [dice.pick([1, 1, 1, 2, 2, 3]), dice.chance(WEIGHTS.repeat.chain)];
    await resume(one, leastRepeated(from, workshop, length, chains));
    const { way, memory } = one.trail;
    const start = startOf(way, length);
    const stretch = way.slice(start);
    // A refused step has dropped out, so this may be another kind than was chosen.
    const kind = kindOf(stretch, chains);
    const times = repeats.get(kind) ?? 0;
    repeats.set(kind, times + 1);
    const thorough = length === 1 && times < THOROUGH;
    const rename = thorough ? 1 : WEIGHTS.repeat.rename;
    const before = new Set(way.slice(0, start).flatMap(slotsOf).map(({ value }) => value));
    const renamed = stretch.flatMap(slotsOf).filter((slot, at, all) =>
      isName(slot) && all.findIndex(({ value }) => value === slot.value) === at &&
      dice.chance(before.has(slot.value) ? 1 - rename : rename)
    );
    const newest = (ref: Ref) =>
      chains && !stretch.some(({ id }) => id === ref.move) &&
        memory.bySource.get(ref.field)?.at(-1)?.ref || ref;
    const rounds = thorough ? MOST_ROUNDS : dice.between(2, MOST_ROUNDS);
    for (let round = 0; round < rounds && stretch.length > 0; round++) {
      const again = newNames(one, stretch, renamed).map((move) =>
        mapSlots(move, ({ value }) => value instanceof Ref ? newest(value) : value)
      );
      if (await followMending(one, copiesOf(again))) continue;
      // A refusal after the first round is a limit, and what ought to make room may fail to.
      for (let n = 0; round > 0 && n < RELIEFS; n++) {
        if (await one.wander(1) && await one.follow(copiesOf(again))) break;
      }
      break;
    }
    await goOn(one);
  });
