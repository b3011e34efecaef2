import type { Operation } from "../../domain/operation.ts";
import { canonical } from "../play/canonical.ts";
import { mapLeaves, type Move, newMove, Ref } from "../play/move.ts";
import type { Dice } from "../values/dice.ts";
import type { Draft, Drafter } from "../values/drafter.ts";
import { Tally } from "../values/kinship.ts";
import { isName, type Known } from "../values/memory.ts";
import { WEIGHTS } from "../weights.ts";
import type { Note } from "./features.ts";
import { changesBetween, countsIn, type Digest, digestOf, outlineOf } from "./state.ts";
import type { Trail } from "./trail.ts";

/** A query with one payload, and what it last answered. */
interface Question {
  readonly move: Move;
  essence?: string;
  digest: Digest;
}

/** How many things each query is asked about: after an action, and in a sweep. */
const NEAR = 2;
const WIDE = 4;

/** Asks the queries, and tells what has changed. */
export class Observer {
  /** The queries that were asked, for each its payloads, the latest last. */
  readonly #questions = new Map<Operation, Map<string, Question>>();
  /** What has been asked since the last action. */
  readonly #fresh = new Set<Question>();
  #changes: string[] = [];

  /** `note` is told of features, and of the query that showed them. */
  constructor(
    readonly trail: Trail,
    readonly drafter: Drafter,
    readonly dice: Dice,
    readonly note: (asked: Move) => Note,
  ) {}

  /** Says that the state may have changed. */
  stale(): void {
    this.#fresh.clear();
    this.#changes = [];
  }

  /** Asks about what the latest action has touched, and gives the changes since `stale()`. */
  async afterAction(action: Operation): Promise<string[]> {
    const { memory, experience, teaches } = this.trail;
    const { values = [], actor } = memory.occasions.at(-1) ?? {};
    const { effects } = experience.of(action);
    const things = memory.around(values);
    for (const query of experience.vocabulary.queries) {
      const tally = effects.get(query) ?? effects.set(query, new Tally()).get(query)!;
      // A query that the action leaves alone can wait for the sweep.
      if (!this.dice.chance(WEIGHTS.step.curiosity * tally.rate)) continue;
      const before = this.#changes.length;
      await this.#askAbout(query, things, NEAR, [actor]);
      if (teaches) tally.add(this.#changes.length > before);
    }
    return this.#changes;
  }

  /** Asks about all that the sequence has named, and so sees what an action changed that it did not name. */
  async sweep(width = WIDE): Promise<void> {
    const { memory, experience: { vocabulary, actors } } = this.trail;
    for (const query of vocabulary.queries) {
      const asked = [...this.#questions.get(query)?.values() ?? []].slice(-width);
      await this.#askAbout(
        query,
        memory.occasions.flatMap(({ values }) => values).reverse(),
        width,
        actors.slice(0, width),
      );
      for (const { move: { payload, actor } } of asked) {
        await this.ask(newMove(query, payload, actor));
      }
    }
  }

  /** Has each of the actors ask each query about up to `most` of the things. */
  async survey(
    things: readonly Known[],
    most: number,
    actors: ReadonlyArray<string | undefined>,
  ): Promise<void> {
    for (const query of this.trail.experience.vocabulary.queries) {
      await this.#askAbout(query, things, most, actors.slice(0, 1));
      for (
        const { operation, payload } of this.trail.moves.slice(-most).filter((move) =>
          move.operation === query
        )
      ) {
        for (const actor of actors) await this.ask(newMove(operation, payload, actor));
      }
    }
  }

  /** Asks one query, unless it has been asked since the last action and nothing refers to this move. */
  async ask(move: Draft, always = false): Promise<void> {
    const { trail, trail: { experience } } = this;
    const { operation } = move;
    const questions = this.#questions.get(operation) ??
      this.#questions.set(operation, new Map()).get(operation)!;
    const key = `${move.actor} ${
      canonical(mapLeaves(move.payload, (leaf) =>
        leaf instanceof Ref ? trail.player.births.find(leaf)?.value : leaf))
    }`;
    const question: Question = questions.get(key) ?? { move, digest: new Map() };
    if (this.#fresh.has(question) && !always) return;
    this.#fresh.add(question);
    const isFirst = !questions.delete(key);
    const observation = await trail.make(move);
    if (!observation) return;
    const accepted = observation.outcome === "accepted";
    if (accepted || !isFirst) questions.set(key, question);
    if (trail.teaches) experience.of(operation).add(accepted);
    if (observation.essence === question.essence) return;
    const asked = trail.moves.at(-1)!;
    const note = this.note(asked);
    trail.history.describe(asked, observation, note);
    const digest = accepted ? this.digest(asked, observation.normal) : new Map();
    if (!isFirst) this.#changes.push(...changesBetween(question.digest, digest));
    for (const count of countsIn(digest)) note("effect", count);
    if (accepted) note("combination", outlineOf(digest));
    Object.assign(question, { essence: observation.essence, digest });
  }

  /** Reduces a move's result, and remembers its amounts. */
  digest({ operation: { name } }: Move, normal: unknown): Digest {
    const { memory, player, experience } = this.trail;
    const onAmount = (source: string, value: number) =>
      memory.add(
        { source, value },
        memory.bySource.get(source)?.some((known) => known.value === value),
      );
    return digestOf(normal, `${name}()`, player.births, experience.words, onAmount);
  }

  /** Asks a query about up to `most` of the things, those that suit it best. */
  async #askAbout(
    query: Operation,
    things: readonly Known[],
    most: number,
    actors: ReadonlyArray<string | undefined>,
  ): Promise<void> {
    const { trail: { experience, memory }, drafter, dice } = this;
    const pins = this.#pinsFor(query, things, most);
    const anyone = () => dice.pick(experience.actors);
    for (const pin of pins) {
      const actor = actors.length === 1 && dice.chance(WEIGHTS.step.sameAsker)
        ? actors[0]
        : anyone();
      await this.ask(
        drafter.draft(query, {
          pin,
          actor,
          focus: experience.fieldsOf(query).length > 1 ? memory.around([pin[1]]) : [],
        }),
      );
    }
    if (pins.length > 0) return;
    for (const actor of actors) await this.ask(drafter.draft(query, { actor, focus: things }));
  }

  #pinsFor(query: Operation, things: readonly Known[], most: number): Array<[string, Known]> {
    const { experience, experience: { kinship, vocabulary } } = this.trail;
    const pins: Array<{ pin: [string, Known]; weight: number }> = [];
    for (const field of experience.fieldsOf(query)) {
      const leaf = vocabulary.leaves.get(field)!;
      for (const known of things) {
        if (!isName(known) || (typeof known.value === "number") !== (leaf.type === "number")) {
          continue;
        }
        const weight = leaf.values
          ? Number(leaf.accepts(known.value))
          : kinship.weight(field, known.source, known.ref !== undefined);
        if (weight > 0) pins.push({ pin: [field, known], weight });
      }
    }
    const best = Math.max(...pins.map(({ weight }) => weight));
    const chosen: Array<[string, Known]> = [];
    for (const { pin, weight } of pins) {
      // One that suits less well gets its turn now and then, or it could never prove itself.
      if (chosen.length >= most || !this.dice.chance(WEIGHTS.step.suitable * weight / best)) {
        continue;
      }
      if (!chosen.some(([, { value }]) => value === pin[1].value)) chosen.push(pin);
    }
    return chosen;
  }
}
