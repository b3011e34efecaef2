import type { Operation } from "../../domain/operation.ts";
import { canonical } from "../play/canonical.ts";
import { copiesOf, groupsOf, isAction, type Move, Ref, slotsOf } from "../play/move.ts";
import type { Player } from "../play/player.ts";
import type { Dice } from "../values/dice.ts";
import { type Draft, Drafter } from "../values/drafter.ts";
import { isName, type Known } from "../values/memory.ts";
import { WEIGHTS } from "../weights.ts";
import type { Experience } from "./experience.ts";
import type { Note, Tier } from "./features.ts";
import { Observer } from "./observer.ts";
import { changesBetween } from "./state.ts";
import { Trail } from "./trail.ts";

const VARIATION_TRIES = 4;

/** Makes up one sequence while it plays, so that each step can use what the earlier ones were told. */
export class Walk {
  readonly trail: Trail;
  readonly drafter: Drafter;
  readonly observer: Observer;
  /** The worth of the features that it was the first to show, and the moves that showed them. */
  gain = 0;
  readonly novel: Set<Move> = new Set();
  /** Is told of every feature, new or not. */
  onFeature?: (name: string, tier: Tier) => void;
  readonly #taste: Map<Operation, number>;
  readonly #attention: number;
  /** How often each action was refused since the state last changed. */
  readonly #refusals = new Map<Operation, number>();

  /** One that only looks, for a judge, `teaches` nothing, so that what is found has no say in the search. */
  constructor(
    readonly experience: Experience,
    player: Player,
    readonly dice: Dice,
    teaches = true,
  ) {
    this.trail = new Trail(experience, player, teaches);
    this.drafter = new Drafter(experience, this.trail.memory, dice);
    this.observer = new Observer(this.trail, this.drafter, dice, (asked) => this.#noter(asked));
    const favouritism = dice.pick(WEIGHTS.temper.favouritism);
    this.#taste = new Map(
      experience.vocabulary.actions.map((
        action,
      ) => [action, dice.fraction() ** favouritism + 0.02]),
    );
    this.#attention = dice.pick(WEIGHTS.temper.attention);
  }

