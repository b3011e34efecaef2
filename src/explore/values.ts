import { wellFormed } from "../text/escape.ts";
import type { Dice } from "./dice.ts";
import type { Experience } from "./experience.ts";
import type { Stock } from "./fresh.ts";
import { Pool, type Sourced } from "./pool.ts";

/** A value that was chosen for a field. */
export interface Choice extends Sourced {
  readonly field: string;
  /** Whether it is one of a few, which makes a variant of the operation and names no thing. */
  readonly closed?: boolean;
  /** Where others like it are to be had, unless it is one of a few or the user gave it. */
  readonly stock?: Stock;
}

/** The field that needs a value. */
export interface Need {
  /** Its operation and path, such as `transfer.from`. */
  readonly field: string;
  readonly stock: Stock;
  /** Values to prefer: those of one earlier step, which belong together. */
  readonly focus: readonly Sourced[];
  /** What the payload's other fields have got so far. */
  readonly chosen: readonly Choice[];
}

const MAX_SWEEPS = 6;

/** One sequence's way of choosing among the values that it has met, and new ones. */
export class Values {
  readonly pool: Pool = new Pool();
  readonly #used = new Map<string, Sourced[]>();
  readonly #habits = new Map<string, "same" | "other" | "any">();
  // Each sequence has a temper of its own. Odd values find shallow faults, and hide deep ones.
  readonly #oddness: number;
  readonly #freshness: number;

  constructor(readonly dice: Dice, readonly experience: Experience) {
    this.#oddness = dice.pick([0, 0.1, 0.3, 0.7]);
    this.#freshness = dice.pick([0.3, 1, 3]);
  }

