import type { Operation } from "../domain/operation.ts";
import { leavesOf, mapLeaves, type Move, type Path, Ref } from "./move.ts";
import { build } from "./payload.ts";
import type { Sourced } from "./pool.ts";
import type { Choice, Values } from "./values.ts";
import type { Vocabulary } from "./vocabulary.ts";
import { accepts, Ungenerable, type ZodSchema } from "./zod.ts";

/** A move, and where its values came from. */
export interface Draft extends Move {
  readonly choices: readonly Choice[];
}

const MAX_TRIES = 20;

/** A move's values, as sources for the moves that follow it. */
export function focusOf(move: Draft | undefined): Sourced[] {
  return move?.choices.filter(({ closed }) => !closed).map(({ field, value, ref }) => ({
    source: field,
    value,
    ref,
  })) ?? [];
}

/** A move of an earlier moment with the values that its references have now, if they have any. */
export function rebase(move: Draft, results: ReadonlyMap<number, unknown>): Draft | undefined {
  if (!move.choices.some(({ ref }) => ref)) return move;
  const choices = move.choices.map((choice) =>
    choice.ref ? { ...choice, value: choice.ref.resolve(results.get(choice.ref.move)) } : choice
  );
  return choices.some(({ ref, value }) => ref && value === undefined)
    ? undefined
    : { ...move, choices };
}

/** A payload as the leading adapter gets it. */
export function concrete(payload: unknown): unknown {
  return mapLeaves(payload, (leaf) => leaf instanceof Ref ? leaf.seen : leaf);
}

/** The same move for another thing: one field gets a value that is not yet `taken`. */
export function vary(
  id: number,
  move: Draft,
  choice: Choice,
  taken: readonly unknown[],
  values: Values,
): Draft {
  const other = values.another(choice, taken);
  const isChosen = (path: Path) => [move.operation.name, ...path].join(".") === choice.field;
  const payload = mapLeaves(
    move.payload,
    (leaf, path) => isChosen(path) ? other.ref ?? other.value : leaf,
  );
  return { ...move, id, payload, choices: move.choices.map((one) => one === choice ? other : one) };
}

/** Makes a move of an operation, with a payload that its schema accepts. */
export function draft(
  id: number,
  operation: Operation,
  focus: readonly Sourced[],
  vocabulary: Vocabulary,
  values: Values,
): Draft {
  const { name, marker } = operation;
  const given = (payload: unknown): Draft => {
    const choices = leavesOf(payload).map(({ leaf, path }) => ({
      field: [name, ...path].join("."),
      source: "given",
      value: leaf,
    }));
    return { id, operation, payload, choices };
  };
  if (vocabulary.hasGenerator(operation)) return given(vocabulary.generate(operation));
  const schema = marker.schema as ZodSchema | undefined;
  if (!schema) return { id, operation, payload: undefined, choices: [] };
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const choices: Choice[] = [];
    try {
      const payload = build(schema, values.dice, (leaf, path) => {
        const choice = values.choose({
          field: name + path,
          stock: vocabulary.stock(leaf),
          focus: tries > 2 ? [] : focus,
          chosen: choices,
        });
        // The key of a record cannot wait for a result.
        choices.push(path.endsWith(".key") ? { ...choice, ref: undefined } : choice);
        return choices.at(-1)!.ref ?? choice.value;
      });
      if (accepts(schema, choices.some(({ ref }) => ref) ? concrete(payload) : payload)) {
        return { id, operation, payload, choices };
      }
    } catch (error) {
      if (!(error instanceof Ungenerable)) throw error;
    }
  }
  return given(vocabulary.example(operation));
}
