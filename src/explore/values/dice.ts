import fc from "fast-check";

/** Seeded chance. Everything that a search chooses follows from one of these. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = (seed | 0) ^ Math.floor(seed / 2 ** 32);
  }

  /** From 0 up to, and not including, 1. A counter is scrambled, since this is rolled millions of times. */
  fraction(): number {
    let bits = this.#state = (this.#state + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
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
  weighted<T>(items: readonly T[], weightOf: (item: T, at: number) => number): T {
    const weights = items.map(weightOf);
    let left = this.fraction() * weights.reduce((sum, weight) => sum + weight, 0);
    return items.find((_, at) => (left -= weights[at]!) < 0) ?? items.at(-1)!;
  }

  /** One key of a table of weights. */
  among<Key extends string>(weights: Readonly<Record<Key, number>>): Key {
    return this.weighted(Object.keys(weights) as Key[], (key) => weights[key]);
  }

  sample<T>(arbitrary: fc.Arbitrary<T>, numRuns: number): T[] {
    return fc.sample(arbitrary, { seed: this.between(0, 2 ** 30), numRuns });
  }
}
