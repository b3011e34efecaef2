import { canonical } from "../play/canonical.ts";
import { copiesOf, isAction, mapSlots, type Move, Ref, refsOf, slotsOf } from "../play/move.ts";
import { outcomeOf } from "../search/features.ts";
import type { Trail } from "../search/trail.ts";
import { isName, type Known } from "../values/memory.ts";
import type { WEIGHTS } from "../weights.ts";
import type { Pair } from "./course.ts";

/** How two actions are related: one is made from the other, they name one thing, neighbouring things, or neither. */
export type Bond = keyof typeof WEIGHTS.races.bond;

/** Two actions that may be worth racing, and a state in which the first was accepted. */
export interface Candidate extends Omit<Pair, "queries"> {
  /** Equal for candidates that differ only in their values and their set-up. */
  readonly kind: string;
  readonly bond: Bond;
  /** How the second was refused after the first, if it was. */
  readonly refusal?: string;
}

/** With how many of the accepted actions before it a step is paired. */
const LOOK_BACK = 5;
/** How many candidates of a kind are kept, each with other operations in its set-up. */
const KEPT = 6;
const MOST_KINDS = 3000;

/** The pairs that sequences have suggested, the shortest of each kind. */
export class Candidates {
  readonly #kinds = new Map<string, Map<string, Candidate & { readonly length: number }>>();

  /** With `strangers`, both actions need an actor, and not the same one. */
  constructor(readonly strangers: boolean) {}

  get all(): Candidate[] {
    return [...this.#kinds.values()].flatMap((kept) => [...kept.values()]);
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
        const same = first.actor === second.actor;
        if (this.strangers && (same || !first.actor || !second.actor)) return;
        const shared = sharedBy(namesOf(first), namesOf(second));
        const kind = [
          history.variantOf(first),
          history.variantOf(second),
          outcome,
          bond,
          same,
          shared,
        ].join("|");
        const before = way.filter((one) => one !== first);
        this.#keep(kind, before, () => {
          const setUp = withSources(moves.slice(0, at), before, [first, second]);
          return setUp &&
            {
              setUp,
              actions: [first, second],
              kind,
              bond,
              refusal: outcome.startsWith("refused") ? outcome : undefined,
            };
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
        if (bond !== "none" || first === way.at(-1)) {
          offer(first, move, bond, outcomeOf(move, seen));
        }
      }
      if (seen.outcome !== "accepted") continue;
      for (const twin of twinsOf(move, actors)) offer(move, twin, "twin", "");
      way.push(move);
    }
  }

  #keep(kind: string, before: readonly Move[], make: () => Candidate | undefined): void {
    if (!this.#kinds.has(kind) && this.#kinds.size < MOST_KINDS) this.#kinds.set(kind, new Map());
    const kept = this.#kinds.get(kind);
    if (!kept) return;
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

/** The same action again: as it is, by someone else, and with two of its things the other way round. */
function twinsOf(move: Move, actors: ReadonlyArray<string | undefined>): Move[] {
  const copy = () => copiesOf([move])[0]!;
  const others = actors.filter((actor) => actor !== move.actor).slice(0, 2);
  const things = slotsOf(move).filter(({ value }) => value instanceof Ref || isName({ value }));
  const sort = (value: unknown) => value instanceof Ref ? value.field : "name";
  const [a, b] = things.filter((one) =>
    things.some((other) => other !== one && sort(other.value) === sort(one.value))
  );
  const mirror = a && b && canonical(a.value) !== canonical(b.value) &&
    mapSlots(move, (slot) => slot === a ? b.value : slot === b ? a.value : slot.value);
  return [
    copy(),
    ...others.map((actor) => ({ ...copy(), actor })),
    ...mirror ? [move.actor, ...others].map((actor) => ({ ...copiesOf([mirror])[0]!, actor })) : [],
  ];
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