  /** Notes the values of an accepted action. */
  noteAccepted(choices: readonly Choice[]): void {
    for (const choice of choices) {
      const { field, value } = choice;
      this.pool.noteSent(field, choice, choice.closed);
      if (choice.closed) continue;
      const odd = choice.stock?.odd.indexOf(value) ?? -1;
      if (odd >= 0) this.experience.withSource(field, `odd ${odd}`).accepted++;

      const used = this.#used.get(field) ?? [];
      this.#used.set(field, [...used, choice]);
      if (typeof value !== "number") continue;
      const { highest } = this.experience;
      highest.set(field, Math.max(highest.get(field) ?? 0, this.#sumOf(field)));
    }
  }

  /** Chooses a field's value. */
  choose(need: Need): Choice {
    const { field, stock } = need;
    if (stock.closed) {
      // Of a few, those that are rarely accepted are the ones that lead somewhere new.
      const value = this.dice.weighted(
        stock.plain,
        (one) => 1 / Math.sqrt(this.experience.withSource(field, String(one)).accepted + 5),
      );
      return { field, source: String(value), value, closed: true };
    }
    for (let tries = 0; tries < 4; tries++) {
      const { source, value, ref } = this.#propose(need);
      if (source === "new" || stock.admits(value)) return { field, source, value, ref, stock };
    }
    return { field, stock, ...this.#fresh(need) };
  }

  /** A value in place of an earlier choice, of the kind that suits its field, and not yet `taken`. */
  another(like: Choice, taken: readonly unknown[]): Choice {
    const { field, stock } = like;
    if (!stock) return like;
    const isUnused = (value: unknown) => !taken.includes(value) && stock.admits(value);
    const sources = this.#sourcesFor(field, stock).filter((source) => source !== field);
    const suits = this.#suitability(field, [...sources, "new"]);
    const source = like.source === "new"
      ? like.source
      : sources.reduce((a, b) => suits(b) > suits(a) ? b : a, "new");
    const known = this.pool.live(source).find(({ value }) => isUnused(value));
    return {
      field,
      stock,
      source,
      value: [...stock.plain, ...stock.any].find(isUnused) ?? like.value,
      ...known,
    };
  }

  /** How well a source suits a field, where 1 is as well as the best one. */
  #suitability(field: string, sources: readonly string[]): (source: string) => number {
    const score = (source: string) =>
      this.experience.withSource(field, source).rate ** 2 *
      (nameOf(source) === nameOf(field) ? 1 : 0.5);
    const best = Math.max(...sources.map(score));
    return (source) => score(source) / best;
  }

  /** The sources that have values for a field. */
  #sourcesFor(field: string, { plain: [example] }: Stock): string[] {
    return this.pool.sourcesLike(example).filter((source) => this.#mayFeed(source, field));
  }

  /** A private id goes only where an id is needed. As a title, it would come back as a difference. */
  #mayFeed(source: string, field: string): boolean {
    if (!this.pool.isPrivate(source) || nameOf(source) === nameOf(field)) return true;
    const { tried, accepted } = this.experience.withSource(field, "new");
    return tried >= 5 && accepted === 0;
  }

  #propose(need: Need): Sourced {
    const { dice, experience } = this;
    const { field, stock, focus, chosen } = need;
    const kind = typeof stock.plain[0];
    const odd = dice.chance(0.3 * experience.withSource(field, "new").rate) && this.#nextOdd(need);
    if (odd) return odd;
    const sources = this.#sourcesFor(field, stock);
    if (sources.length === 0) {
      return kind === "number" && dice.chance(0.2) ? this.#edge(field, 1) : this.#fresh(need);
    }

    if (kind === "number" && experience.mentionedBy(field).length > 0 && dice.chance(0.25)) {
      return this.#edge(field, dice.pick(experience.mentionedBy(field)));
    }
    const twin = chosen.find(({ value, closed }) =>
      !closed && typeof value === typeof stock.plain[0]
    );
    if (twin && dice.chance(0.08) && this.#mayFeed(twin.source, field)) {
      return { ...twin, source: this.pool.isPrivate(twin.source) ? twin.source : "twin" };
    }
    const suits = this.#suitability(field, sources);
    const rateOf = (source: string) => experience.withSource(field, source).rate ** 2;
    const [reuseRate, freshRate] = [Math.max(...sources.map(rateOf)), rateOf("new")];
    const top = Math.max(reuseRate, freshRate);
    const [reuse, fresh] = [
      reuseRate / top + 0.05,
      freshRate / top * this.#freshness * (kind === "number" ? 1.5 : 1) + 0.03,
    ];

    const near = focus.filter(({ source, value }) =>
      typeof value === typeof stock.plain[0] && !chosen.some((other) => other.value === value) &&
      suits(source) > 0.3 && this.#mayFeed(source, field)
    );
    if (near.length > 0 && dice.chance(0.9 * reuse / (reuse + fresh / 3))) {
      return dice.weighted(near, ({ source }) => suits(source) ** 2);
    }
    const used = this.#used.get(field) ?? [];
    const habit = this.#habits.get(field) ?? dice.pick(["same", "other", "any", "any"] as const);
    this.#habits.set(field, habit);
    const last = used.at(-1);
    if (habit === "same" && last && dice.chance(0.8 * reuse)) return { ...last, source: field };
    if (dice.chance(fresh / (fresh + reuse))) {
      return kind === "number" && dice.chance(0.15) ? this.#edge(field, 1) : this.#fresh(need);
    }

    const source = dice.weighted(sources, (one) => suits(one) + 0.01);
    const all = dice.chance(0.85) ? this.pool.live(source) : this.pool.all(source);
    const unused = habit === "other"
      ? all.filter(({ value }) => !used.some((one) => one.value === value))
      : [];
    const known = unused.length > 0
      ? dice.pick(unused)
      : dice.chance(0.4)
      ? all.at(-1)!
      : dice.pick(all);
    if (typeof known.value === "number" && dice.chance(0.3 * freshRate / top + 0.05)) {
      return this.#edge(field, known.value);
    }
    if (typeof known.value !== "string" || known.ref || !dice.chance(this.#oddness / 3)) {
      return known;
    }
    const text = known.value;
    return {
      source: "near",
      value: dice.pick([
        text.toUpperCase(),
        text.toLowerCase(),
        ` ${text}`,
        `${text} `,
        `${text}x`,
        text.normalize("NFD"),
        encodeURIComponent(wellFormed(text)),
      ]),
    };
  }

  /**
   * Odd values go in turn and not by chance, so that a field meets every one. A step may be refused
   * for another reason, such as a missing login, so each goes until it has been accepted twice.
   */
  #nextOdd({ field, stock }: Need): Sourced | undefined {
    const turn = this.experience.withSource(field, "odd");
    while (turn.tried < MAX_SWEEPS * stock.odd.length) {
      const at = turn.tried++ % stock.odd.length;
      if (this.experience.withSource(field, `odd ${at}`).accepted < 2) {
        return { source: "new", value: stock.odd[at] };
      }
    }
  }

  #fresh({ field, stock }: Need): Sourced {
    const { dice } = this;
    const isNumber = typeof stock.plain[0] === "number";
    if (dice.chance(this.#oddness + (isNumber ? 0.15 : 0))) {
      return {
        source: "new",
        value: dice.pick(dice.chance(isNumber ? 0.3 : 0.7) ? stock.odd : stock.any),
      };
    }
    const used = this.#used.get(field) ?? [];
    if (isNumber || dice.chance(0.3)) return { source: "new", value: dice.pick(stock.plain) };
    const unused = (values: readonly unknown[]) =>
      values.find((value) => !used.some((one) => one.value === value));
    return { source: "new", value: unused(stock.plain) ?? unused(stock.any) ?? stock.plain[0] };
  }

  /** A number beside a known one, or one that takes the field's sum to a limit or just past it. */
  #edge(field: string, known: number): Sourced {
    const { dice } = this;
    const most = this.experience.highest.get(field) ?? 1;
    const limit = dice.pick([
      known,
      known,
      known,
      most,
      Math.min(1e5, most + 2 ** dice.between(0, 6)),
    ]);
    return {
      source: "near",
      value: limit - (dice.chance(0.5) ? this.#sumOf(field) : 0) + dice.pick([0, 0, 1, 1, -1]),
    };
  }

  #sumOf(field: string): number {
    return (this.#used.get(field) ?? []).reduce((sum, { value }) => sum + Number(value), 0);
  }
}

function nameOf(source: string): string {
  return source.slice(source.lastIndexOf(".") + 1);
}
