import { type Move, Ref, slotsOf } from "../play/move.ts";
import type { Observation } from "../play/player.ts";
import { FEW } from "../values/drafter.ts";
import { isName } from "../values/memory.ts";
import type { Leaf } from "../values/shape.ts";

/**
 * How basic a feature is: an operation's outcome, one effect or kind of value, a combination of
 * those, or what came before. A slow adapter covers them in that order.
 */
export type Tier = "outcome" | "effect" | "combination" | "history";

/** Is told of each feature of a step. */
export type Note = (tier: Tier, feature: string) => void;

const MAX_COUNTED = 10;

/** What has happened to one thing in a sequence. */
interface Past {
  /** The last two steps that named it, the latest first. */
  readonly last: string;
  readonly before?: string;
  readonly actor?: string;
  /** How often it stood in each field. */
  readonly uses: Map<string, number>;
  /** For each other thing or actor, the last step that had both. */
  readonly met: Map<unknown, string>;
  /** How many things it was made from, one from the other, as a folder's depth. */
  readonly depth: number;
}

/** An outcome in words: a refusal's reason or, with none declared, the words of its message that are not values. */
export function outcomeOf(
  move: Move,
  { outcome, reason, message = "", referred }: Observation,
): string {
  if (outcome !== "refused") return outcome;
  if (reason) return `refused: ${reason}`;
  let text = message.slice(0, 200).split("\n")[0]!;
  for (const { value } of [...slotsOf(move), ...referred]) {
    if (typeof value === "string" && value.length > 1) text = text.replaceAll(value, "0");
  }
  return `refused: ${
    text.match(/(?<![\w/%-])[a-z]{2,}(?![\w/%-])/gi)?.slice(0, 6).join(" ") ?? ""
  }`;
}

/** The feature of an operation with one outcome. */
export function outcomeFeature(move: Move, observation: Observation): string {
  return `${move.operation.name} ${outcomeOf(move, observation)}`;
}

/** The kind of a value, where that is not the ordinary one. */
function oddityOf(value: unknown, leaf: Leaf | undefined): string {
  if (typeof value === "number") {
    const bound = value === leaf?.max ? "most" : value === leaf?.min ? "least" : "";
    return value < 0
      ? "negative"
      : value === 0
      ? "zero"
      : Number.isInteger(value)
      ? bound
      : "fraction";
  }
  if (typeof value !== "string") return value === null ? "null" : "";
  if (value.length === 0 || value.length === leaf?.max || value.length > 60) {
    return `${Math.min(value.length, 61)}`;
  }
  const sign = leaf?.format
    ? /[+%?]|[A-Z](?=.*@)/.exec(value)?.[0]
    : /[^a-z\d]/i.exec(value)?.[0] ?? (/[A-Z]/.test(value) ? "A" : "");
  return !sign ? "" : sign > "~" ? "é" : /[A-Z]/.test(sign) ? "A" : sign;
}

/** Tells the features of one sequence's steps, each of which depends on those before it. */
export class History {
  readonly #things = new Map<unknown, Past>();
  readonly #times = new Map<string, number>();
  /** How many of the accepted actions' numbers were none or the most, from which little follows. */
  oddities = 0;
  #previous = "";
  /** The depth of a thing that the latest action has made. */
  #depth = 0;
  /** The latest action's actor and things. */
  #company: unknown[] = [];

  constructor(readonly leaves: ReadonlyMap<string, Leaf>) {}

  /** The operation with its choices among a few, such as a move to one status. */
  variantOf(move: Move): string {
    let variant = move.operation.name;
    for (const { field, value } of slotsOf(move)) {
      if ((this.leaves.get(field)?.values?.length ?? Infinity) <= FEW && !field.includes("[]")) {
        variant += ` ${value}`;
      }
    }
    return variant;
  }

