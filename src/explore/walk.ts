import type { Operation } from "../domain/operation.ts";
import type { Dice } from "./dice.ts";
import { type Draft, draft, focusOf } from "./draft.ts";
import type { Experience } from "./experience.ts";
import { canonical, type Move } from "./move.ts";
import type { Make, Observation } from "./play.ts";
import { type Sourced, Values } from "./values.ts";
import type { Vocabulary } from "./vocabulary.ts";

const MAX_SWEEP = 6;

/**
 * Makes up one sequence while it plays on the leading adapter, so that each step can use what the
 * earlier ones were told.
 */
export class Walk {
  readonly moves: Draft[] = [];
  readonly observations: Observation[] = [];
  readonly #values: Values;
  readonly #accepted: Draft[] = [];
  /** Each sequence favours a few actions, which is what takes some of them to a limit. */
  readonly #taste: Map<Operation, number>;
  /** How often each action was refused since the state last changed. */
  readonly #refusals = new Map<Operation, number>();
  /** The queries that were answered, each payload once. */
  readonly #asked = new Map<string, Draft>();
  #novel = false;

  constructor(
    readonly vocabulary: Vocabulary,
    readonly experience: Experience,
    readonly dice: Dice,
    readonly make: Make,
  ) {
    this.#values = new Values(dice, experience);
    const spread = dice.pick([0, 1, 3]);
    this.#taste = new Map(
      vocabulary.actions.map((action) => [action, dice.fraction() ** spread + 0.02]),
    );
  }

  get #broken(): boolean {
    return this.observations.at(-1)?.broken !== undefined;
  }

  async run(maxSteps: number): Promise<void> {
    const { dice, vocabulary: { actions } } = this;
    let steps = await this.#open(maxSteps);
    if (steps === 0) await this.#probe([], 1);
    const last = Math.min(maxSteps, steps + dice.between(Math.ceil(maxSteps / 5), maxSteps));
    const repetition = dice.pick([0, 0.3, 0.6, 0.85]);
    for (; steps < last && actions.length > 0 && !this.#broken; steps++) {
      const previous = this.#accepted.at(-1);
      const again = previous && (this.#refusals.get(previous.operation) ?? 0) < 2 &&
        dice.chance(repetition);
      const model = previous && dice.chance(0.4)
        ? dice.chance(0.5) ? previous : dice.pick(this.#accepted)
        : undefined;
      const move = this.#draft(again ? previous.operation : this.#nextAction(), focusOf(model));
      const accepted = await this.#play(move);
      await this.#probe(focusOf(move), accepted ? 2 : 1);
      if (this.#novel) this.experience.keep(this.#opening());
      this.#novel = false;
    }
    // Whatever an action changed that it did not name shows here.
    for (
      const asked of [...this.#asked.values()].slice(-MAX_SWEEP * this.vocabulary.queries.length)
    ) {
      await this.#play({ ...asked, id: this.experience.nextId++ }, false);
    }
  }

  /** Starts, more often than not, as an earlier sequence did. It gives the number of actions. */
  async #open(maxSteps: number): Promise<number> {
    const actionsIn = (moves: readonly Move[]) =>
      moves.filter(({ operation }) => operation.kind === "action").length;
    const openings = this.experience.openings.filter(({ moves }) =>
      actionsIn(moves) < maxSteps * 0.75
    );
    if (openings.length === 0 || this.dice.chance(0.4)) return 0;
    const opening = this.dice.weighted(openings, ({ uses }) => 1 / (1 + uses) ** 2);
    opening.uses++;
    // These steps have been compared before, so only their end is asked about.
    for (const move of opening.moves) await this.#play(move as Draft, false);
    await this.#probe(focusOf(this.#accepted.at(-1)), 2);
    return actionsIn(opening.moves);
  }

  /** The accepted actions so far, with the queries that they take values from. */
  #opening(): Draft[] {
    const needed = new Set(this.#accepted.map(({ id }) => id));
    for (const { id, choices } of this.moves.toReversed()) {
      for (const { ref } of needed.has(id) ? choices : []) if (ref) needed.add(ref.move);
    }
    return this.moves.filter(({ id }) => needed.has(id));
  }

  #nextAction(): Operation {
    return this.dice.weighted(this.vocabulary.actions, (action) => {
      const { rate } = this.experience.of(action);
      // At first, what needs nothing before it. Then more of what is hard to get accepted.
      const promise = this.#accepted.length < 2 ? rate ** 2 : 1 / Math.sqrt(Math.max(rate, 0.1));
      return this.#taste.get(action)! * promise / 3 ** Math.min(this.#refusals.get(action) ?? 0, 4);
    });
  }

  /** Asks each query about what an action has touched, with up to `most` payloads. */
  async #probe(focus: readonly Sourced[], most: number): Promise<void> {
    for (const query of this.vocabulary.queries) {
      let rest = focus;
      for (let asked = 0; asked < most; asked++) {
        const move = this.#draft(query, rest);
        const unasked = rest.filter(({ value }) =>
          !move.choices.some((choice) => choice.value === value)
        );
        if (asked > 0 && unasked.length === rest.length && this.dice.chance(0.7)) break;
        await this.#play(move);
        if (move.choices.length === 0) break;
        rest = unasked;
      }
    }
  }

  #draft(operation: Operation, focus: readonly Sourced[]): Draft {
    return draft(this.experience.nextId++, operation, focus, this.vocabulary, this.#values);
  }

  /** Makes a move, and says whether it was accepted. One that is only repeated teaches nothing. */
  async #play(move: Draft, teaches = true): Promise<boolean> {
    if (this.#broken) return false;
    const { experience } = this;
    const { operation, choices } = move;
    const observation = await this.make(move);
    const accepted = observation.outcome === "accepted";
    this.moves.push(move);
    this.observations.push(observation);
    if (teaches) {
      experience.of(operation).add(accepted);
      for (const { field, source } of choices) experience.withSource(field, source).add(accepted);
      if (experience.isNovel(move, observation, this.#accepted)) this.#novel = true;
    }
    if (!accepted) this.#refusals.set(operation, (this.#refusals.get(operation) ?? 0) + 1);
    else if (operation.kind === "action") {
      this.#refusals.clear();
      this.#accepted.push(move);
      this.#values.noteAccepted(choices);
    } else {
      this.#values.noteResult(operation.name, move.id, observation.result);
      if (choices.length > 0) {
        this.#asked.set(`${operation.name}${canonical(observation.payload)}`, move);
      }
    }
    return accepted;
  }
}
