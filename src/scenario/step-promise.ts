import { type Watched, WATCHING } from "./watched.ts";

/** What knows the step behind a promise. */
export interface Expecting {
  expectRefusal(promise: Promise<unknown>, expected: unknown): Promise<void>;
}

const OWNER = Symbol("owner");

type Owned = Watched<unknown> & { [OWNER]?: Expecting };

const STEP = Object.create(WATCHING, {
  refused: {
    value(this: Owned, expected?: unknown): Promise<unknown> {
      return this[OWNER]?.expectRefusal(this, expected) ?? this;
    },
  },
});

/** Gives a step's promise its `refused()`. One with no owner is of a call that could not be made. */
export function stepPromise(promise: Owned, owner?: Expecting): Watched<unknown> {
  promise[OWNER] = owner;
  return Object.setPrototypeOf(promise, STEP);
}
