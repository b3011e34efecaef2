import { mapSlots, slotsOf } from "../../play/move.ts";
import { isName } from "../../values/memory.ts";
import { WEIGHTS } from "../../weights.ts";
import { goOn, resume, someAction, type Strategy } from "./strategy.ts";

/** Changes one value of one step, or gives a thing an awkward name wherever it stands. */
export const vary: Strategy = (from, { dice, walk, experience: { vocabulary } }) =>
  walk(async (one) => {
    const at = someAction(from, dice);
    const move = from[at];
    if (!move) return goOn(one);
    const names = slotsOf(move).filter(isName);
    const name = dice.chance(WEIGHTS.renameThroughout) && !from.some(({ operation }) =>
      vocabulary.hasGenerator(operation)
    ) && dice.pick(names);
    if (name) {
      const odd = one.drafter.newName(name.field, true) ?? name.value;
      await one.follow(
        from.map((each) => mapSlots(each, ({ value }) => value === name.value ? odd : value)),
      );
    } else {
      await resume(one, from.slice(0, at));
      await one.follow([{ ...one.varied(move), id: move.id }, ...from.slice(at + 1)]);
    }
    await goOn(one);
  });
