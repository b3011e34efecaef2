// Taken at load, so that a test's fake timers cannot stop a deadline or bend a duration.
const realSetTimeout = keepGlobal("setTimeout");
const realClearTimeout = keepGlobal("clearTimeout");
const realSetImmediate = keepGlobal("setImmediate");
const elapsed = performance.now.bind(performance);

// Bun fakes its clocks from within, even those that were taken earlier. It leaves a file's date alone.
const ON_BUN = "Bun" in globalThis;

/** The real time in whole milliseconds, as other libraries read it. */
export const wallClock: () => number = ON_BUN ? () => new File([], "").lastModified : Date.now;

const origin = wallClock() - elapsed();

// Deno loads its timers on first use, at about 20 ms for each spec file. Work that waits for no
// I/O is over within a few hundred microtasks, so there a deadline lets those pass first.
const MICROTASKS_BEFORE_TIMER = "Deno" in globalThis ? 1000 : 0;

const SETTLED = Promise.resolve();

/** Keeps a global as it is now, without setting off a getter that would load it. */
function keepGlobal<Name extends keyof typeof globalThis>(
  name: Name,
): () => typeof globalThis[Name] {
  const getter = Object.getOwnPropertyDescriptor(globalThis, name)?.get;
  const value = getter ? undefined : globalThis[name];
  return () => value ?? getter!.call(globalThis);
}

/** What {@linkcode within} gives for work that took too long. */
export const TIMED_OUT: unique symbol = Symbol("timed out");

/** Real, monotonic milliseconds since the epoch. */
export function now(): number {
  // Bun's fake timers replace the global, which is the cheapest sign that they are on.
  return ON_BUN && globalThis.setTimeout !== realSetTimeout() ? wallClock() : origin + elapsed();
}

/** Calls `fn` after `ms` real milliseconds, unless the returned function is called first. */
export function after(ms: number, fn: () => void): () => void {
  const timer = realSetTimeout()(fn, ms);
  return () => realClearTimeout()(timer);
}

/** Resolves after `ms` real milliseconds. */
export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => after(ms, resolve));
}

/** Resolves on the next turn of the event loop. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => realSetImmediate()(resolve));
}

/** Settles as `work` does, or with `TIMED_OUT` once `ms` have passed since `start`. */
export function within<T>(
  work: Promise<T>,
  ms: number,
  start: number = now(),
): Promise<T | typeof TIMED_OUT> {
  return new Promise((resolve, reject) => {
    let settled = false;
    let ticks = MICROTASKS_BEFORE_TIMER;
    let cancel: (() => void) | undefined;
    const arm = () => {
      if (settled) return;
      if (ticks-- > 0) SETTLED.then(arm);
      else cancel = after(Math.max(0, start + ms - now()), () => resolve(TIMED_OUT));
    };
    const disarm = () => {
      cancel?.();
      settled = true;
    };
    work.then((value) => (disarm(), resolve(value)), (error) => (disarm(), reject(error)));
    arm();
  });
}
