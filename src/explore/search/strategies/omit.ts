import { endOfAction } from "./again.ts";
import { goOn, resume, someAction, type Strategy } from "./strategy.ts";

/** Leaves a step out, or puts it off until the end. */
export const omit: Strategy = (from, { dice, walk }) =>
  walk(async (one) => {
    const at = someAction(from.slice(0, -1), dice);
    const next = endOfAction(from, at);
    await resume(one, from.slice(0, at));
    await one.follow([...from.slice(next), ...dice.pick([[], from.slice(at, next)])]);
    await goOn(one);
  });