  /** Makes moves that have been looked at before, and asks nothing. */
  async replay(moves: readonly Move[]): Promise<void> {
    for (const move of moves) await this.trail.make(this.#mended(move));
    this.observer.stale();
  }

  /** Makes moves, and looks at what each action does. It says whether the last action was accepted. */
  async follow(moves: readonly Move[]): Promise<boolean> {
    let accepted = false;
    for (const [move, ...queries] of groupsOf(moves)) {
      if (isAction(move)) {
        accepted = await this.act(this.#mended(move), queries);
        continue;
      }
      for (const query of [move, ...queries]) await this.observer.ask(this.#mended(query), true);
    }
    return accepted;
  }

  /** Makes an action and asks what came of it, first by `queries`. It says whether it was accepted. */
  async act(draft: Draft, queries: readonly Move[] = []): Promise<boolean> {
    const { trail, observer } = this;
    const features: Array<Parameters<Note>> = [];
    const observation = await trail.make(
      draft,
      (move, seen) => trail.history.describe(move, seen, (...feature) => features.push(feature)),
    );
    if (!observation) return false;
    const move = trail.moves.at(-1)!;
    const accepted = observation.outcome === "accepted";
    if (trail.teaches) this.experience.of(move.operation).add(accepted);
    observer.stale();
    if (accepted) {
      this.#refusals.clear();
      const given = "result" in observation
        ? changesBetween(new Map(), observer.digest(move, observation.normal))
        : [];
      for (const query of queries) await observer.ask(this.#mended(query), true);
      const changes = [...new Set([...given, ...await observer.afterAction(move.operation)])]
        .sort();
      const variant = trail.history.variantOf(move);
      for (const change of changes) features.push(["effect", `${move.operation.name}>${change}`]);
      features.push(["combination", `${variant}>${changes}`]);
    } else this.#refusals.set(move.operation, (this.#refusals.get(move.operation) ?? 0) + 1);
    const note = this.#noter(move);
    for (const feature of features) note(...feature);
    return accepted;
  }

  /** Adds steps of its own, which are mostly about `things` where those are given. */
  async wander(steps: number, things?: readonly Known[]): Promise<number> {
    let accepted = 0;
    for (let n = 0; n < steps && !this.trail.over; n++) if (await this.#step(things)) accepted++;
    return accepted;
  }

  /** A move with about one value changed, or its actor. */
  varied(move: Move): Draft {
    const { dice, experience: { actors }, trail } = this;
    const slots = slotsOf(move).length;
    if (actors.length > 1 && dice.chance(1 / (1 + slots))) {
      return { ...copiesOf([move])[0]!, actor: dice.pick(actors) };
    }
    const brief = {
      model: move.payload,
      actor: move.actor,
      focus: trail.memory.around(trail.valuesOf(move)),
    };
    for (let tries = 1;; tries++) {
      const draft = this.drafter.draft(move.operation, brief);
      if (tries === VARIATION_TRIES || canonical(draft.payload) !== canonical(move.payload)) {
        return draft;
      }
    }
  }

  async #step(things?: readonly Known[]): Promise<boolean> {
    const { dice, experience, trail, trail: { memory } } = this;
    const { step } = WEIGHTS;
    const occasion = !dice.chance(this.#attention)
      ? undefined
      : dice.chance(step.latest)
      ? memory.occasions.at(-1)
      : dice.pick(memory.occasions);
    const focus = memory.around(things && occasion ? things : occasion?.values ?? []);
    const actor = occasion && dice.chance(step.sameActor)
      ? occasion.actor
      : dice.pick(experience.actors);
    if (experience.vocabulary.queries.length > 0 && dice.chance(step.query)) {
      await this.observer.ask(
        this.drafter.draft(dice.pick(experience.vocabulary.queries), { focus, actor }),
      );
      return false;
    }
    const earlier = dice.chance(step.again) && dice.pick(trail.moves.filter(isAction));
    let move = earlier ? copiesOf([earlier])[0]! : this.#draft(this.#nextAction(), focus, actor);
    while (!await this.act(move)) {
      if (trail.over || trail.actions >= experience.maxSteps || !dice.chance(step.mend)) {
        return false;
      }
      move = this.varied(move);
    }
    return true;
  }

  /** A payload that is new, or an example's with the names that this sequence has. */
  #draft(operation: Operation, focus: readonly Known[], actor: string | undefined): Draft {
    const { dice, experience } = this;
    const example = dice.chance(WEIGHTS.step.fromExample) &&
      dice.pick(experience.examples.get(operation) ?? []);
    if (!example) return this.drafter.draft(operation, { focus, actor });
    const keeps = (field: string, value: unknown) =>
      !isName({ value }) || experience.vocabulary.leaves.get(field)?.values
        ? !(value instanceof Ref) && dice.chance(WEIGHTS.step.keptOfExample)
        : false;
    return this.drafter.draft(operation, {
      focus,
      actor: example.actor,
      model: example.payload,
      keeps,
    });
  }

  /** Favours what is seldom accepted, unless it is too early for it or it has just been refused. */
  #nextAction(): Operation {
    const { experience, trail: { accepted } } = this;
    return this.dice.weighted(experience.vocabulary.actions, (action) => {
      const record = experience.of(action);
      const due = record.needs
        ? [...record.needs].every((one) => accepted.has(one))
        : record.tried < 10 || accepted.size > 1;
      return this.#taste.get(action)! * (due ? 1 : WEIGHTS.step.premature) /
        Math.sqrt(record.accepted + 20) / (1 + (this.#refusals.get(action) ?? 0));
    });
  }

  /** A move of another sequence, with other values where its references stand for nothing here. */
  #mended(move: Move): Draft {
    const { births } = this.trail.player;
    const holds = (_field: string, value: unknown) =>
      !(value instanceof Ref) || births.find(value) !== undefined;
    if (slotsOf(move).every(({ field, value }) => holds(field, value))) return move;
    const focus = this.trail.memory.around(this.trail.memory.occasions.at(-1)?.values ?? []);
    return {
      ...this.drafter.draft(move.operation, {
        model: move.payload,
        keeps: holds,
        focus,
        actor: move.actor,
      }),
      id: move.id,
    };
  }

  /** Notes features in the corpus, as shown by the way here and then `last`. */
  #noter(last: Move): Note {
    const { way } = this.trail;
    const beyond = !way.includes(last);
    const cost = way.length + Number(beyond) + WEIGHTS.oddCost * this.trail.history.oddities;
    let moves: Move[] | undefined;
    const movesOf = () => moves ??= beyond ? [...way, last] : [...way];
    return (tier, name) => {
      this.onFeature?.(name, tier);
      if (!this.trail.teaches) return;
      const gain = this.experience.corpus.note(tier, name, cost, movesOf);
      if (gain > 0) this.novel.add(last);
      this.gain += gain;
    };
  }
}
