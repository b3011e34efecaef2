import type { Operation } from "../domain/operation.ts";
import type { Draft } from "./draft.ts";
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
  readonly moves: readonly Draft[];
  /** The action, accepted or refused, with which it got there. */
  readonly last: Draft;
  uses: number;
}

const MAX_OPENINGS = 1000;
const MAX_MENTIONED = 8;

/** What all the sequences so far have taught of the system. */
export class Experience {
  nextId = 0;
  readonly openings: Opening[] = [];

  /** For each numeric field, the largest sum of accepted values within one sequence. */
  readonly highest: Map<string, number> = new Map();
  readonly #operations = new Map<Operation, Tally>();
  readonly #sources = new Map<string, Map<string, Tally>>();
  readonly #mentioned = new Map<string, number[]>();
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

  /** The numbers in refusals of a field's operation: often a limit. */
  mentionedBy(field: string): readonly number[] {
    return this.#mentioned.get(field) ?? [];
  }

  /** Notes what a move did, after the given history. It says whether that is something new. */
  isNovel(
    move: Draft,
    { outcome, message = "", normal }: Observation,
    history: readonly Draft[],
  ): boolean {
    const { operation: { kind, name }, choices } = move;
    const before = this.#behaviours.size;
    const note = (...facts: unknown[]) => this.#behaviours.add(facts.join("\0"));
    if (outcome === "refused") {
      // The long words tell one rule from another. Values are mostly short, or not words at all.
      note(variantOf(move), message.match(/\b[a-z]{3,12}\b/gi)?.slice(0, 8));
      const numbers = (message.match(/\b\d{1,6}\b/g) ?? []).map(Number).filter((n) =>
        !choices.some(({ value }) => value === n)
      );
      for (const { field } of choices) {
        this.#mentioned.set(
          field,
          [...new Set([...this.mentionedBy(field), ...numbers])].slice(0, MAX_MENTIONED),
        );
      }
    } else if (kind === "query") {
      for (const feature of features(normal, "", 0)) note(name, feature);
    } else if (outcome === "accepted") {
      const variant = variantOf(move);
      const things = new Set(
        history.filter((other) => variantOf(other) === variant).map((other) =>
          other.choices[0]?.value
        ),
      );
      note(variant, bucket(things.size));
      note(
        name,
        "times",
        bucket(history.filter(({ operation }) => operation.name === name).length),
      );
      // What has happened to the things that it names, and in which role.
      for (const { field, value, closed } of choices) {
        if (closed || typeof value !== "string") continue;
        const past = history.flatMap((other) =>
          other.choices.filter((one) => one.value === value).map((one) =>
            variantOf(other) + one.field
          )
        );
        note(variant, field, past.at(-1));
        note(variant, field, new Set(past).size);
      }
    }
    return this.#behaviours.size > before;
  }

  keep(moves: readonly Draft[], last: Draft): void {
    if (this.openings.length < MAX_OPENINGS) this.openings.push({ moves, last, uses: 0 });
  }
}

/** An operation with its choices among a few, such as a move to one status. */
function variantOf({ operation, choices }: Draft): string {
  return choices.reduce(
    (name, { closed, field, value }) => closed && !field.includes("[]") ? `${name} ${value}` : name,
    operation.name,
  );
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
