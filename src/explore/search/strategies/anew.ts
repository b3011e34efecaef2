import type { Strategy } from "./strategy.ts";

/** Starts from nothing, so that the search is not held to its first beginnings. */
export const anew: Strategy = (_from, { dice, walk }) =>
  walk(async (one) => {
    await one.observer.sweep();
    await one.wander(dice.between(5, 30));
  });
