import type { Operation } from "../../domain/operation.ts";
import { type Move, newMove, Ref } from "../play/move.ts";
import { WEIGHTS } from "../weights.ts";
import { build, KEY, NO_MODEL } from "./build.ts";
import { chooseNumber } from "./choose-number.ts";
import { chooseText, NEARBY, newText } from "./choose-text.ts";
import { chooseTime } from "./choose-time.ts";
import type { Need } from "./chooser.ts";
import type { Dice } from "./dice.ts";
import { FRESH } from "./kinship.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Known, Memory } from "./memory.ts";
import { type Leaf, Ungenerable } from "./shape.ts";
import { calendarOf } from "./times.ts";

/** A move, with the source of each value that was chosen for it. */
export interface Draft extends Move {
  choices?: ReadonlyArray<readonly [field: string, known: Known]>;
}

/** What a payload is to be like. */
export interface Brief {
  readonly focus?: readonly Known[];
  readonly actor?: string;
  /** A payload to start from. */
  readonly model?: unknown;
  /** Whether to keep a value of the model. The default is to change about one. */
  keeps?(field: string, value: unknown): boolean;
  /** A field that is to have this value. */
  readonly pin?: readonly [field: string, known: Known];
}

/** Makes the payloads of one sequence. */
export class Drafter {
  readonly #temper: Need["temper"];

  constructor(readonly knowledge: Knowledge, readonly memory: Memory, readonly dice: Dice) {
    const { oddness, freshness } = WEIGHTS.temper;
    this.#temper = { oddness: dice.pick(oddness), freshness: dice.pick(freshness) };
  }

  draft(operation: Operation, { focus = [], actor, model = NO_MODEL, keeps, pin }: Brief): Draft {
    const { dice, knowledge: { vocabulary } } = this;
    const shape = vocabulary.shapeOf(operation);
    if (!shape) return newMove(operation, vocabulary.example(operation, dice), actor);
    const chosen: Known[] = [];
    const choices: Array<[string, Known]> = [];
    const change = 1 / Math.max(2, typeof model === "object" ? Object.keys(model ?? {}).length : 0);
    const leaf = (leaf: Leaf, field: string, old: unknown) => {
      if (old !== NO_MODEL && (keeps ? keeps(field, old) : !dice.chance(change))) {
        if (!(old instanceof Ref)) chosen.push({ source: field, value: old });
        return old;
      }
      const known = pin?.[0] === field
        ? pin[1]
        : this.#choose(this.#need(field, leaf, focus, chosen));
      if (leaf.type !== "closed" || leaf.values!.length > FEW) chosen.push(known);
      if (known.source !== NEARBY) choices.push([field, known]);
      // The key of a record cannot wait for a result.
      return field.endsWith(KEY)
        ? known.ref ? newText(this.#need(field, leaf)) : known.value
        : known.ref ?? known.value;
    };
    try {
      const departs = () => !keeps && dice.chance(change / 2);
      return {
        ...newMove(operation, build(shape, { dice, leaf, departs }, operation.name, model), actor),
        choices,
      };
    } catch (error) {
      if (!(error instanceof Ungenerable)) throw error;
      return newMove(operation, vocabulary.example(operation, dice), actor);
    }
  }

  /** A value for a field that the sequence has not used there, or an awkward one. */
  newName(field: string, odd = false, taken: readonly unknown[] = []): unknown {
    const leaf = this.knowledge.vocabulary.leaves.get(field);
    if (!leaf) return undefined;
    const { odd: awkward, any } = this.knowledge.vocabulary.stock(leaf);
    const used = new Set(
      [...this.memory.bySource.values()].flat().map(({ value }) => value).concat(taken),
    );
    return odd
      ? this.dice.pick(awkward)
      : [...this.knowledge.namesFor(field, leaf), ...any].find((value) => !used.has(value));
  }

  #need(
    field: string,
    leaf: Leaf,
    focus: readonly Known[] = [],
    chosen: readonly Known[] = [],
  ): Need {
    const { memory, knowledge, dice } = this;
    return { field, leaf, focus, chosen, memory, knowledge, dice, temper: this.#temper };
  }

  #choose(need: Need): Known {
    const { field, leaf, focus } = need;
    const { dice, knowledge } = this;
    if (leaf.values) {
      const near = dice.chance(WEIGHTS.value.closedFromFocus) && leaf.values.length > FEW
        ? focus.filter(({ value }) => leaf.accepts(value))
        : [];
      return {
        source: NEARBY,
        value: near.length > 0 ? dice.pick(near).value : dice.pick(leaf.values),
      };
    }
    const untried = knowledge.untried(field, leaf);
    if (
      untried.size > 0 && knowledge.kinship.link(field, FRESH).accepted > 0 &&
      dice.chance(WEIGHTS.value.untried)
    ) {
      const [value, tries] = dice.pick([...untried]);
      if (tries > 1) untried.set(value, tries - 1);
      else untried.delete(value);
      return { source: FRESH, value };
    }
    if (leaf.type === "number") return chooseNumber(need);
    const examples = knowledge.constants.get(field) ?? knowledge.vocabulary.stock(leaf).plain;
    const calendar = calendarOf(examples[0]);
    return calendar ? chooseTime(need, calendar, examples.filter(calendarOf)) : chooseText(need);
  }
}

/** A closed field with up to this many values makes variants of its operation. More are names of things. */
export const FEW = 6;
