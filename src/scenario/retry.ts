import type { Awaitable } from "../domain/protocol.ts";
import { aDuration, aFunction, between, checkOptions, checkValue } from "../text/options.ts";
import { count } from "../text/show.ts";
import { now, sleep, TIMED_OUT, within } from "./clock.ts";
import { withClues } from "./clues.ts";
import { withNote } from "./errors.ts";

/**
 * How {@linkcode eventually} waits.
 * @internal
 */
export interface EventuallyOptions {
  /** Milliseconds after which it gives up. The default is 5000. */
  readonly timeout?: number;
  /** Milliseconds between tries. The default is 50. */
  readonly interval?: number;
}

/** Calls `check` until it neither throws nor returns `false`, or until `abandoned` says so. */
export async function retry<T>(
  check: () => Awaitable<T>,
  options: EventuallyOptions,
  abandoned: () => boolean,
): Promise<T> {
  checkValue("eventually()", "the first argument", check, aFunction);
  checkOptions("eventually()", options, { timeout: aDuration, interval: between(0, 3_600_000) });
  const { timeout = 5000, interval = 50 } = options;
  const start = now();
  let last: unknown = new Error("The function given to eventually() did not return.");
  for (let tries = 1;; tries++) {
    try {
      const result = await within((async () => await check())(), timeout, start);
      if (result === false) throw new Error("The function given to eventually() returned false.");
      if (result !== TIMED_OUT) return result;
    } catch (error) {
      last = error;
    }
    const left = start + timeout - now();
    if (left < 1 || abandoned()) {
      const error = withNote(
        last,
        `eventually() gave up after ${timeout} ms and ${count(tries, "attempt")}.`,
      );
      throw withClues(error, { crash: "eventually() timed out" });
    }
    await sleep(Math.min(interval, left));
  }
}
