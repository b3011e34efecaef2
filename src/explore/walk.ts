import type { Operation } from "../domain/operation.ts";
import type { Dice } from "./dice.ts";
import { type Draft, draft, focusOf, rebase, vary } from "./draft.ts";
import type { Experience } from "./experience.ts";
import { canonical } from "./move.ts";
import type { Make, Observation } from "./play.ts";
import type { Sourced } from "./pool.ts";
import { Values } from "./values.ts";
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
  readonly #results = new Map<number, unknown>();
  readonly #actions: Draft[] = [];
  #maxSteps = 0;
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

  /** How many more actions it may have. */
  get #left(): number {
    return this.#broken ? 0 : this.#maxSteps - this.#actions.length;
  }

  get #broken(): boolean {
    return this.observations.at(-1)?.broken !== undefined;
  }

  async run(maxSteps: number): Promise<void> {
    const { dice } = this;
    this.#maxSteps = maxSteps;
    const opened = await this.#open();
    if (!opened) await this.#probe([], 1);
    const repetition = dice.pick([0, 0.3, 0.6, 0.85]);
    const batch = dice.pick([0, 0, 0, 1, 3, 5, 10]);
    const attention = dice.pick([0.2, 0.5, 0.9]);
    // After an opening, a few steps are worth more than many: the next sequence can go on from them.
    for (
      let steps = dice.between(Math.ceil(maxSteps / 6), opened ? maxSteps / 2 : maxSteps);
      steps > 0 && this.#left > 0;
      steps--
    ) {
      const previous = this.#accepted.at(-1);
      const again = previous && (this.#refusals.get(previous.operation) ?? 0) < 3 &&
        dice.chance(repetition);
      const model = previous && dice.chance(attention)
        ? dice.chance(0.6) ? previous : dice.pick(this.#accepted)
        : undefined;
      const earlier = this.#actions.length > 2 && dice.chance(0.1)
        ? dice.pick(this.#actions)
        : undefined;
      const move = earlier
        ? this.#copy(earlier)
        : this.#draft(again ? previous.operation : this.#nextAction(), focusOf(model));
      if (await this.#act(move) && batch > 0 && dice.chance(0.7)) {
        await this.#repeat(this.#accepted.at(-1)!, batch);
      }
    }
    // Whatever an action changed that it did not name shows here.
    for (
      const asked of [...this.#asked.values()].slice(-MAX_SWEEP * this.vocabulary.queries.length)
    ) await this.#play(this.#copy(asked), false);
  }

  /** Makes an action, asks what came of it, and remembers the way here if that was new. */
  async #act(move: Draft): Promise<boolean> {
    if (this.#left <= 0) return false;
    const accepted = await this.#play(move);
    await this.#probe(focusOf(move), accepted ? 2 : 1);
    if (this.#novel) this.experience.keep(this.#opening(move), move);
    this.#novel = false;
    return accepted;
  }

  /**
   * Starts, more often than not, as an earlier sequence did, and says whether it did. It then tries
   * variations of that one's last action, or slips other actions in before it: a missing check
   * shows where something comes between the steps that usually follow each other.
   */
  async #open(): Promise<boolean> {
    const { dice } = this;
    const isAction = ({ operation }: Draft) => operation.kind === "action";
    const openings = this.experience.openings.filter(({ moves }) =>
      moves.filter(isAction).length < this.#left * 0.8
    );
    if (openings.length === 0 || dice.chance(0.25)) return false;
    const opening = dice.weighted(
      openings,
      ({ uses, last }) => 1 / (1 + uses) ** 2 / Math.sqrt(this.experience.of(last.operation).rate),
    );
    opening.uses++;
    const { moves, last } = opening;
    const cut = dice.chance(0.5)
      ? moves.length
      : Math.max(0, moves.length - dice.pick([1, 1, 2, 3]));
    // These steps have been compared before, so they are not asked about.
    for (const move of moves.slice(0, cut)) await this.#play(move, false);
    await this.#probe(focusOf(this.#accepted.at(-1)), 2);
    for (
      let slipped = 0, tries = 0;
      cut < moves.length && slipped < 1 + tries / 4 && tries < 6;
      tries++
    ) {
      if (await this.#act(this.#draft(this.#nextAction(), focusOf(last)))) {
        slipped += dice.pick([1, 2]);
      }
    }
    for (const move of moves.slice(cut)) {
      await (isAction(move) ? this.#act(move) : this.#play(move, false));
    }
    for (let tries = dice.between(0, 4); tries > 0; tries--) {
      await this.#act(
        this.#draft(
          last.operation,
          focusOf(last).filter(({ value }) => typeof value !== "number" && dice.chance(0.8)),
        ),
      );
    }
    if (this.#accepted.length > 0 && dice.chance(0.2)) {
      await this.#repeat(this.#accepted.at(-1)!, 5);
    }
    return true;
  }

  /** Does the same to other things, which is how a limit on their number is reached. */
  async #repeat(move: Draft, times: number): Promise<void> {
    const names = move.choices.filter(({ stock, field }) => stock && !field.includes("[]"));
    if (names.length === 0) return;
    const choice = this.dice.weighted(names, ({ value }) => typeof value === "string" ? 3 : 1);
    const taken = [choice.value];
    for (let misses = 0; taken.length <= times + misses && misses < 3;) {
      const other = vary(this.experience.nextId++, move, choice, taken, this.#values);
      taken.push(other.choices.find(({ field }) => field === choice.field)!.value);
      if (!await this.#act(other)) misses++;
    }
  }

  #copy(move: Draft): Draft {
    return { ...move, id: this.experience.nextId++ };
  }

  /** The accepted actions so far, with the queries that they take values from. */
  #opening(last: Draft): Draft[] {
    const needed = new Set([
      ...this.#accepted.map(({ id }) => id),
      ...last.choices.flatMap(({ ref }) => ref?.move ?? []),
    ]);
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
  async #play(planned: Draft, teaches = true): Promise<boolean> {
    const move = rebase(planned, this.#results);
    if (!move || this.#broken || (move.operation.kind === "action" && this.#left <= 0)) {
      return false;
    }
    const { experience } = this;
    const { operation, choices } = move;
    const observation = await this.make(move);
    const accepted = observation.outcome === "accepted";
    this.moves.push(move);
    this.observations.push(observation);
    if (operation.kind === "action") this.#actions.push(move);
    if (teaches && observation.outcome !== "invalid") {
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
      this.#results.set(move.id, observation.result);
      this.#values.pool.noteResult(operation.name, move.id, observation);
      if (choices.length > 0) {
        this.#asked.set(`${operation.name}${canonical(observation.payload)}`, move);
      }
    }
    return accepted;
  }
}
