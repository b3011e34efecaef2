import type { Adapter } from "../../mod.ts";

/** A small system that can be built right, or with one fault. */
export interface Subject<Fault extends string = string> {
  /** For each fault, the fewest steps that show it, queries included. */
  readonly faults: Readonly<Record<Fault, number>>;
  adapter(fault?: Fault): Adapter;
}

/** Refuses unless `condition` holds. */
export function demand(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new Error(reason);
}
