import { copiesOf } from "../../play/move.ts";
import { goOn, resume, someAction, type Strategy } from "./strategy.ts";

/** Goes on with the end of a scenario or of another sequence. Its names are mostly this one's too. */
export const splice: Strategy = (from, { dice, walk, experience: { corpus } }) =>
  walk(async (one) => {
    const other = dice.pick([dice.pick(corpus.lessons), undefined]) ?? corpus.pick(dice);
    await resume(one, from);
    await one.follow(copiesOf(other.slice(dice.pick([0, someAction(other, dice)]))));
    await goOn(one);
  });
