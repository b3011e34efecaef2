import fc from "fast-check";

const SIDES = 2 ** 30;

/** Seeded chance. Everything that an exploration chooses follows from one of these. */
export class Dice {
  readonly #rolls: Iterator<number>;

  constructor(seed: number) {
    const rolls = fc.infiniteStream(fc.noBias(fc.nat(SIDES - 1)), { noHistory: true });
    this.#rolls = fc.sample(rolls, { seed, numRuns: 1 })[0]!;
  }

  /** From 0 up to, and not including, 1. */
  fraction(): number {
    return this.#rolls.next().value / SIDES;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** A whole number within inclusive bounds. */
  between(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)]!;
  }

  /** One of `items`, each as likely as its weight. */
  weighted<T>(items: readonly T[], weightOf: (item: T) => number): T {
    const weights = items.map(weightOf);
    let left = this.fraction() * weights.reduce((sum, weight) => sum + weight, 0);
    return items.find((_, at) => (left -= weights[at]!) < 0) ?? items.at(-1)!;
  }

  sample<T>(arbitrary: fc.Arbitrary<T>, numRuns: number): T[] {
    return fc.sample(arbitrary, { seed: this.between(0, SIDES), numRuns });
  }
}
