import { leavesOf, type Path, Ref } from "./move.ts";
import type { Observation } from "./play.ts";

/** A value, and the field or the part of a result that it came from. */
export interface Sourced {
  readonly source: string;
  readonly value: unknown;
  /** How another adapter finds its own counterpart, where the system made the value. */
  readonly ref?: Ref;
}

const MAX_KEPT = 16;
const MAX_HARVEST = 40;

/** The values that one sequence has met, by their sources. */
export class Pool {
  readonly #entries = new Map<string, Sourced[]>();
  /** The values that the sequence itself has sent, as against those that the system made. */
  readonly #sent = new Set<unknown>();
  /** The sources whose values `normalize` hides, and which so may differ between adapters. */
  readonly #private = new Set<string>();
  /** For each part of a result, the values that it had when it last had any. */
  readonly #latest = new Map<string, Set<unknown>>();

  /** Notes a value that an accepted action had in `field`. One of a few is not kept. */
  noteSent(field: string, { source, value, ref }: Sourced, closed = false): void {
    if (!ref) this.#sent.add(value);
    if (closed) return;
    if (ref && this.#private.has(source)) this.#private.add(field);
    this.#add({ source: field, value, ref });
  }

  /** Notes the parts of a query's result. */
  noteResult(query: string, move: number, { result, normal }: Observation): void {
    const kept = normal === result
      ? undefined
      : new Set(leavesOf(normal).map(({ leaf, path }) => `${path.at(-1)}=${leaf}`));
    const latest = new Map<string, Set<unknown>>();
    let left = MAX_HARVEST;
    const visit = (value: unknown, source: string, path: Path): void => {
      if (left-- <= 0 || value === null || value === undefined || typeof value === "boolean") {
        return;
      }
      if (Array.isArray(value)) {
        for (let at = value.length - 1; at >= 0 && left > 0; at--) {
          visit(value[at], `${source}[]`, [...path, at]);
        }
      } else if (typeof value === "object" && !(value instanceof Date)) {
        for (const [key, part] of Object.entries(value)) {
          visit(part, `${source}.${key}`, [...path, key]);
        }
      } else {
        latest.set(source, (latest.get(source) ?? new Set()).add(value));
        const ours = typeof value === "string" && this.#sent.has(value);
        if (!ours && kept && !kept.has(`${path.at(-1)}=${value}`)) this.#private.add(source);
        this.#add({ source, value, ref: ours ? undefined : new Ref(move, path, value) });
      }
    };
    visit(result, `${query}()`, []);
    for (const [source, values] of latest) this.#latest.set(source, values);
  }

  /** The sources whose values are of the same type as `example`. */
  sourcesLike(example: unknown): string[] {
    return [...this.#entries.keys()].filter((source) =>
      typeof this.all(source).at(-1)!.value === typeof example
    );
  }

  isPrivate(source: string): boolean {
    return this.#private.has(source);
  }

  all(source: string): readonly Sourced[] {
    return this.#entries.get(source) ?? [];
  }

  /** A source's values, without those that its query has stopped returning, unless that is all. */
  live(source: string): readonly Sourced[] {
    const all = this.all(source);
    const live = all.filter(({ value }) => this.#latest.get(source)?.has(value) ?? true);
    return live.length > 0 ? live : all;
  }

  #add(entry: Sourced): void {
    const entries = this.#entries.get(entry.source);
    if (!entries) return void this.#entries.set(entry.source, [entry]);
    const at = entries.findIndex(({ value }) => value === entry.value);
    // An id keeps its first reference, which needs the fewest steps before it.
    const [old] = at >= 0 ? entries.splice(at, 1) : [];
    if (entries.push(old?.ref && typeof entry.value === "string" ? old : entry) > MAX_KEPT) {
      entries.shift();
    }
  }
}
