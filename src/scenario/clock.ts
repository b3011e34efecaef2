// Taken at load, so that a test's fake timers cannot stop a deadline or bend a duration.
const { setTimeout: startTimer, clearTimeout: stopTimer } = globalThis;
const elapsed = performance.now.bind(performance);
const origin = Date.now() - elapsed();

// Deno spends about 20 ms on each spec file's first timer. Work that waits for no I/O is over
// within a few hundred microtasks, so a deadline lets those pass before it sets a timer.
const MICROTASKS_BEFORE_TIMER = 1000;

/** What {@linkcode within} gives for work that took too long. */
export const TIMED_OUT: unique symbol = Symbol("timed out");

/** Real, monotonic milliseconds since the epoch. */
export function now(): number {
  return origin + elapsed();
}

/** Calls `fn` after `ms` real milliseconds, unless the returned function is called first. */
export function after(ms: number, fn: () => void): () => void {
  const timer = startTimer(fn, ms);
  return () => stopTimer(timer);
}

/** Resolves after `ms` real milliseconds. */
export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => after(ms, resolve));
}

/** Settles as `work` does, or with `TIMED_OUT` once `ms` have passed since `start`. */
export function within<T>(
  work: Promise<T>,
  ms: number,
  start: number = now(),
): Promise<T | typeof TIMED_OUT> {
  return new Promise((resolve, reject) => {
    let settled = false;
    let cancel: (() => void) | undefined;
    const settle = <V>(deliver: (value: V) => void) => (value: V) => {
      settled = true;
      cancel?.();
      deliver(value);
    };
    work.then(settle(resolve), settle(reject));
    (async () => {
      for (let ticks = 0; !settled && ticks < MICROTASKS_BEFORE_TIMER; ticks++) await undefined;
      if (!settled) cancel = after(Math.max(0, start + ms - now()), () => resolve(TIMED_OUT));
    })();
  });
}
