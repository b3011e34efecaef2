import { now } from "../../scenario/clock.ts";
import type { Dice } from "../values/dice.ts";
import type { Course, Track } from "./course.ts";
import { crashIn, differenceOf, type Ending, type Taken } from "./ending.ts";
import { type Profile, type Side, SIDES, type Timing, timingsFor } from "./timing.ts";

/** What is wrong with a pair. */
export interface Verdict {
  readonly kind: "race" | "crash" | "hang" | "nondeterministic";
  /** The two serial orders. */
  readonly orders: readonly Ending[];
  /** The run that went wrong: two at once or, where it is nondeterministic, one of those orders again. */
  readonly ending: Ending;
}

/** A pair has hung once it has taken this many times as long as its actions alone, and this many milliseconds more. */
export interface Patience {
  readonly factor: number;
  readonly ms: number;
}

const ORDERS: ReadonlyArray<readonly Side[]> = [[0, 1], [1, 0]];

/** A pair whose serial orders have been run, and by which any run of both at once is judged. */
export class Contest {
  readonly orders: Ending[] = [];
  readonly profiles: Profile[] = [];
  /** The endings of one action alone, and of neither. */
  readonly #partial = new Map<string, Ending>();

  private constructor(readonly track: Track, readonly course: Course, readonly copies: boolean) {}

  static async open(track: Track, course: Course, copies = false): Promise<Contest> {
    const contest = new Contest(track, course, copies);
    const runs = [];
    for (const order of ORDERS) {
      const { ending, heat } = await contest.#play({ kind: "serial", order });
      contest.orders.push(ending);
      runs.push(await Promise.all(heat.racers.map((racer) => racer.profile())));
    }
    for (const side of SIDES) {
      const [first, second] = [runs[side]![side]!, runs[1 - side]![side]!];
      // One that is refused unless it comes second does more when it does. A pause of the process is no silence.
      const longer = second.places.length > first.places.length ? second : first;
      contest.profiles.push({ ...longer, silence: Math.min(first.silence, second.silence) });
    }
    return contest;
  }

  /** A step that crashes, or an invariant that breaks, with no race at all. */
  get flaw(): Taken | undefined {
    return this.orders.map((ending) =>
      crashIn(ending) ?? ending.after.find(({ seen }) => seen.broken)
    ).find(Boolean);
  }

  /** Whether both actions can be sent, whichever is first. */
  get sendable(): boolean {
    return this.orders.every(({ pair }) => pair.every((one) => one!.seen.outcome !== "unsent"));
  }

  timings(dice: Dice): Timing[][] {
    return timingsFor(this.profiles, {
      alike: this.course.alike,
      remote: this.track.remote && !this.interleaved,
    }, dice);
  }

  get interleaved(): boolean {
    return this.profiles.some(({ places }) => places.length > 0);
  }

  /** Runs both at once, and says what is wrong with how that ends. */
  async race(timing: Timing, { factor, ms }: Patience): Promise<Verdict | undefined> {
    const { orders, profiles } = this;
    const patience = Math.round(ms + factor * (profiles[0]!.ms + profiles[1]!.ms));
    const { ending } = await this.#play(timing, Math.min(patience, this.track.rules.timeout / 2));
    if (ending.hungFor) return { kind: "hang", orders, ending };
    if (crashIn(ending)) return { kind: "crash", orders, ending };
    if (orders.some((order) => !differenceOf(order, ending))) return undefined;
    // An action that is refused, and leaves no trace, might never have been sent.
    const refused = SIDES.filter((side) => ending.pair[side]!.seen.outcome === "refused");
    for (
      const absent of refused.length === 2 ? [refused, [0], [1]] : refused.map((side) => [side])
    ) {
      const order = SIDES.filter((side) => !absent.includes(side));
      if (!this.#partial.has(`${order}`)) {
        this.#partial.set(`${order}`, (await this.#play({ kind: "serial", order })).ending);
      }
      if (!differenceOf(this.#partial.get(`${order}`)!, ending)) return undefined;
    }
    return { kind: "race", orders, ending };
  }

  /** Runs the serial orders again, and gives the first that differs from itself. */
  async unsteadiness(rounds: number, deadline: number): Promise<Verdict | undefined> {
    const { orders } = this;
    for (let n = 0; n < rounds && (n < 2 || now() < deadline); n++) {
      for (const order of orders) {
        const { ending } = await this.#play(order.timing);
        if (differenceOf(order, ending)) return { kind: "nondeterministic", orders, ending };
      }
    }
  }

  #play(timing: Timing, patience = 0): ReturnType<Course["play"]> {
    const { course, profiles, copies, orders } = this;
    return course.play({ timing, profiles, patience, copies }, orders[0]);
  }
}
