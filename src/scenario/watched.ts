import { type CallSite, errorAt } from "./call-site.ts";

/** A promise that knows whether anyone has asked for its result. */
export type Watched<T> = Promise<T> & { asked?: boolean };

// `await`, `then` and `Promise.all` each read a promise's `constructor`, which shows that they
// were used on it. Answering `Promise` keeps them on the engine's fast path. Bun's `expect` looks
// for a `then` that is not the native one, and otherwise reads the promise unseen.
export const WATCHING: object = Object.create(Promise.prototype, {
  constructor: {
    get(this: Watched<unknown>) {
      this.asked = true;
      return Promise;
    },
  },
  then: {
    value(this: Watched<unknown>, ...handlers: Parameters<Promise<unknown>["then"]>) {
      return Promise.prototype.then.apply(this, handlers);
    },
  },
});

/** Makes a promise note, from now on, whether anyone asks for its result. */
export function watch<T>(promise: Promise<T>): Watched<T> {
  return Object.setPrototypeOf(promise, WATCHING);
}

/** Keeps a promise's failure from being an unhandled rejection: its owner will report it. */
export function muffle<T>(promise: Watched<T>): Watched<T> {
  const { asked } = promise;
  promise.catch(() => {});
  promise.asked = asked;
  return promise;
}

/** The error for a call whose promise was dropped. `label` is the call as the user wrote it. */
export function neverAwaitedError(label: string, site?: CallSite, more = ""): Error {
  return errorAt(site, `${label} was never awaited. Put "await" before it.${more}`);
}

/** The error for a call that came when its scenario was over. */
export function tooLateError(label: string, site?: CallSite): Error {
  return errorAt(site, `${label} ran after its scenario had ended. Add an await.`);
}
