import type { Operation } from "../../domain/operation.ts";
import { copiesOf, isAction, type Move, refsOf } from "../play/move.ts";
import { outcomeOf } from "../search/features.ts";
import type { Trail } from "../search/trail.ts";
import { isName, type Known } from "../values/memory.ts";
import type { WEIGHTS } from "../weights.ts";
import type { Pair } from "./course.ts";
import { crossingsOf, traitsOf } from "./relation.ts";

/** How two actions are related: one is a copy of the other, or may cross its locks, or they name one thing, neighbouring things, or neither. */
export type Bond = keyof typeof WEIGHTS.agenda.bond;

/** Two actions that may be worth racing, and a state in which the first was accepted. */
export interface Candidate extends Omit<Pair, "queries"> {
  /** What the two have in common, and what not. */
  readonly traits: readonly string[];
  readonly bond: Bond;
  /** How the second was refused after the first, if it was. */
  readonly refusal?: string;
  /** Whether it has never been seen accepted, and so may be refused whatever the first does. */
  readonly doubtful?: boolean;
}

/** With how many of the accepted actions before it a step is paired. */
const LOOK_BACK = 5;
/** How many candidates of a kind are kept, each with other operations in its set-up. */
const KEPT = 6;
/** How many kinds two operations may have with one outcome. Most refusals have nothing to do with the step before. */
const MOST_KINDS = { likely: 40, unlikely: 6 };

/** The pairs that sequences have suggested, the shortest of each kind. */
export class Candidates {
  readonly #kinds = new Map<
    string | Operation,
    Map<string, Candidate & { readonly length: number }>
  >();

  readonly #kindsOf = new Map<string, number>();
  readonly #accepted = new WeakSet<Move>();

  /** With `strangers`, both actions need an actor, and not the same one. */
  constructor(readonly strangers: boolean) {}

  get kinds(): number {
    return this.#kinds.size;
  }

  get all(): Candidate[] {
    return [...this.#kinds].flatMap(([kind, kept]) =>
      typeof kind === "string" ? [...kept.values()] : []
    );
  }

  /** Sequences that end in an accepted action, the shortest first. */
  waysTo(action: Operation): Move[][] {
    const kept = [...this.#kinds.get(action)?.values() ?? []];
    return kept.sort((a, b) => a.length - b.length).map((
      { setUp, actions: [last] },
    ) => [...setUp, last]);
  }

  /** Takes the pairs of a sequence that has been played. */
  note(trail: Trail): void {
    const { moves, observations, history, memory, experience: { actors } } = trail;
    const way: Move[] = [];
    const names = new Map<Move, Known[]>();
    const namesOf = (move: Move) =>
      names.get(move) ?? names.set(move, trail.valuesOf(move).filter(isName)).get(move)!;
    const sharedBy = (ours: readonly Known[], theirs: readonly Known[]) =>
      ours.flatMap((a) =>
        theirs.filter((b) =>
          a.value === b.value && (typeof a.value === "string" || a.ref?.field === b.ref?.field)
        )
          .map((b) => `${a.source}=${b.source}`)
      );
    for (const [at, move] of moves.entries()) {
      const seen = observations[at]!;
      if (!isAction(move) || seen.outcome === "crashed") continue;
      const offer = (first: Move, second: Move, bond: Bond, outcome: string) => {
        if (this.strangers && (first.actor === second.actor || !first.actor || !second.actor)) {
          return;
        }
        const traits = traitsOf(first, second);
        const before = way.filter((one) => one !== first);
        const refusal = outcome.startsWith("refused") ? outcome : undefined;
        const doubtful = refusal !== undefined && !this.#accepted.has(second);
        const family = [first.operation.name, second.operation.name, outcome, bond, doubtful].join(
          "|",
        );
        const kind = [family, traits, history.variantOf(first), history.variantOf(second)].join(
          "|",
        );
        if (!this.#kinds.has(kind)) {
          const kinds = this.#kindsOf.get(family) ?? 0;
          if (kinds >= (doubtful ? MOST_KINDS.unlikely : MOST_KINDS.likely)) return;
          this.#kindsOf.set(family, kinds + 1);
        }
        this.#keep(kind, before, () => {
          const setUp = withSources(moves.slice(0, at), before, [first, second]);
          return setUp && { setUp, actions: [first, second], traits, bond, refusal, doubtful };
        });
      };
      for (const first of way.slice(-LOOK_BACK)) {
        const ours = namesOf(move);
        const bond = sharedBy(namesOf(first), ours).length > 0
          ? "shared"
          : (first.actor !== undefined && first.actor === move.actor) ||
              sharedBy(memory.around(namesOf(first)).filter(isName), ours).length > 0
          ? "near"
          : "none";
        if (bond === "none" && first !== way.at(-1) && first.operation !== move.operation) continue;
        offer(first, move, bond, outcomeOf(move, seen));
        for (const other of crossingsOf(first, move, way, actors)) {
          offer(first, other, "crossed", "");
        }
      }
      if (seen.outcome !== "accepted") continue;
      const twins = [move.actor, ...actors.filter((actor) => actor !== move.actor).slice(0, 2)]
        .map((actor) => ({ ...copiesOf([move])[0]!, actor }));
      for (const twin of twins) {
        offer(move, twin, "twin", "");
        for (const other of crossingsOf(move, twin, way, [])) offer(move, other, "crossed", "");
      }
      this.#keep(move.operation, way, () => {
        const setUp = withSources(moves.slice(0, at), way, [move]);
        return setUp && { setUp, actions: [move, move], traits: [], bond: "twin" };
      });
      way.push(move);
      this.#accepted.add(move);
    }
  }

  #keep(
    kind: string | Operation,
    before: readonly Move[],
    make: () => Candidate | undefined,
  ): void {
    const kept = this.#kinds.get(kind) ?? this.#kinds.set(kind, new Map()).get(kind)!;
    const { length } = before;
    const longest = [...kept].reduce<[string, number]>(
      (most, [key, one]) => one.length > most[1] ? [key, one.length] : most,
      ["", -1],
    );
    if (kept.size >= KEPT && length >= longest[1]) return;
    const context = before.map(({ operation }) => operation.name).sort().join();
    const candidate = !kept.has(context) && make();
    if (!candidate) return;
    if (kept.size >= KEPT) kept.delete(longest[0]);
    kept.set(context, { ...candidate, length });
  }
}

/** Some of the earlier moves, with the queries that they and a pair take ids from. Nothing, where they need another action. */
export function withSources(
  earlier: readonly Move[],
  kept: readonly Move[],
  pair: readonly Move[],
): Move[] | undefined {
  const needed = new Set(refsOf(pair).map(({ move }) => move));
  const setUp: Move[] = [];
  for (const move of earlier.toReversed()) {
    if (isAction(move) ? !kept.includes(move) : !needed.has(move.id)) continue;
    needed.delete(move.id);
    for (const ref of refsOf([move])) needed.add(ref.move);
    setUp.unshift(move);
  }
  return needed.size === 0 ? setUp : undefined;
}
