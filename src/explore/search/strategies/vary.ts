import { mapSlots, slotsOf } from "../../play/move.ts";
import { isName } from "../../values/memory.ts";
import { WEIGHTS } from "../../weights.ts";
import { withNumbers } from "./again.ts";
import { goOn, resume, someAction, type Strategy } from "./strategy.ts";

/** A smaller number is a count more often than an amount. */
const LEAST_AMOUNT = 10;

/**
 * Changes one value of one step, gives a thing an awkward name wherever it stands, or takes the
 * roundness out of all amounts.
 */
export const vary: Strategy = (from, { dice, walk, experience: { vocabulary } }) =>
  walk(async (one) => {
    const at = someAction(from, dice);
    const move = from[at];
    if (!move) return goOn(one);
    const kind = dice.among(WEIGHTS.vary);
    const name = kind === "name" && !from.some(({ operation }) =>
      vocabulary.hasGenerator(operation)
    ) &&
      dice.pick(slotsOf(move).filter(isName));
    if (name) {
      const odd = one.drafter.newName(name.field, true) ?? name.value;
      await one.follow(
        from.map((each) => mapSlots(each, ({ value }) => value === name.value ? odd : value)),
      );
    } else if (
      kind === "amounts" && from.flatMap(slotsOf).some(({ value }) =>
        typeof value === "number" && value >= LEAST_AMOUNT
      )
    ) {
      const uneven = (n: number) => n < LEAST_AMOUNT ? n : n + dice.between(1, LEAST_AMOUNT - 1);
      await resume(one, from.map((each) => withNumbers(one, each, uneven)));
    } else {
      await resume(one, from.slice(0, at));
      await one.follow([{ ...one.varied(move), id: move.id }, ...from.slice(at + 1)]);
    }
    await goOn(one);
  });
