import type { Operation } from "../../domain/operation.ts";
import { isFatal } from "../play/account.ts";
import { isAction, mapSlots, type Move, Ref, slotsOf } from "../play/move.ts";
import type { Observation, Player } from "../play/player.ts";
import { type Draft, FEW } from "../values/drafter.ts";
import { FRESH, isIdName } from "../values/kinship.ts";
import { type Known, Memory } from "../values/memory.ts";
import type { Experience } from "./experience.ts";
import { History } from "./features.ts";

/** One sequence as it is played on the leading adapter, and what it teaches of values. */
export class Trail {
  readonly moves: Move[] = [];
  readonly observations: Observation[] = [];
  /** The way here: the accepted actions, and the queries that showed what those made. */
  readonly way: Move[] = [];
  readonly accepted: Set<Operation> = new Set();
  readonly memory: Memory = new Memory();
  readonly history: History;
  actions = 0;

  constructor(readonly experience: Experience, readonly player: Player, readonly teaches: boolean) {
    this.history = new History(experience.vocabulary.leaves);
  }

  /** Whether it can take no further step. */
  get over(): boolean {
    const last = this.observations.at(-1);
    return last !== undefined && (isFatal(last) || this.player.outOfTime);
  }

  /** Makes a move, unless it cannot be sent. `onSent` sees it before it has joined the past. */
  async make(
    draft: Draft,
    onSent?: (move: Move, observation: Observation) => void,
  ): Promise<Observation | undefined> {
    const acts = isAction(draft);
    if (this.over || (acts && this.actions >= this.experience.maxSteps)) return undefined;
    const move = this.#withReferences(draft);
    const observation = await this.player.make(move);
    if (draft.choices && this.teaches) this.#learn(draft, observation);
    // A move that is made again teaches nothing new of where its values came from.
    draft.choices = undefined;
    if (observation.outcome === "unsent") return undefined;
    this.moves.push(move);
    this.observations.push(observation);
    if (acts) this.actions++;
    onSent?.(move, observation);
    if (observation.outcome === "accepted") this.#remember(move, observation);
    return observation;
  }

  /** A move's values, as this sequence knows them. */
  valuesOf(move: Move): Known[] {
    const { leaves } = this.experience.vocabulary;
    return slotsOf(move).flatMap(({ field, value }): Known[] => {
      if (!(value instanceof Ref)) {
        return (leaves.get(field)?.values?.length ?? Infinity) > FEW && value !== null &&
            value !== undefined
          ? [{ source: field, value }]
          : [];
      }
      const birth = this.player.births.find(value);
      return birth ? [{ source: field, value: birth.value, ref: value }] : [];
    });
  }

  /** The id that a number happens to be, from the source that suits the field best. */
  #idEqualTo(field: string, value: unknown): Known | undefined {
    if (typeof value !== "number") return undefined;
    const { kinship } = this.experience;
    let best: Known | undefined;
    const fit = ({ source }: Known) =>
      kinship.link(field, source).prior * kinship.link(field, source).rate;
    for (const values of this.memory.bySource.values()) {
      const id = values[0]!.ref && values.find((known) => known.value === value && known.ref);
      if (id && (!best || fit(id) > fit(best))) best = id;
    }
    return best;
  }

  /** A small number in a field for ids may be one by chance, here and on no other adapter. */
  #withReferences(move: Move): Move {
    const { kinship } = this.experience;
    const idFor = (field: string, value: unknown) =>
      typeof value === "number" && (kinship.needsKnown(field) || isIdName(field))
        ? this.#idEqualTo(field, value)?.ref
        : undefined;
    if (!slotsOf(move).some(({ field, value }) => idFor(field, value))) return move;
    return mapSlots(move, ({ field, value }) => idFor(field, value) ?? value);
  }

  #learn(draft: Draft, { outcome, essence, message = "" }: Observation): void {
    const { experience, experience: { kinship } } = this;
    const record = experience.of(draft.operation);
    if (!isAction(draft) && this.accepted.size === 0 && outcome === "accepted") {
      record.blank ??= essence;
    }
    const well = outcome === "accepted" && essence !== record.blank;
    for (const [field, known] of draft.choices!) {
      const { source } = known.source === FRESH && this.#idEqualTo(field, known.value) || known;
      kinship.link(field, source).add(well);
      if (outcome === "accepted") experience.took(field, known.value);
      if (well) kinship.solved.add(field);
      if (well && known.ref) kinship.useful.add(known.ref.field);
    }
    if (outcome !== "refused" || record.tried > MESSAGES_READ) return;
    const sent = slotsOf(draft).filter(({ value }) => typeof value === "number");
    for (
      const number of sent.length > 0
        ? message.replace(/^\w+ http\S+ → \d+/, "").match(/(?<![\w.-])\d{1,7}(?![\w-])/g) ?? []
        : []
    ) {
      if (sent.some(({ value }) => value === Number(number))) continue;
      for (const { field } of sent) experience.addLandmark(field, Number(number));
    }
  }

  #remember(move: Move, observation: Observation): void {
    const { memory, history, player: { rules }, experience: { kinship } } = this;
    const acts = isAction(move);
    if (acts) {
      this.experience.of(move.operation).acceptedAfter(this.accepted);
      this.accepted.add(move.operation);
      history.advance(move, observation);
      memory.begin(move.actor);
      for (const known of this.valuesOf(move)) memory.add(known);
    }
    let reveals = false;
    for (const { ref, value } of observation.births) {
      const isThing = rules.isId(ref.field) || kinship.useful.has(ref.field);
      reveals ||= isThing;
      const isNew = !history.knows(value) || typeof value === "number";
      if (isThing && isNew) history.touch(value, ref.field, memory.occasions.at(-1)?.actor);
      memory.add({ source: ref.field, value, ref }, !isNew);
    }
    if (acts) this.#keepSourcesOf(move);
    if (acts || reveals) this.way.push(move);
  }

  /** A move may refer to a result that had seemed to be of no use. */
  #keepSourcesOf(move: Move): void {
    for (const { value } of slotsOf(move)) {
      if (!(value instanceof Ref) || this.way.some(({ id }) => id === value.move)) continue;
      const at = this.moves.findIndex(({ id }) => id === value.move);
      const next = this.way.findIndex((one) => this.moves.indexOf(one) > at);
      this.way.splice(next < 0 ? this.way.length : next, 0, this.moves[at]!);
    }
  }
}

/** How many of an operation's first tries have their refusals read for limits. */
const MESSAGES_READ = 300;
