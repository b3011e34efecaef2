import fc from "fast-check";
import { concrete } from "./draft.ts";
import { canonical, leavesOf, mapLeaves, type Move, Ref } from "./move.ts";
import { accepts } from "./zod.ts";

type Moves = readonly Move[];

/** How hard a sequence is to read: its length first, then its references, then its values. */
export function costOf(moves: Moves): number {
  const leaves = moves.flatMap(({ payload }) => leavesOf(payload));
  return moves.length * 1e7 +
    leaves.reduce((sum, { leaf }) => sum + 20 + Math.min(weightOf(leaf), 1e4), 0);
}

function weightOf(leaf: unknown): number {
  if (leaf instanceof Ref) {
    return 9000 +
      leaf.path.reduce<number>((sum, key) => sum + (typeof key === "number" ? key : 0), 0);
  }
  if (typeof leaf === "string") {
    return [...leaf].reduce(
      (sum, letter) => sum + (/[a-z]/.test(letter) ? 1 + (letter.charCodeAt(0) - 97) / 30 : 3),
      leaf ? 0 : 5,
    );
  }
  if (typeof leaf === "number") {
    return Math.log2(1 + Math.abs(leaf - 1)) + (Number.isInteger(leaf) ? 0 : 20) +
      (leaf < 1 ? 1 : 0);
  }
  return leaf === true ? 1 : 0;
}

/** Whether every payload fits its schema, and every reference has its query before it. */
export function isWellFormed(moves: Moves): boolean {
  return moves.length > 0 &&
    moves.every(({ operation: { marker: { schema } }, payload }, at) =>
      leavesOf(payload).every(({ leaf }) =>
        !(leaf instanceof Ref) || moves.slice(0, at).some(({ id }) => id === leaf.move)
      ) &&
      (!schema || accepts(schema, concrete(payload)))
    );
}

/** Sequences that may show the same fault more simply, the boldest first. */
export function* simplifications(moves: Moves): Generator<Moves> {
  const referred = new Set(refsOf(moves).map((ref) => ref.move));
  yield moves.filter(({ id, operation }, at) =>
    operation.kind === "action" || referred.has(id) || at === moves.length - 1
  );
  for (let size = 2 ** Math.floor(Math.log2(moves.length)); size >= 1; size /= 2) {
    for (let start = 0; start < moves.length; start += size) {
      yield* without(moves, (_, at) => at >= start && at < start + size);
    }
  }
  const values = [
    ...new Set(moves.flatMap(({ payload }) => leavesOf(concrete(payload)).map(({ leaf }) => leaf))),
  ];
  for (const value of values) {
    yield* without(
      moves,
      ({ payload }, at) =>
        at < moves.length - 1 && leavesOf(concrete(payload)).some(({ leaf }) => leaf === value),
    );
  }

  for (const value of values) {
    for (const other of simplerValues(value, values)) {
      yield replaced(moves, (leaf) => leaf === value ? other : leaf);
    }
  }
  for (const [at, move] of moves.entries()) {
    for (const payload of simplerPayloads(move.payload, values)) {
      yield moves.with(at, { ...move, payload });
    }
  }
  yield* exchanges(moves, values);
  // Last, because a reference follows its thing when steps are dropped, and a fixed value does not.
  yield replaced(moves, (leaf) => leaf instanceof Ref ? leaf.seen : leaf);
  for (const ref of refsOf(moves)) yield replaced(moves, (leaf) => leaf === ref ? ref.seen : leaf);
}

