import type { Ref } from "../play/move.ts";

/** A value that a sequence has met, and the field of a payload or a result that it stood in. */
export interface Known {
  readonly source: string;
  readonly value: unknown;
  /** How each adapter finds its own, where the system made it. */
  readonly ref?: Ref;
}

/** The values of one accepted action, with those that came of it. They belong together. */
export interface Occasion {
  readonly actor?: string;
  readonly values: Known[];
}

const MAX_KEPT = 12;

/** The values that one sequence has met. */
export class Memory {
  /** Each source's values, the newest last. */
  readonly bySource: Map<string, Known[]> = new Map();
  readonly occasions: Occasion[] = [];

  /** Starts the occasion of an accepted action. */
  begin(actor: string | undefined): void {
    this.occasions.push({ actor, values: [] });
  }

  /** Notes a value, as one of the latest occasion unless it is only `seen`. */
  add(known: Known, seen = false): void {
    if (!seen) this.occasions.at(-1)?.values.push(known);
    const all = this.bySource.get(known.source);
    if (!all) return void this.bySource.set(known.source, [known]);
    const at = all.findIndex(({ value }) => value === known.value);
    if (at >= 0) all.splice(at, 1);
    if (all.push(known) > MAX_KEPT) all.shift();
  }

  /** Some values, followed by those that have stood beside any of them, the latest first. */
  around(values: readonly Known[]): Known[] {
    const names = values.filter(isName);
    const related = this.occasions.filter((occasion) =>
      occasion.values !== values &&
      occasion.values.some(({ value }) => names.some((one) => one.value === value))
    );
    return values.concat(...related.slice(-4).reverse().map((occasion) => occasion.values));
  }
}

/** Whether a value may name a thing, as against being an amount or a time. */
export function isName({ value, ref }: Pick<Known, "value" | "ref">): boolean {
  return ref !== undefined || (typeof value === "string" && !/^\d\d(:|\d\d-)\d\d/.test(value));
}
