import { nextTurn, now, sleep } from "../../scenario/clock.ts";
import type { Dice } from "../values/dice.ts";

/** One of the two actions of a pair. */
export type Side = 0 | 1;

export const SIDES: readonly Side[] = [0, 1];

export function otherSide(side: Side): Side {
  return side === 0 ? 1 : 0;
}

/** A while, in the finest unit that suits it: microtasks, turns of the event loop, or milliseconds. */
export interface Span {
  readonly unit: "tick" | "turn" | "ms";
  readonly amount: number;
}

export const NO_LAG: Span = { unit: "tick", amount: 0 };

/** How a pair is run. */
export type Timing =
  /** These of the two, each to its end. */
  | { readonly kind: "serial"; readonly order: readonly Side[] }
  /** Both from the start line, the second after a lag. */
  | { readonly kind: "stagger"; readonly first: Side; readonly lag: Span }
  /** In turns, each past so many places. Then the one whose turn it is runs on, and then the other. */
  | { readonly kind: "schedule"; readonly first: Side; readonly turns: readonly number[] };

/** Where an action can be paused: before a store's call, which looks like one that writes or not, or after one. */
export type Place = "write" | "read" | "after";

/** What an action does when nothing is in its way. */
export interface Profile {
  readonly places: readonly Place[];
  /** How many requests it sends to an application that Aver serves. The last is its start line. */
  readonly requests: number;
  /** From its start line to its end. */
  readonly span: Span;
  /** Its whole time, and the longest for which it gave no sign of life. */
  readonly ms: number;
  readonly silence: number;
}

const MOST_TICKS = 600;
const MOST_TURNS = 40;

/** How long some work takes. */
export async function spanOf(work: Promise<unknown>): Promise<Span> {
  const start = now();
  let over = false;
  const ending = work.catch(() => {}).then(() => over = true);
  for (let amount = 0; amount < MOST_TICKS; amount++) {
    if (over) return { unit: "tick", amount };
    await undefined;
  }
  for (let amount = 0; amount < MOST_TURNS; amount++) {
    if (over) return { unit: "turn", amount };
    await nextTurn();
  }
  await ending;
  return { unit: "ms", amount: now() - start };
}

/** Lets some turns or milliseconds pass. Timers are too coarse for the last of it. */
export async function pass({ unit, amount }: Span): Promise<void> {
  if (unit !== "ms") {
    for (let n = 0; n < amount; n++) await nextTurn();
    return;
  }
  const end = now() + amount;
  while (now() < end) await (end - now() > 3 ? sleep(end - now() - 2) : nextTurn());
}

/** Shares of a whole, each as far from those before it as may be: 1/2, 1/4, 3/4, 1/8 … */
function spread(count: number): number[] {
  return Array.from(
    { length: count },
    (_, n) => [...(n + 1).toString(2)].reduce((share, bit) => (share + Number(bit)) / 2, 0),
  );
}

/** The items in that order, so that any first few are a fair sample. */
function spreadOut<T>(items: readonly T[]): T[] {
  return [
    ...new Set([
      ...spread(2 * items.length).map((share) => items[Math.floor(share * items.length)]!),
      ...items,
    ]),
  ];
}

/** The first of each list, then the second of each, and so on. */
function inTurn<T>(lists: ReadonlyArray<readonly T[]>): T[] {
  const longest = Math.max(0, ...lists.map(({ length }) => length));
  return Array.from({ length: longest }, (_, at) => lists.flatMap((list) => list.slice(at, at + 1)))
    .flat();
}

const LAGS = 15;
const LIKELY_BY_CHANCE = 6;
const MOST_PLACES = 40;
const DOUBLE_SWITCHES = 12;
/** How often lags are gone through where the system is elsewhere, and so timing is chance. */
const REPEATS = 4;

/** What is known of a pair beside its profiles. */
export interface Setting {
  /** Whether both actions are the same, so that it does not matter which is first. */
  readonly alike: boolean;
  readonly remote: boolean;
}

/** The ways to run a pair at once: the likeliest to show a race, the likely, and the rest. */
export function timingsFor(
  profiles: readonly Profile[],
  { alike, remote }: Setting,
  dice: Dice,
): Timing[][] {
  const firsts = alike ? SIDES.slice(0, 1) : SIDES;
  const together = firsts.map((first): Timing => ({
    kind: "stagger",
    first,
    lag: NO_LAG,
  }));
  const lagging = inTurn(firsts.map((first) => {
    const { unit, amount: whole } = profiles[first]!.span;
    const amounts = spread(LAGS).map((share) =>
      unit === "ms" ? share * whole : Math.ceil(share * whole)
    );
    return [...new Set(amounts)].filter((amount) => amount > 0)
      .map((amount): Timing => ({ kind: "stagger", first, lag: { unit, amount } }));
  }));
  if (remote) {
    const round = lagging.flatMap((timing, at) =>
      at % 2 === 0 ? [together[at / 2 % firsts.length]!, timing] : [timing]
    );
    const all = Array.from({ length: REPEATS }, () => [...together, ...round]).flat();
    return [all.splice(0, LIKELY_BY_CHANCE), all.splice(0, 2 * LIKELY_BY_CHANCE), all];
  }

  const pausing = (suits: (at: number, places: Profile["places"]) => boolean) =>
    inTurn(firsts.map((first) => {
      const { places } = profiles[first]!;
      return spreadOut([...places.keys()].filter((at) => suits(at, places))).slice(0, MOST_PLACES)
        .map((at): Timing => ({ kind: "schedule", first, turns: [at] }));
    }));
  // Most races have one action write what it decided before the other ran. To pause after one call
  // is mostly the same as to pause before the next.
  const tierOf = (at: number, places: Profile["places"]) =>
    at === places.findIndex((place, n) => n > 0 && place === "write")
      ? 0
      : (places[at] === "after" ? places[at + 1] === "after" : at > 0)
      ? 1
      : 2;
  const [best, telling, rest] = [0, 1, 2].map((tier) =>
    pausing((at, places) => tierOf(at, places) === tier)
  ) as [Timing[], Timing[], Timing[]];
  const somePlace = (side: Side) => dice.between(1, profiles[side]!.places.length - 1);
  const doubles = new Map<string, Timing>();
  for (let n = 0; n < DOUBLE_SWITCHES && profiles.every(({ places }) => places.length > 1); n++) {
    const first = dice.pick(firsts);
    const turns = [somePlace(first), somePlace(otherSide(first))];
    doubles.set(`${first} ${turns}`, { kind: "schedule", first, turns });
  }
  const paused = telling.length + best.length > 0;
  const early = paused ? telling : lagging.splice(0, 3 * firsts.length);
  // A store's method may have a race inside it, which only a lag can find.
  return [
    [...best.length > 0 ? best : early.splice(0, firsts.length), together[0]!],
    early,
    [...together.slice(1), ...inTurn([rest, [...doubles.values()], lagging])],
  ];
}