/** Drops one or two steps while something else changes to make up for them. */
function* exchanges(moves: Moves, values: readonly unknown[]): Generator<Moves> {
  for (let a = 0; a < moves.length; a++) {
    for (let b = a + 1; b < moves.length; b++) {
      yield* without(moves, (_, at) => at === a || at === b);
    }
  }
  for (const dropped of moves) {
    const gone = leavesOf(concrete(dropped.payload)).map(({ leaf }) => leaf);
    for (const rest of without(moves, (move) => move === dropped)) {
      // What the step made is replaced by something else that is there, or is numbered one lower.
      for (const value of gone) {
        for (const other of values.filter((one) => one !== value && typeof one === typeof value)) {
          yield replaced(rest, (leaf) => leaf === value ? other : leaf);
        }
      }
      yield replaced(rest, (leaf) => typeof leaf === "number" && leaf > 1 ? leaf - 1 : leaf);
      for (
        const from of new Set(
          refsOf(rest).flatMap(({ path }) =>
            path.filter((key) => typeof key === "number" && key > 0)
          ),
        )
      ) {
        const lower = (key: string | number) =>
          typeof key === "number" && key >= Number(from) ? key - 1 : key;
        yield replaced(
          rest,
          (leaf) =>
            leaf instanceof Ref ? new Ref(leaf.move, leaf.path.map(lower), leaf.seen) : leaf,
        );
      }
      // Another step takes over its amount, or does without it.
      const amounts = [1, ...gone.filter((leaf) => typeof leaf === "number")];
      for (const [at, move] of rest.entries()) {
        for (const { leaf, path } of leavesOf(concrete(move.payload))) {
          const others = typeof leaf === "number"
            ? [
              1,
              leaf * 2,
              leaf * 10,
              ...amounts.flatMap((amount) => [leaf + amount, leaf - amount, amount]),
              ...values.filter((one) => typeof one === "number"),
            ]
            : values.filter((one) => typeof one === typeof leaf);
          for (const other of new Set(others)) {
            yield rest.with(at, {
              ...move,
              payload: mapLeaves(
                move.payload,
                (old, place) => `${place}` === `${path}` ? other : old,
              ),
            });
          }
        }
      }
    }
  }
  for (const [from, move] of moves.entries()) {
    for (let to = 0; to < from; to++) {
      const reordered = moves.toSpliced(from, 1).toSpliced(to, 0, move);
      for (const dropped of reordered) {
        yield* without(reordered, (one) => one === dropped && one !== move);
      }
    }
  }
}

function refsOf(moves: Moves): Ref[] {
  return moves.flatMap(({ payload }) =>
    leavesOf(payload).flatMap(({ leaf }) => leaf instanceof Ref ? leaf : [])
  );
}

function replaced(moves: Moves, replace: (leaf: unknown) => unknown): Moves {
  return moves.map((move) => ({ ...move, payload: mapLeaves(move.payload, replace) }));
}

/** The moves without some. A reference to a dropped query goes to another like it. */
function* without(moves: Moves, drop: (move: Move, at: number) => boolean): Generator<Moves> {
  const kept = moves.filter((move, at) => !drop(move, at));
  const dangles = (leaf: unknown): leaf is Ref =>
    leaf instanceof Ref && !kept.some(({ id }) => id === leaf.move);
  if (!refsOf(kept).some(dangles)) return yield kept;

  yield kept.map((move, at) => ({
    ...move,
    payload: mapLeaves(move.payload, (leaf) => {
      if (!dangles(leaf)) return leaf;
      const { operation } = moves.find(({ id }) => id === leaf.move)!;
      const other = kept.slice(0, at).findLast((one) => one.operation === operation);
      return other
        ? new Ref(other.id, leaf.path, leaf.seen)
        : typeof leaf.seen === "number"
        ? leaf.seen
        : leaf;
    }),
  }));
}

function simplerValues(value: unknown, present: readonly unknown[]): unknown[] {
  const alike = present.filter((other) => typeof other === typeof value);
  if (typeof value === "number") {
    const halved = Number.isSafeInteger(value) ? fc.maxSafeInteger().shrink(value, undefined) : [];
    return [
      1,
      2,
      0,
      ...alike,
      Math.trunc(value),
      Math.trunc(value * 10) / 10,
      value % 1,
      ...[...halved].map((one) => one.value),
    ];
  }
  if (typeof value !== "string") return value === true ? [false] : [];
  const letters = [...value];
  const places = letters.length <= 12 ? letters.map((_, at) => at) : [0, letters.length - 1];
  const cuts = [2, 4, 8, 16].map((part) =>
    letters.slice(Math.ceil(letters.length / part)).join("")
  );
  return [
    ..."abcdef",
    ...alike,
    ...cuts,
    ...places.flatMap((at) => [letters.toSpliced(at, 1).join(""), letters.with(at, "a").join("")]),
  ];
}

/** A payload with one part left out, or one value made simpler. */
function* simplerPayloads(payload: unknown, present: readonly unknown[]): Generator<unknown> {
  if (payload instanceof Ref) {
    for (const [at, key] of payload.path.entries()) {
      if (typeof key === "number" && key > 0) {
        yield* [0, key - 1].map((index) =>
          new Ref(payload.move, payload.path.with(at, index), payload.seen)
        );
      }
    }
  } else if (Array.isArray(payload)) {
    for (const [at, item] of payload.entries()) {
      yield payload.toSpliced(at, 1);
      for (const other of simplerPayloads(item, present)) yield payload.with(at, other);
    }
  } else if (canonical(payload).startsWith("{")) {
    for (const [key, field] of Object.entries(payload as object)) {
      yield Object.fromEntries(Object.entries(payload as object).filter(([name]) => name !== key));
      for (const other of simplerPayloads(field, present)) {
        yield { ...payload as object, [key]: other };
      }
    }
  } else yield* simplerValues(payload, present);
}
