import fc from "fast-check";
import { isPlain, mapSlots, type Move, Ref, type Slot, slotsOf } from "../play/move.ts";
import { isName } from "../values/memory.ts";
import { isUsable } from "../values/stock.ts";
import { calendarOf } from "../values/times.ts";
import type { Vocabulary } from "../values/vocabulary.ts";

type Moves = readonly Move[];

/** The values in some moves that are no references, each once. */
export function literalsOf(moves: Moves): unknown[] {
  return [...new Set(moves.flatMap(slotsOf).map(({ value }) => value))].filter((value) =>
    !(value instanceof Ref)
  );
}

/** A generator may be there to keep a text safe, such as a path, so only its numbers change. */
function allows(
  vocabulary: Vocabulary,
  move: Move,
  { field, value }: Slot,
  other: unknown,
): boolean {
  if (vocabulary.hasGenerator(move.operation)) return typeof value === "number";
  const leaf = vocabulary.leaves.get(field);
  return other instanceof Ref || !leaf || !leaf.accepts(value) || isUsable(leaf, other);
}

/** The moves with each value replaced where its field allows that. */
export function replaced(
  moves: Moves,
  vocabulary: Vocabulary,
  replace: (value: unknown) => unknown,
): Moves {
  return moves.map((move) =>
    mapSlots(move, (slot) => {
      const other = replace(slot.value);
      return other !== slot.value && allows(vocabulary, move, slot, other) ? other : slot.value;
    })
  );
}

/** The moves with another value in one slot, if its field allows that. */
export function* valueAt(
  moves: Moves,
  at: number,
  slot: Slot,
  other: unknown,
  vocabulary: Vocabulary,
): Generator<Moves> {
  const move = moves[at]!;
  if (other === slot.value || !allows(vocabulary, move, slot, other)) return;
  yield moves.with(at, mapSlots(move, (each) => each === slot ? other : each.value));
}

/** A sequence in which every name is a letter, as far as its field allows that. It saves many plays where names do not matter. */
export function* plainNames(moves: Moves, vocabulary: Vocabulary): Generator<Moves> {
  const names = literalsOf(moves).filter((value) => isName({ value })).slice(0, 26);
  yield replaced(
    moves,
    vocabulary,
    (value) => names.includes(value) ? String.fromCharCode(97 + names.indexOf(value)) : value,
  );
}

/** A sequence with one value simpler wherever it stands, or in one place, or with a part of a payload left out. */
export function* simplerValues(moves: Moves, vocabulary: Vocabulary): Generator<Moves> {
  const values = literalsOf(moves);
  for (const [at, move] of moves.entries()) {
    if (vocabulary.hasGenerator(move.operation)) continue;
    for (const payload of smallerPayloads(move.payload)) yield moves.with(at, { ...move, payload });
  }
  for (const value of values) {
    const leaf = vocabulary.leaves.get(
      moves.flatMap(slotsOf).find((slot) => slot.value === value)?.field ?? "",
    );
    const plain = leaf && !leaf.values ? vocabulary.stock(leaf).plain.slice(0, 4) : [];
    for (const other of [...plain, ...simplerThan(value, values)]) {
      yield replaced(moves, vocabulary, (one) => one === value ? other : one);
    }
  }
  for (const [at, move] of moves.entries()) {
    for (const slot of slotsOf(move)) {
      for (const other of simplerThan(slot.value, values)) {
        yield* valueAt(moves, at, slot, other, vocabulary);
      }
    }
  }
}

function* smallerPayloads(payload: unknown): Generator<unknown> {
  if (Array.isArray(payload)) {
    for (const [at, item] of payload.entries()) {
      yield payload.toSpliced(at, 1);
      for (const other of smallerPayloads(item)) yield payload.with(at, other);
    }
  } else if (isPlain(payload)) {
    for (const [key, field] of Object.entries(payload)) {
      const { [key]: _dropped, ...rest } = payload;
      yield rest;
      for (const other of smallerPayloads(field)) yield { ...payload, [key]: other };
    }
  }
}

function simplerThan(value: unknown, present: readonly unknown[]): unknown[] {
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
  if (value instanceof Ref) {
    return value.nth > 0 ? [new Ref(value.move, value.field, value.nth - 1)] : [];
  }
  if (calendarOf(value)) return [];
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
