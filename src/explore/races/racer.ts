import { nextTurn, now, sleep } from "../../scenario/clock.ts";
import type { Place, Profile, Span } from "./timing.ts";

/** An action counts as waiting for the other once it has been silent this many times as long as when alone. */
const PATIENCE = 3;
const LEAST_TURNS = 4;
/** A request that is on its way is no silence, but may never arrive. */
const LONGEST_JOURNEY_MS = 500;
const UNSEEN_JOURNEY_MS = 100;

/** One of two actions that run at once, which can be held at the places that it passes. */
export class Racer {
  readonly places: Place[] = [];
  /** Its requests that have left, and that have arrived. */
  departures = 0;
  arrivals = 0;
  span: Promise<Span> | undefined;
  ended = false;
  #done: Promise<void> | undefined;
  #allowed = Infinity;
  readonly #held: Array<() => void> = [];
  #start = 0;
  #lastSign = 0;
  #silence = 0;

  constructor(readonly act: () => Promise<unknown>) {}

  /** Starts it, unless it has been started, and gives its end. */
  run(): Promise<void> {
    if (this.#done) return this.#done;
    this.#start = this.#lastSign = now();
    return this.#done = this.act().then(() => {
      this.stir();
      this.ended = true;
      this.allow(Infinity);
    });
  }

  /** Notes a sign of life. */
  stir(): void {
    const time = now();
    this.#silence = Math.max(this.#silence, time - this.#lastSign);
    this.#lastSign = time;
  }

  /** It has come to a place, and has to wait for what this gives. */
  reach(place: Place): Promise<void> | undefined {
    this.stir();
    this.places.push(place);
    if (this.#allowed <= 0) return new Promise((resolve) => this.#held.push(resolve));
    this.#allowed--;
  }

  /** Lets it pass so many more places. */
  allow(places: number): void {
    if (this.#held.length > 0) this.#lastSign = now();
    const freed = this.#held.splice(0, places);
    this.#allowed = places - freed.length;
    for (const free of freed) free();
  }

  /**
   * Lets it pass so many places. It says whether it got there, or to its end, and is not waiting for
   * something. With `unseen`, it sends requests that do not say when they leave and arrive.
   */
  async advance(places: number, alone: Profile, unseen: boolean): Promise<boolean> {
    this.allow(places);
    this.run();
    for (let turns = 0, sign = this.#lastSign; !this.ended && this.#held.length === 0; turns++) {
      if (sign !== this.#lastSign) [turns, sign] = [0, this.#lastSign];
      const limit = this.departures > this.arrivals
        ? LONGEST_JOURNEY_MS
        : Math.max(PATIENCE * alone.silence, unseen ? UNSEEN_JOURNEY_MS : 0);
      const silent = now() - sign;
      if (turns >= LEAST_TURNS && silent > limit) return false;
      await (silent > 5 ? sleep(1) : nextTurn());
    }
    return true;
  }

  /** What it did, once it has ended. */
  async profile(): Promise<Profile> {
    const { places, arrivals: requests } = this;
    return {
      places,
      requests,
      span: await this.span!,
      ms: this.#lastSign - this.#start,
      silence: this.#silence,
    };
  }
}
