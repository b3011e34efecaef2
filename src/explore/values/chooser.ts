import { WEIGHTS } from "../weights.ts";
import type { Dice } from "./dice.ts";
import { FRESH } from "./kinship.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Known, Memory } from "./memory.ts";
import type { Leaf } from "./shape.ts";

/** A field that needs a value, and all that there is to choose it by. */
export interface Need {
  readonly field: string;
  readonly leaf: Leaf;
  /** The values to prefer, which belong together, the closest first. */
  readonly focus: readonly Known[];
  /** What the payload's other fields have got so far. */
  readonly chosen: readonly Known[];
  readonly memory: Memory;
  readonly knowledge: Knowledge;
  readonly dice: Dice;
  readonly temper: { readonly oddness: number; readonly freshness: number };
}

/** A source whose values a field could take. */
export interface Offer {
  readonly values: readonly Known[];
  readonly weight: number;
}

/** The sequence's sources whose newest value passes `test`, each with how well it suits the field. */
export function offersFor(
  { field, memory, knowledge: { kinship } }: Need,
  test: (newest: Known) => boolean,
): Offer[] {
  const offers: Offer[] = [];
  for (const [source, values] of memory.bySource) {
    const newest = values.at(-1)!;
    const weight = test(newest) ? kinship.weight(field, source, newest.ref !== undefined) : 0;
    if (weight > 0) offers.push({ values, weight });
  }
  return offers;
}

/** One of the offered values: from the focus where one of those suits, and the newest more often. */
export function takeKnown(need: Need, offers: readonly Offer[]): Known {
  const { dice, focus, chosen, memory } = need;
  const mayRepeat = dice.chance(WEIGHTS.value.twin);
  const isFree = ({ value }: Known) => mayRepeat || !chosen.some((other) => other.value === value);
  if (focus.length > 0 && dice.chance(WEIGHTS.value.focus)) {
    const least = Math.max(...offers.map(({ weight }) => weight)) / 8;
    const weightOf = ({ source }: Known) =>
      offers.find(({ values }) => values === memory.bySource.get(source))?.weight ?? 0;
    const near = focus.filter((known) => weightOf(known) >= least && isFree(known));
    if (near.length > 0) return dice.weighted(near, (known, at) => weightOf(known) / (1 + at));
  }
  const { values } = dice.weighted(offers, ({ weight }) => weight);
  const free = values.filter(isFree);
  const from = free.length > 0 ? free : values;
  return dice.chance(WEIGHTS.value.newest) ? from.at(-1)! : dice.pick(from);
}

/** Whether to take a known value, by how well those and new ones have fared in the field. */
export function prefersKnown(
  { field, dice, temper, knowledge }: Need,
  offers: readonly Offer[],
): boolean {
  if (offers.length === 0) return false;
  const known = Math.max(...offers.map(({ weight }) => weight));
  const { kinship } = knowledge;
  // Things of different sorts that share a name only blur what a step is about.
  const hasKin = offers.some(({ values }) =>
    kinship.link(field, values[0]!.source).prior >= WEIGHTS.kinship.named
  );
  const fresh = kinship.link(field, FRESH).rate ** 2 * (hasKin ? temper.freshness : 1);
  // Neither ever dies out: a name that is taken, or that nothing has, is how checks are reached.
  const { leastKnown, leastFresh } = WEIGHTS.value;
  return dice.chance(
    Math.min(Math.max(known / (known + fresh), hasKin ? leastKnown : 0), 1 - leastFresh),
  );
}
