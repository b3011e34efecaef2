import type { Operation } from "../domain/operation.ts";
import type { Move } from "./move.ts";
import type { Observation } from "./play.ts";

/** How often something was tried, and how often accepted. */
export class Tally {
  tried = 0;
  accepted = 0;

  add(accepted: boolean): void {
    this.tried++;
    if (accepted) this.accepted++;
  }

  /** The share that is accepted, with an even chance where nothing is known. */
  get rate(): number {
    return (this.accepted + 1) / (this.tried + 2);
  }
}

/** A beginning that led somewhere new, and so is worth going on from. */
export interface Opening {
  readonly moves: readonly Move[];
  uses: number;
}

const MAX_OPENINGS = 300;
const MAX_MENTIONED = 30;

/** What all the sequences so far have taught of the system. */
export class Experience {
  nextId = 0;
  readonly openings: Opening[] = [];
  /** Numbers that refusals have mentioned: often a limit. */
  readonly mentioned: number[] = [];
  /** For each numeric field, the largest sum of accepted values within one sequence. */
  readonly highest: Map<string, number> = new Map();
  readonly #operations = new Map<Operation, Tally>();
  readonly #sources = new Map<string, Map<string, Tally>>();
  readonly #behaviours = new Set<string>();

  /** How an operation has fared. */
  of(operation: Operation): Tally {
    return this.#operations.get(operation) ??
      this.#operations.set(operation, new Tally()).get(operation)!;
  }

  /** How a field has fared with values from a source. This is how `from` learns to take an `id`. */
  withSource(field: string, source: string): Tally {
    const sources = this.#sources.get(field) ?? this.#sources.set(field, new Map()).get(field)!;
    return sources.get(source) ?? sources.set(source, new Tally()).get(source)!;
  }

  /** Notes what a move did, after the given history. It says whether that is something new. */
  isNovel(
    { operation }: Move,
    { outcome, message = "", normal }: Observation,
    history: readonly Move[],
  ): boolean {
    const before = this.#behaviours.size;
    const note = (...facts: unknown[]) => this.#behaviours.add(facts.join("\0"));
    if (outcome === "refused") {
      // The long words tell one rule from another. Values are mostly short, or not words at all.
      note(operation.name, message.match(/\b[a-z]{3,12}\b/gi)?.slice(0, 8));
      for (const number of message.match(/\b\d{1,6}\b/g)?.map(Number) ?? []) {
        if (
          this.mentioned.length < MAX_MENTIONED && number > 5 && !this.mentioned.includes(number)
        ) this.mentioned.push(number);
      }
    } else if (operation.kind === "query") {
      for (const feature of features(normal, "", 0)) note(operation.name, feature);
    } else if (outcome === "accepted") {
      const times = history.filter((move) => move.operation === operation).length;
      note(operation.name, bucket(times));
      note(operation.name, "after", history.at(-1)?.operation.name);
    }
    return this.#behaviours.size > before;
  }

  keep(moves: readonly Move[]): void {
    if (this.openings.length < MAX_OPENINGS) this.openings.push({ moves, uses: 0 });
  }
}

function bucket(size: number): number {
  return size <= 12 ? size : 12 + Math.floor(Math.log2(size - 12));
}

/** What kind of state a result shows: how long its lists are, and the signs of its numbers. */
function features(value: unknown, path: string, depth: number): string[] {
  if (typeof value === "number") {
    return [
      `${path}=${Number.isInteger(value) && Math.abs(value) <= 12 ? value : Math.sign(value) * 99}`,
    ];
  }
  if (typeof value !== "object" || value === null) {
    return [`${path}=${typeof value === "string" ? "text" : String(value)}`];
  }
  if (depth > 2) return [];
  if (Array.isArray(value)) {
    return [`${path}#${bucket(value.length)}`, ...features(value.at(-1), `${path}[]`, depth + 1)];
  }
  return Object.entries(value).slice(0, 10).flatMap(([key, part]) =>
    features(part, `${path}.${key.length > 2 ? key : ""}`, depth + 1)
  );
}
