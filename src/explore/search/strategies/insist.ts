import { copiesOf, isAction } from "../../play/move.ts";
import { goOn, resume, type Strategy } from "./strategy.ts";

const ROUNDS = 14;

/**
 * Takes the last step again after each of some others about the same things, until it is refused.
 * What let it through may have been remembered for too long.
 */
export const insist: Strategy = (from, { walk }) =>
  walk(async (one) => {
    await resume(one, from);
    const last = one.trail.way.findLast(isAction);
    const again = () => one.act(copiesOf([last!])[0]!);
    if (last && await again()) {
      const things = one.trail.valuesOf(last);
      for (let n = 0; n < ROUNDS; n++) if (await one.wander(1, things) && !await again()) break;
    }
    await goOn(one);
  });
