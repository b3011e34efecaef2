import { AsyncLocalStorage } from "node:async_hooks";
import { racing, type Referee, type StoreCall } from "../../host/referee.ts";
import { nextTurn, TIMED_OUT, within } from "../../scenario/clock.ts";
import { snapshot } from "../../scenario/snapshot.ts";
import { Racer } from "./racer.ts";
import {
  NO_LAG,
  otherSide,
  pass,
  type Profile,
  type Side,
  SIDES,
  spanOf,
  type Timing,
} from "./timing.ts";

/** A line of a schedule: a store's call, or an action that is found to be waiting. */
export interface Turn {
  readonly side: Side;
  readonly call?: { readonly name: string; readonly args: unknown };
  result?: unknown;
}

/** What one search learns of the stores that it meets. */
export class Stores {
  /** Whether each method that is not written as `async` has always given a promise. */
  readonly promising: Map<string, boolean> = new Map();
  /** Whether a call has shown whose it is. Behind a server that is not Aver's, none does. */
  attributed = false;
}

/** How one run of a pair goes. */
export interface Terms {
  readonly timing: Timing;
  /** What each does alone, which a serial run is there to find out. */
  readonly profiles: readonly Profile[];
  /** The milliseconds after which the pair counts as never ending. */
  readonly patience: number;
  /** Whether to keep copies of calls and results, as a report needs. */
  readonly copies: boolean;
}

const owner = new AsyncLocalStorage<Racer>();

/** An action that polls for a lock would pass places for ever. It is held after this many more than it has alone. */
const SPARE_PLACES = 30;
const LEAST_WAIT_AT_THE_LINE_MS = 100;

/** A guess, which only decides what is tried first. It is held against a call's name and the start of its SQL. */
const WRITES =
  /put|set\b|save|store|write|insert|update|upsert|replace|create|add|append|push|incr|del|remove|commit|run\b/i;

function signal(): { promise: Promise<void>; resolve: () => void } {
  let resolve!: () => void;
  return { promise: new Promise((given) => resolve = given), resolve };
}

/** One run of a pair. */
export class Heat implements Referee {
  readonly racers: readonly Racer[];
  readonly log: Turn[] = [];
  #turn: Side = 0;
  readonly #atTheLine = SIDES.map(signal);
  #gun: Promise<unknown> | undefined;

  /** The actions never reject. */
  constructor(
    actions: ReadonlyArray<() => Promise<unknown>>,
    readonly terms: Terms,
    readonly stores: Stores,
  ) {
    this.racers = SIDES.map((side) =>
      new Racer(() =>
        owner.run(this.racers[side]!, () => this.#cross(side, 0, actions[side]!))
          .finally(this.#atTheLine[side]!.resolve)
      )
    );
  }

  /** Runs the pair, and says whether it ended. */
  async run(): Promise<boolean> {
    const { timing, patience } = this.terms;
    racing.referee = this;
    try {
      if (timing.kind === "serial") {
        for (const side of timing.order) await this.racers[this.#turn = side]!.run();
        return true;
      }
      if (timing.kind === "schedule") await this.#takeTurns(timing.first, timing.turns);
      for (const racer of this.racers) racer.allow(Infinity);
      const both = Promise.all(
        [timing.first, otherSide(timing.first)].map((side) => this.racers[side]!.run()),
      );
      return await within(both, patience) !== TIMED_OUT;
    } finally {
      racing.referee = undefined;
      await nextTurn();
    }
  }

  async #takeTurns(first: Side, turns: readonly number[]): Promise<void> {
    let side = first;
    for (const places of [...turns, undefined]) {
      const alone = this.terms.profiles[side]!;
      const racer = this.racers[this.#turn = side]!;
      if (
        !await racer.advance(
          places ?? 2 * alone.places.length + SPARE_PLACES,
          alone,
          !this.stores.attributed,
        )
      ) {
        this.log.push({ side });
      }
      side = otherSide(side);
    }
    this.#turn = side;
  }

  /** Does an action's work from its start, or from one of its requests. One of those is its start line. */
  #cross<T>(side: Side, requests: number, work: () => Promise<T>): Promise<T> {
    const { timing, profiles } = this.terms;
    if (timing.kind === "serial") {
      const working = work();
      this.racers[side]!.span = spanOf(working);
      return working;
    }
    if (timing.kind === "schedule" || requests !== profiles[side]!.requests) return work();
    this.#atTheLine[side]!.resolve();
    // The other may be unable to come, as where a client has a lock of its own.
    this.#gun ??= within(
      Promise.all(this.#atTheLine.map(({ promise }) => promise)),
      LEAST_WAIT_AT_THE_LINE_MS + 2 * profiles[otherSide(side)]!.ms,
    );
    const { unit, amount } = side === timing.first ? NO_LAG : timing.lag;
    return this.#gun.then(async () => {
      // Microtasks are counted here, since a call would add some, and a window may be two wide.
      if (unit !== "tick") await pass(timing.lag);
      for (let n = 0; unit === "tick" && n < amount; n++) await undefined;
      return work();
    });
  }

  #caller(): Racer | undefined {
    const racer = owner.getStore();
    return racer && this.racers.includes(racer) ? racer : undefined;
  }

  depart(): string | undefined {
    const racer = this.#caller();
    if (!racer) return undefined;
    racer.stir();
    racer.departures++;
    return String(this.racers.indexOf(racer));
  }

  arrive<T>(ticket: string, serve: () => Promise<T>): Promise<T> {
    const side = ticket === "0" ? 0 : 1;
    const racer = this.racers[side]!;
    racer.stir();
    return owner.run(racer, () => this.#cross(side, ++racer.arrivals, serve)).finally(() =>
      racer.stir()
    );
  }

  call({ name, args, isAsync, run }: StoreCall): unknown {
    const { stores, terms: { copies, timing } } = this;
    const known = this.#caller();
    stores.attributed ||= known !== undefined;
    const racer = stores.attributed ? known : this.racers[this.#turn];
    if (!racer || racer.ended) return run();
    const make = () => {
      const turn: Turn = {
        side: this.racers.indexOf(racer) as Side,
        call: { name, args: copies ? snapshot(args) : [] },
      };
      const at = this.log.length;
      const result = run();
      // A promise with more to it, as a query builder is, has to reach its caller as it is.
      const plain = result instanceof Promise &&
        Object.getPrototypeOf(result) === Promise.prototype &&
        Object.keys(result).length === 0;
      stores.promising.set(name, plain && stores.promising.get(name) !== false);
      if (!plain) return result;
      if (stores.attributed || timing.kind !== "stagger") this.log.splice(at, 0, turn);
      return result.then((value) => {
        if (copies) turn.result = snapshot(value);
        return racer.reach("after")?.then(() => value) ?? value;
      });
    };
    const held = isAsync || stores.promising.get(name)
      ? racer.reach(
        WRITES.test(`${name} ${typeof args[0] === "string" ? args[0].slice(0, 20) : ""}`)
          ? "write"
          : "read",
      )
      : undefined;
    return held ? held.then(make) : make();
  }
}
