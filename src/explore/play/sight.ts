import type { Operation } from "../../domain/operation.ts";
import { isPlain } from "./move.ts";

/** What some results hold. */
export class Contents {
  /** How many values there were to compare. */
  values = 0;
  /** Whether `undefined` stood where a value could have. */
  missing = false;
  /** The class of an object that shows no data, such as a `Response` or one with private fields. */
  opaque: string | undefined;

  /** Whether there were only gaps. An empty list is an answer, and no gap. */
  get blank(): boolean {
    return this.values === 0 && (this.missing || this.opaque !== undefined);
  }

  add(value: unknown, parents: readonly unknown[] = []): this {
    const parts = partsOf(value);
    if (value === undefined) this.missing = true;
    else if (!parts) this.values++;
    else if (parts.length === 0 && !isPlain(value) && !(Symbol.iterator in Object(value))) {
      this.opaque ??= Object(value).constructor?.name;
    } else if (!parents.includes(value)) {
      for (const part of parts) this.add(part, [...parents, value]);
    }
    return this;
  }
}

/** What a value is made of, or nothing where it is compared whole. */
function partsOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Map || value instanceof Set) return [...value];
  if (isPlain(value)) return Object.values(value);
  const whole = typeof value !== "object" || value === null || "toJSON" in value ||
    Symbol.iterator in value ||
    [ArrayBuffer, Blob, Error, RegExp].some((type) => value instanceof type);
  return whole ? undefined : Object.values(value);
}

/** After this many values, a query's results are looked at no more. */
const ENOUGH = 200;

/** What each query has given a search to compare. */
export class Sight {
  readonly queries: Map<string, Contents> = new Map();

  note({ kind, name }: Operation, result: unknown): void {
    if (kind !== "query") return;
    const contents = this.queries.get(name) ?? this.queries.set(name, new Contents()).get(name)!;
    if (contents.values < ENOUGH) contents.add(result);
  }

  /** The queries that have given only gaps. */
  get blank(): string[] {
    return [...this.queries].filter(([, { blank }]) => blank).map(([name]) => name);
  }
}
