import type { Move } from "../play/move.ts";
import type { Dice } from "../values/dice.ts";
import { WEIGHTS } from "../weights.ts";
import type { Tier } from "./features.ts";

/** Something that a sequence has shown, and the simplest that shows it. */
export interface Feature {
  readonly name: string;
  readonly tier: Tier;
  /** How often it was seen, and how often its sequence was gone on from. */
  count: number;
  uses: number;
  moves: readonly Move[];
  cost: number;
}

/** A sequence that was the first to show some features. */
export interface Discovery {
  readonly moves: readonly Move[];
  readonly gain: number;
}

// These keep memory flat, however long a search goes on.
const MAX_FEATURES = 60_000;
const MAX_DISCOVERIES = 4000;

/** The sequences that have shown something new, to go on from. */
export class Corpus {
  readonly features: Feature[] = [];
  /** The written scenarios. */
  readonly lessons: Array<readonly Move[]> = [];
  readonly discoveries: Discovery[] = [];
  readonly #byTier = new Map<Tier, Feature[]>();
  readonly #byName = new Map<string, Feature>();

  /** Notes a feature of a sequence, and gives its worth where it is new. */
  note(tier: Tier, name: string, cost: number, movesOf: () => readonly Move[]): number {
    const known = this.#byName.get(name);
    if (known) {
      known.count++;
      // One that is as simple takes over too, which keeps the values changing.
      if (cost <= known.cost) Object.assign(known, { cost, moves: movesOf() });
      return 0;
    }
    if (this.features.length >= MAX_FEATURES) return 0;
    const feature = { name, tier, count: 1, uses: 0, cost, moves: movesOf() };
    this.#byName.set(name, feature);
    this.features.push(feature);
    (this.#byTier.get(tier) ?? this.#byTier.set(tier, []).get(tier)!).push(feature);
    return WEIGHTS.worth[tier];
  }

  addDiscovery(discovery: Discovery): void {
    if (this.discoveries.length < MAX_DISCOVERIES) this.discoveries.push(discovery);
  }

  /** The sequence of any combination, rare or not. Its last step was accepted. */
  sample(dice: Dice): readonly Move[] {
    return dice.pick(this.#byTier.get("combination") ?? [])?.moves ?? [];
  }

  /** A sequence whose feature is rare, and has seldom been gone on from. */
  pick(dice: Dice): readonly Move[] {
    // By tier first, or the most numerous would crowd the others out.
    const features = this.#byTier.get(dice.among(WEIGHTS.tier));
    if (!features) return [];
    const promise = ({ count, uses, moves }: Feature) =>
      (2 + moves.length) ** WEIGHTS.length / Math.sqrt(count) / (1 + uses);
    let best = dice.pick(features);
    for (let n = 1; n < WEIGHTS.contestants; n++) {
      const other = dice.pick(features);
      if (promise(other) > promise(best)) best = other;
    }
    best.uses++;
    return best.moves;
  }
}
