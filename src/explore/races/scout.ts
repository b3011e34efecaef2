import type { Binding } from "../../scenario/member.ts";
import { play } from "../play/account.ts";
import { canonical } from "../play/canonical.ts";
import { copiesOf, isAction, mapSlots, type Move, Ref, refsOf } from "../play/move.ts";
import { withPlayer } from "../play/player.ts";
import type { Rules } from "../play/rules.ts";
import type { Experience } from "../search/experience.ts";
import { outcomeOf } from "../search/features.ts";
import { thingsOf } from "../search/prune.ts";
import { Walk } from "../search/walk.ts";
import type { Dice } from "../values/dice.ts";
import type { WEIGHTS } from "../weights.ts";
import { type Candidate, withSources } from "./candidates.ts";
import type { Pair } from "./course.ts";

/** A candidate whose actions have been tried in both orders. */
export interface Prospect extends Omit<Pair, "queries"> {
  readonly orders: keyof typeof WEIGHTS.agenda.orders;
  /** What each got as the first and as the second. */
  readonly outcomes: readonly string[];
}

/** About how many things each query is asked, and as how many actors. */
const WIDTH = 3;
const MOST_QUERIES = 12;

/** Makes pairs ready to race, on the fastest adapter that there is. */
export class Scout {
  steps = 0;

  constructor(
    readonly rules: Rules,
    readonly binding: Binding,
    readonly experience: Experience,
    readonly dice: Dice,
  ) {}

  /** Sees whether a candidate's order matters. It gives nothing where it cannot be played. */
  async lookAt(candidate: Candidate): Promise<Prospect | undefined> {
    const { setUp, actions, refusal } = candidate;
    const slice = sliceOf(setUp, actions);
    const short = slice && slice.length < setUp.length - 1
      ? await this.#tryOrders(slice, candidate)
      : undefined;
    const holds = short?.outcomes[0] === "accepted" &&
      (refusal === undefined ? short.orders !== "idle" : short.outcomes[3] === refusal);
    return holds ? short : await this.#tryOrders(setUp, candidate);
  }

  async #tryOrders(setUp: readonly Move[], candidate: Candidate): Promise<Prospect | undefined> {
    const { actions, actions: [a, b], refusal } = candidate;
    const back = await this.#outcomes(setUp, [b, a]);
    // The search has seen the other order, where the second was refused.
    const seen = setUp === candidate.setUp && refusal !== undefined && back?.[0] === refusal;
    const forth = back && (seen ? ["accepted", refusal] : await this.#outcomes(setUp, [a, b]));
    if (!back || !forth) return undefined;
    const outcomes = [forth[0]!, back[1]!, back[0]!, forth[1]!];
    const [aFirst, aSecond, bFirst, bSecond] = outcomes.map((outcome) => outcome === "accepted");
    const orders = !(aFirst || aSecond) || !(bFirst || bSecond)
      ? "idle"
      : aFirst && bFirst && !aSecond && !bSecond
      ? "exclusive"
      : aFirst !== aSecond || bFirst !== bSecond
      ? "dependent"
      : "both";
    return { setUp, actions, orders, outcomes };
  }