  /** The things that a move names, each with its field. */
  #thingsOf(move: Move, { referred }: Observation): Array<{ field: string; thing: unknown }> {
    let refs = 0;
    return slotsOf(move).flatMap(({ field, value }) => {
      if (value instanceof Ref) return { field, thing: referred[refs++]!.value };
      return isName({ value }) && (this.leaves.get(field)?.values?.length ?? Infinity) > FEW
        ? { field, thing: value }
        : [];
    });
  }

  /** Tells a step's features. */
  describe(move: Move, observation: Observation, note: Note): void {
    const { actor, operation: { kind, name } } = move;
    const outcome = outcomeOf(move, observation);
    const [base, variant] = [`${name} ${outcome}`, this.variantOf(move)];
    note("outcome", base);
    note("effect", `${variant}|${outcome}|${actor}`);
    const accepted = observation.outcome === "accepted";
    const slots = slotsOf(move);
    for (const { field, value } of accepted ? slots : []) {
      const oddity = oddityOf(value, this.leaves.get(field));
      if (oddity) note("effect", `${field}~${oddity}`);
    }
    if (kind === "query") return;
    const head = `${variant}|${outcome}`;
    note("history", `${base}|of ${Math.min(slots.length, MAX_COUNTED)}`);
    note("history", `${head}|after ${this.#previous}`);
    note("history", `${base}|time ${this.#times.get(variant)}`);
    const things = this.#thingsOf(move, observation);
    let together = head;
    if (accepted) note("effect", `${base}|depth ${this.#depthOf(things)}`);
    for (const [at, { field, thing }] of things.entries()) {
      const { last, before, actor: owner, uses, met } = this.#things.get(thing) ?? {};
      const twin = things.findIndex((other) => other.thing === thing);
      if (twin < at) note("effect", `${base}|${field}=${things[twin]!.field}`);
      note("history", `${head}|${field}|${last}|${owner === actor}`);
      if (accepted) note("history", `${head}|${field}|${last}|${before}`);
      note("history", `${base}|${field}|used ${uses?.get(field)}`);
      together += `|${last}`;
      if (!met) continue;
      if (actor !== undefined) {
        note(accepted ? "combination" : "history", `${head}|${field}|${met.get(actor)}`);
      }
      for (const other of things.slice(0, at)) {
        if (!this.knows(other.thing)) continue;
        note(
          accepted ? "combination" : "history",
          `${head}|${field}|${other.field}|${met.get(other.thing)}`,
        );
      }
    }
    if (accepted && things.length > 1) note("history", together);
  }

  /** Adds an accepted action to the past of the things that it names. */
  advance(move: Move, observation: Observation): void {
    const variant = this.#previous = this.variantOf(move);
    this.#times.set(variant, Math.min((this.#times.get(variant) ?? 0) + 1, MAX_COUNTED));
    const things = this.#thingsOf(move, observation);
    this.#depth = this.#depthOf(things);
    this.#company = [move.actor, ...things.map(({ thing }) => thing)];
    for (const { field, value } of slotsOf(move)) {
      if (typeof value === "number" && (value <= 0 || value === this.leaves.get(field)?.max)) {
        this.oddities++;
      }
    }
    for (const { field, thing } of things) this.touch(thing, field, move.actor, variant);
  }

  #depthOf(things: ReadonlyArray<{ thing: unknown }>): number {
    const depths = things.map(({ thing }) => (this.#things.get(thing)?.depth ?? -1) + 1);
    return Math.min(Math.max(0, ...depths), MAX_COUNTED);
  }

  /** Notes that the latest action named a thing, or made it. */
  touch(thing: unknown, field: string, actor: string | undefined, variant = this.#previous): void {
    const {
      last,
      uses = new Map<string, number>(),
      met = new Map<unknown, string>(),
      depth = this.#depth,
    } = this.#things.get(thing) ?? {};
    uses.set(field, Math.min((uses.get(field) ?? 0) + 1, MAX_COUNTED));
    for (const other of this.#company) {
      met.set(other, variant);
      this.#things.get(other)?.met.set(thing, variant);
    }
    this.#things.set(thing, { last: `${variant}:${field}`, before: last, actor, uses, met, depth });
  }

  knows(thing: unknown): boolean {
    return this.#things.has(thing);
  }
}
