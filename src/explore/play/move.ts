import type { Operation } from "../../domain/operation.ts";

/** The keys that lead to a part of a value. */
export type Path = ReadonlyArray<string | number>;

/** One step of a generated sequence. */
export interface Move {
  /** Its identity, by which later moves refer to its result. */
  readonly id: number;
  readonly operation: Operation;
  /** It may hold {@linkcode Ref}s. */
  readonly payload: unknown;
  readonly actor?: string;
}

/**
 * Stands for a value that the system made, such as an id: the `nth` that a move's result was the
 * first to show in `field`. That holds on every adapter, and when other steps come and go.
 */
export class Ref {
  constructor(readonly move: number, readonly field: string, readonly nth: number) {}
}

/** A value of a payload that has no parts, and where it stands. */
export interface Slot {
  /** The operation and the path, with `[]` for any index. */
  readonly field: string;
  readonly path: Path;
  readonly value: unknown;
}

let lastId = 0;

export function newMove(operation: Operation, payload: unknown, actor?: string): Move {
  return { id: ++lastId, operation, payload, actor };
}

/** Copies of moves, in which references among them lead to the copies. */
export function copiesOf(moves: readonly Move[]): Move[] {
  const ids = new Map<number, number>();
  return moves.map(({ id, operation, payload, actor }) => {
    const redirect = (leaf: unknown) =>
      leaf instanceof Ref && ids.has(leaf.move)
        ? new Ref(ids.get(leaf.move)!, leaf.field, leaf.nth)
        : leaf;
    const copy = newMove(operation, mapLeaves(payload, redirect), actor);
    ids.set(id, copy.id);
    return copy;
  });
}

export function isAction({ operation }: Move): boolean {
  return operation.kind === "action";
}

export function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null &&
    Object.getPrototypeOf(value) === Object.prototype;
}

/** A copy of a payload in which each value that has no parts is replaced. */
export function mapLeaves(value: unknown, replace: (leaf: unknown) => unknown): unknown {
  if (typeof value !== "object") return replace(value);
  const inner = (item: unknown) => mapLeaves(item, replace);
  if (Array.isArray(value)) return value.map(inner);
  if (isPlain(value)) {
    const copy = { ...value };
    for (const key in copy) copy[key] = inner(copy[key]);
    return copy;
  }
  if (value instanceof Set) return new Set([...value].map(inner));
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, inner(item)]));
  return replace(value);
}

const slots = new WeakMap<Move, Slot[]>();

/** A move's slots, in the order in which {@linkcode mapLeaves} meets them. */
export function slotsOf(move: Move): readonly Slot[] {
  let found = slots.get(move);
  if (!found) slots.set(move, found = collect(move.payload, move.operation.name, [], []));
  return found;
}

function collect(value: unknown, field: string, path: Path, into: Slot[]): Slot[] {
  if (isPlain(value)) {
    for (const key in value) collect(value[key], `${field}.${key}`, [...path, key], into);
  } else if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    [...value.values()].forEach((item, at) => collect(item, `${field}[]`, [...path, at], into));
  } else into.push({ field, path, value });
  return into;
}

/** The same move, with each slot's value as `replace` gives it. */
export function mapSlots(move: Move, replace: (slot: Slot) => unknown): Move {
  const all = slotsOf(move);
  let at = 0;
  const { id, operation, actor } = move;
  return { id, operation, actor, payload: mapLeaves(move.payload, () => replace(all[at++]!)) };
}

/** The references in some moves. */
export function refsOf(moves: readonly Move[]): Ref[] {
  return moves.flatMap((move) =>
    slotsOf(move).map(({ value }) => value).filter((value) => value instanceof Ref)
  );
}

/** The actions, the last move, and the queries that any of those take a value from. */
export function essentials(moves: readonly Move[]): Move[] {
  const needed = new Set([moves.at(-1)?.id]);
  for (const move of moves.toReversed()) {
    if (isAction(move)) needed.add(move.id);
    for (const ref of needed.has(move.id) ? refsOf([move]) : []) needed.add(ref.move);
  }
  return moves.filter(({ id }) => needed.has(id));
}

/** The part of a value at a path. */
export function partAt(value: unknown, path: Path): unknown {
  return path.reduce((part, key) => Object(part)[key], value);
}

/** Each action, with the queries that follow it. */
export function groupsOf(moves: readonly Move[]): Array<[Move, ...Move[]]> {
  const groups: Array<[Move, ...Move[]]> = [];
  for (const move of moves) {
    if (isAction(move) || groups.length === 0) groups.push([move]);
    else groups.at(-1)!.push(move);
  }
  return groups;
}
