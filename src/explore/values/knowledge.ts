import type { Operation } from "../../domain/operation.ts";
import { type Move, slotsOf } from "../play/move.ts";
import { Kinship, nameOf } from "./kinship.ts";
import type { Leaf } from "./shape.ts";
import { isUsable } from "./stock.ts";
import type { Vocabulary } from "./vocabulary.ts";

const MAX_LANDMARKS = 12;
const ODD_TRIES = 6;

/** What a search knows of the values that its system takes. It outlives each sequence. */
export class Knowledge {
  readonly kinship: Kinship;
  /** The scenarios' own values, by field. */
  readonly constants: Map<string, unknown[]> = new Map();
  /** The scenarios' steps, by operation. */
  readonly examples: Map<Operation, Move[]> = new Map();
  /** Numbers at which a field's behaviour may change: from refusals' messages, and from bisection. */
  readonly landmarks: Map<string, number[]> = new Map();
  /** Who may act. `undefined` is no one in particular. */
  readonly actors: Array<string | undefined>;
  readonly #untried = new Map<string, Map<unknown, number>>();
  readonly #names = new Map<string, readonly unknown[]>();

  constructor(readonly vocabulary: Vocabulary) {
    this.kinship = new Kinship(vocabulary.leaves);
    const { actors } = vocabulary.bindings[0]!.domain;
    this.actors = !actors ? [undefined] : actors === true ? [] : [...actors];
  }

  /** Plain values for a field. Where they are free text they have its name, so that no two things share one by chance. */
  namesFor(field: string, leaf: Leaf): readonly unknown[] {
    if (!this.#names.has(field)) {
      const { plain } = this.vocabulary.stock(leaf);
      const stem = nameOf(field).toLowerCase().replace(/[^a-z]/g, "").slice(0, 4);
      const own = (name: unknown) =>
        typeof name === "string" && !leaf.format && isUsable(leaf, stem + name)
          ? stem + name
          : name;
      this.#names.set(field, leaf.values ? plain : plain.map(own));
    }
    return this.#names.get(field)!;
  }

  /** The odd values that a field is still to be tried with, each with the tries that it has left. */
  untried(field: string, leaf: Leaf): Map<unknown, number> {
    if (!this.#untried.has(field)) {
      this.#untried.set(
        field,
        new Map(this.vocabulary.stock(leaf).odd.map((value) => [value, ODD_TRIES])),
      );
    }
    return this.#untried.get(field)!;
  }

  /** Notes that a field was accepted with a new value. */
  took(field: string, value: unknown): void {
    this.#untried.get(field)?.delete(value);
  }

  /** Notes that a move was never compared, so that its odd values are still to be tried. */
  tryAgain(move: Move): void {
    for (const { field, value } of slotsOf(move)) {
      const leaf = this.vocabulary.leaves.get(field);
      if (leaf && this.vocabulary.stock(leaf).odd.includes(value)) {
        this.#untried.get(field)?.set(value, ODD_TRIES);
      }
    }
  }

  addLandmark(field: string, landmark: number): void {
    if ((this.landmarks.get(field)?.length ?? 0) < MAX_LANDMARKS) {
      addTo(this.landmarks, field, landmark);
    }
  }
}

/** Adds an item to the list under a key, unless it is there. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (!list) lists.set(key, [item]);
  else if (!list.includes(item)) list.push(item);
}
