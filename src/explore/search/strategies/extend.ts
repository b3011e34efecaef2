import { resume, type Strategy } from "./strategy.ts";

/** Goes on from where a sequence ended. */
export const extend: Strategy = (from, { dice, walk }) =>
  walk(async (one) => {
    await resume(one, from);
    await one.wander(dice.between(4, 14));
  });
