import { goOn, resume, someAction, type Strategy } from "./strategy.ts";

const TRIES = 6;

/**
 * Slips steps in before others, about the same things: a missing check shows where something comes
 * between.
 */
export const insert: Strategy = (from, { dice, walk }) =>
  walk(async (one) => {
    const at = someAction(from, dice);
    await resume(one, from.slice(0, at));
    const things = from.slice(at).flatMap((move) => one.trail.valuesOf(move));
    for (let left = dice.pick([1, 1, 2]), tries = 0; left > 0 && tries < TRIES; tries++) {
      left -= await one.wander(1, things);
    }
    await one.follow(from.slice(at));
    await goOn(one);
  });
