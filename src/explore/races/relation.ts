import { copiesOf, mapSlots, type Move, Ref, type Slot, slotsOf } from "../play/move.ts";
import { isName } from "../values/memory.ts";

const MOST_MIRRORED = 4;

function isSame(a: unknown, b: unknown): boolean {
  return a instanceof Ref && b instanceof Ref
    ? a.move === b.move && a.field === b.field && a.nth === b.nth
    : a === b;
}

function namesIn(move: Move): Slot[] {
  return slotsOf(move).filter(({ value }) => value instanceof Ref || isName({ value }));
}

/** Which of two actions' names are equal, their actors among them, and which fields that both have differ. */
export function traitsOf(first: Move, second: Move): string[] {
  const [ours, theirs] = [first, second].map((move) => [
    ...move.actor === undefined ? [] : [{ field: "actor", value: move.actor }],
    ...namesIn(move),
  ]);
  const traits = ours!.flatMap((a) =>
    theirs!.flatMap((b) =>
      isSame(a.value, b.value)
        ? [a.field, b.field].sort().join("=")
        : a.field === b.field
        ? `${a.field} differs`
        : []
    )
  );
  return [...new Set(traits)].sort();
}

/**
 * Second actions that may take locks in another order, and so hang though they are refused: with two
 * things of one sort the other way round, or by someone whom the first names. `earlier` shows the sorts.
 */
export function crossingsOf(
  first: Move,
  second: Move,
  earlier: readonly Move[],
  actors: ReadonlyArray<string | undefined>,
): Move[] {
  const named = namesIn(first).map(({ value }) => value);
  const things = first.operation !== second.operation
    ? []
    : namesIn(second).filter(({ value }) => named.some((one) => isSame(one, value))).slice(
      0,
      MOST_MIRRORED,
    );
  const sortOf = ({ value }: Slot) =>
    value instanceof Ref
      ? value.field
      : earlier.flatMap(slotsOf).find((slot) => slot.value === value)?.field;
  const mirrors = things.flatMap((a, at) =>
    things.slice(0, at).filter((b) => !isSame(a.value, b.value) && sortOf(a) === sortOf(b))
      .map((b) =>
        mapSlots(second, (slot) => slot === a ? b.value : slot === b ? a.value : slot.value)
      )
  );
  const others = actors.filter((actor) => actor !== second.actor && named.includes(actor));
  return [...mirrors, ...others.map((actor) => ({ ...second, actor }))].map((move) =>
    copiesOf([move])[0]!
  );
}