  async #outcomes(setUp: readonly Move[], pair: readonly Move[]): Promise<string[] | undefined> {
    const { observations } = await play(this.rules, this.binding, [...setUp, ...pair], {
      unchecked: true,
    });
    this.steps += observations.length + 1;
    const last = observations.slice(setUp.length);
    const reached = last.length === 2 &&
      last.every(({ outcome }) => outcome === "accepted" || outcome === "refused") &&
      setUp.every((_, at) => observations[at]!.outcome === "accepted");
    return reached ? last.map((seen, at) => outcomeOf(pair[at]!, seen)) : undefined;
  }

  /** The queries that show what a pair has done to the things that it names, makes or stands beside. */
  async queriesFor({ setUp, actions: [a, b], outcomes }: Prospect): Promise<Move[]> {
    const { rules, binding, experience, dice } = this;
    const order = outcomes[3] === "accepted" || outcomes[1] !== "accepted" ? [a, b] : [b, a];
    const { moves, observations } = await withPlayer(
      rules,
      binding,
      { unchecked: true },
      async (player) => {
        const walk = new Walk(experience, player, dice, false);
        const { trail, trail: { memory } } = walk;
        await walk.replay([...setUp, ...order]);
        const made = memory.occasions.slice(-2).flatMap(({ values }) => values).filter(({ ref }) =>
          ref?.move === a.id || ref?.move === b.id
        );
        const things = [
          ...memory.around([...order.flatMap((move) => trail.valuesOf(move)), ...made]),
          ...memory.occasions.flatMap(({ values }) => values).reverse(),
        ];
        const actors = new Set([
          a.actor,
          b.actor,
          ...setUp.map(({ actor }) => actor),
          ...experience.actors,
        ]);
        await walk.observer.survey(things, WIDTH, [...actors].slice(0, WIDTH));
        return trail;
      },
    );
    this.steps += moves.length + 1;

    const known = new Set([...setUp, a, b].map(({ id }) => id));
    const asked = moves.map((move, at) => ({ move, seen: observations[at]! })).filter(({ move }) =>
      !isAction(move) && !known.has(move.id) && refsOf([move]).every((ref) => known.has(ref.move))
    );
    const question = ({ move, seen }: typeof asked[number]) =>
      canonical([move.operation.name, seen.payload]);
    const answered = new Set(asked.filter(({ seen }) => seen.outcome === "accepted").map(question));
    const distinct = new Map<string, Move>();
    for (const one of asked) {
      // A refusal is an answer too, as of a thing that has been deleted, unless someone else was told more.
      if (
        one.seen.outcome === "crashed" ||
        (one.seen.outcome === "refused" && answered.has(question(one)))
      ) continue;
      const isOwn = one.move.payload === undefined && [a.actor, b.actor].includes(one.move.actor) &&
        asked.some((other) =>
          question(other) === question(one) && other.seen.essence !== one.seen.essence
        );
      const key = `${question(one)}${one.seen.essence}${isOwn && one.move.actor}`;
      if (!distinct.has(key)) distinct.set(key, one.move);
    }
    const queries = evenly([...distinct.values()]);
    return a.operation === b.operation && outcomes[3] !== "accepted"
      ? [...queries, ...mirrored(queries, a, b)]
      : queries;
  }
}

/** The first few of each operation. */
function evenly(queries: readonly Move[]): Move[] {
  const rank = (move: Move) =>
    queries.filter(({ operation }) => operation === move.operation).indexOf(move);
  const first = queries.toSorted((a, b) => rank(a) - rank(b));
  return first.filter((move, at) => at < MOST_QUERIES || rank(move) === 0);
}

/** The queries about what one action made, about what the other would have. */
function mirrored(queries: readonly Move[], from: Move, to: Move): Move[] {
  return copiesOf(queries.filter((move) => refsOf([move]).some((ref) => ref.move === from.id))).map(
    (move) =>
      mapSlots(
        move,
        ({ value }) =>
          value instanceof Ref && value.move === from.id
            ? new Ref(to.id, value.field, value.nth)
            : value,
      ),
  );
}

/** A set-up without the actions that have nothing to do with a pair's things, however indirectly. */
function sliceOf(setUp: readonly Move[], pair: readonly Move[]): Move[] | undefined {
  const named = (move: Move) => thingsOf({ ...move, actor: undefined });
  const things = new Set(pair.flatMap(named));
  const kept = setUp.toReversed().filter((move) => {
    const bears = named(move).length === 0 ||
      [move.id, ...named(move)].some((thing) => things.has(thing));
    if (bears) { for (const thing of named(move)) things.add(thing); }
    return bears;
  });
  return withSources(setUp, kept, pair);
}
