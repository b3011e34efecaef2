import { WEIGHTS } from "../weights.ts";
import type { Leaf } from "./shape.ts";

/** How often something was tried, and how often it went well. */
export class Tally {
  tried = 0;
  accepted = 0;

  add(accepted: boolean): void {
    this.tried++;
    if (accepted) this.accepted++;
  }

  /** The share that goes well, with an even chance where nothing is known. */
  get rate(): number {
    return (this.accepted + 0.5) / (this.tried + 1);
  }
}

/** How one field has fared with the values of one source. */
export class Link extends Tally {
  constructor(public prior: number) {
    super();
  }
}

/** The source of a value that the sequence had not met. */
export const FRESH = "";

/** Words that tell nothing of what a field names. */
const VAGUE =
  /^(id|name|ref|reference|code|key|number|no|new|to|from|by|of|for|add|create|get|set|list|all)$/;

function wordsOf(text: string): string[] {
  return text.replace(/([a-z\d])([A-Z])/g, "$1 $2").toLowerCase().match(/[a-z]+/g)?.map((word) =>
    word.replace(/(?<=..)(ies|y|s)$/, "")
  ) ?? [];
}

/** A field's own name, without its operation or the objects around it. */
export function nameOf(field: string): string {
  return /\.([^.[\]{}]+)[^.]*$/.exec(field)?.[1] ?? "";
}

/** Whether a field's name says that it holds an id. */
export function isIdName(field: string): boolean {
  return /^(id|no|number)$/.test(wordsOf(nameOf(field)).at(-1) ?? "");
}

/**
 * Which values suit which field. Scenarios, names and formats give a first idea, and what the system
 * accepts corrects it. So ids keep out of free text, and few steps end in "no such thing".
 */
export class Kinship {
  /** The sources that have given a field a value that the system accepted. */
  readonly useful: Set<string> = new Set();
  /** The fields that have been accepted with any value. */
  readonly solved: Set<string> = new Set();
  readonly #links = new Map<string, Map<string, Link>>();
  /** The fields and sources that scenarios have shown to hold the same things. */
  readonly #sorts = new Map<string, Set<string>>();

  constructor(readonly leaves: ReadonlyMap<string, Leaf>) {}

  /** Notes that one value stood in both. */
  join(a: string, b: string): void {
    const sort = new Set([a, b, ...this.#sorts.get(a) ?? [], ...this.#sorts.get(b) ?? []]);
    for (const field of sort) {
      this.#sorts.set(field, sort);
      for (const [source, link] of this.#links.get(field) ?? []) {
        if (sort.has(source)) link.prior = WEIGHTS.kinship.proven;
      }
    }
  }

  isProven(field: string, source: string): boolean {
    return this.#sorts.get(field)?.has(source) ?? false;
  }

  link(field: string, source: string): Link {
    const links = this.#links.get(field) ?? this.#links.set(field, new Map()).get(field)!;
    return links.get(source) ??
      links.set(source, new Link(this.#priorOf(field, source))).get(source)!;
  }

  /** Whether a field is refused with a new value and accepted with a known one, as an id is. */
  needsKnown(field: string): boolean {
    const { tried, accepted } = this.link(field, FRESH);
    return tried >= 4 && accepted === 0;
  }

  /** How well a source suits a field, from 0 to 1. */
  weight(field: string, source: string, isRef: boolean): number {
    const { prior, rate, accepted } = this.link(field, source);
    const { named, promising } = WEIGHTS.kinship;
    // As free text, an id that differs between adapters would come back as a difference.
    if (isRef && prior < named && !this.needsKnown(field)) return 0;
    // A stranger gets the benefit of the doubt only until something is known to suit the field.
    const better = (accepted > 0 || !this.solved.has(field)) &&
      rate > 3 * this.link(field, FRESH).rate;
    return (better ? Math.max(prior, promising) : prior) * rate * rate;
  }

  #priorOf(field: string, source: string): number {
    const { proven, named, sameSchema, stranger } = WEIGHTS.kinship;
    if (source === field || source === FRESH || this.isProven(field, source)) return proven;
    const [ours, theirs] = [this.leaves.get(field), this.leaves.get(source)];
    // By name alone, a field takes on what the scenarios have shown of its namesakes.
    const namesakes = (one: string) =>
      this.#sorts.has(one)
        ? [one]
        : [...this.#sorts.keys()].filter((other) =>
          nameOf(other) === nameOf(one) && !VAGUE.test(nameOf(one))
        );
    if (namesakes(field).some((a) => namesakes(source).some((b) => this.isProven(a, b)))) {
      return named;
    }
    if (ours?.format && ours.format === theirs?.format) return named;
    const words = wordsOf(nameOf(field));
    const theirWords = wordsOf(nameOf(source));
    // A vague name, such as "id", takes its meaning from what it belongs to.
    const subject = theirWords.every((word) => VAGUE.test(word)) ? wordsOf(source) : theirWords;
    if (words.some((word) => !VAGUE.test(word) && subject.includes(word))) return named;
    if (nameOf(field) === nameOf(source) || (isIdName(field) && isIdName(source))) return named;
    return ours && ours === theirs ? sameSchema : stranger;
  }
}
