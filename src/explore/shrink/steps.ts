import { essentials, isAction, mapSlots, type Move, Ref, refsOf, slotsOf } from "../play/move.ts";
import type { Vocabulary } from "../values/vocabulary.ts";
import { literalsOf, replaced, valueAt } from "./values.ts";

type Moves = readonly Move[];

/** Past this length there are too many ways to trade, and dropping has more to give. */
const LONGEST_TRADED = 16;

/** A sequence with some steps left out, the boldest first. */
export function* fewerSteps(moves: Moves): Generator<Moves> {
  yield essentials(moves);
  for (let size = 2 ** Math.floor(Math.log2(moves.length)); size >= 1; size /= 2) {
    for (let start = 0; start < moves.length; start += size) {
      yield* without(moves, (_, at) => at >= start && at < start + size);
    }
  }
  for (const literal of literalsOf(moves)) {
    yield* without(
      moves,
      (move, at) => at < moves.length - 1 && slotsOf(move).some(({ value }) => value === literal),
    );
  }
}

/** Drops one or two steps while something else changes to make up for them. */
export function* trades(moves: Moves, vocabulary: Vocabulary): Generator<Moves> {
  if (moves.length > LONGEST_TRADED) return;
  for (let a = 0; a < moves.length; a++) {
    for (let b = a + 1; b < moves.length; b++) {
      yield* without(moves, (_, at) => at === a || at === b);
    }
  }
  // One query may show all the ids, if what needs them can wait for it.
  for (const early of moves.filter((move) => !isAction(move))) {
    const waits = (move: Move) => refsOf([move]).length > 0;
    const rest = moves.filter((move) => !waits(move));
    yield* without([...rest, ...moves.filter(waits)], (move) => move === early);
  }
  const values = literalsOf(moves);
  for (const dropped of moves) {
    const gone = literalsOf([dropped]);
    for (const rest of without(moves, (move) => move === dropped)) {
      // What the step made is replaced by something else that is there.
      for (const value of gone) {
        for (const other of values.filter((one) => one !== value && typeof one === typeof value)) {
          yield replaced(rest, vocabulary, (leaf) => leaf === value ? other : leaf);
        }
      }
      yield replaced(
        rest,
        vocabulary,
        (leaf) => typeof leaf === "number" && leaf > 1 ? leaf - 1 : leaf,
      );
      yield* takeOvers(rest, vocabulary, gone, values);
    }
  }
  for (const [from, move] of moves.entries()) {
    for (let to = 0; to < from; to++) {
      const reordered = moves.toSpliced(from, 1).toSpliced(to, 0, move);
      for (const dropped of reordered) {
        if (dropped !== move) {
          yield* without(reordered, (one) => one === dropped);
        }
      }
    }
  }
}

/** Another step takes over the amount of one that is gone, or does without it. */
function* takeOvers(
  moves: Moves,
  vocabulary: Vocabulary,
  gone: readonly unknown[],
  values: readonly unknown[],
): Generator<Moves> {
  const amounts = [1, ...gone.filter((value) => typeof value === "number")];
  for (const [at, move] of moves.entries()) {
    for (const slot of slotsOf(move)) {
      const { value } = slot;
      const alike = value instanceof Ref
        ? refsOf(moves)
        : values.filter((one) => typeof one === typeof value);
      const others = typeof value === "number"
        ? [
          1,
          value * 2,
          value * 10,
          ...amounts.flatMap((amount) => [value + amount, value - amount, amount]),
          ...alike,
        ]
        : alike;
      for (const other of new Set(others)) yield* valueAt(moves, at, slot, other, vocabulary);
    }
  }
}

/** The moves without some. What referred to those goes too, or refers to others like them. */
function* without(moves: Moves, drop: (move: Move, at: number) => boolean): Generator<Moves> {
  const kept = moves.filter((move, at) => !drop(move, at));
  const dangling = refsOf(kept).filter((ref) => !kept.some(({ id }) => id === ref.move));
  if (dangling.length === 0) return yield kept;
  const orphans = kept.filter((move) => refsOf([move]).some((ref) => dangling.includes(ref)));
  if (!orphans.includes(kept.at(-1)!)) yield* without(kept, (move) => orphans.includes(move));

  // A later query shows the same thing among more that are new to it, and an earlier one shows another.
  const from = (ref: Ref) => moves.findIndex(({ id }) => id === ref.move);
  const others = (ref: Ref) =>
    kept.filter(({ operation }) => operation === moves[from(ref)]?.operation);
  const later = (ref: Ref) => others(ref).find((move) => moves.indexOf(move) > from(ref));
  const earlier = (ref: Ref) => others(ref).findLast((move) => moves.indexOf(move) < from(ref));
  const redirected = (target: (ref: Ref) => Move | undefined, shift: number, ownShift = 0) =>
    kept.map((move) =>
      mapSlots(move, ({ value }) => {
        if (!(value instanceof Ref)) return value;
        if (dangling.includes(value)) {
          return new Ref(target(value)?.id ?? value.move, value.field, value.nth + ownShift);
        }
        return dangling.some((ref) => target(ref)?.id === value.move)
          ? new Ref(value.move, value.field, value.nth + shift)
          : value;
      })
    );
  const shown = 1 + Math.max(...dangling.map(({ nth }) => nth));
  for (const shift of new Set([shown, 1, 2, 0])) yield redirected(later, shift);
  for (const ownShift of [0, 1]) yield redirected(earlier, 0, ownShift);
}
