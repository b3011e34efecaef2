import { copiesOf, isAction, mapSlots, Ref, slotsOf } from "../../play/move.ts";
import { isName } from "../../values/memory.ts";
import { WEIGHTS } from "../../weights.ts";
import { endOfAction, followMending, newNames } from "./again.ts";
import { goOn, resume, someAction, type Strategy } from "./strategy.ts";

const MOST_ROUNDS = 11;

/** Takes the last few steps many times, with new names, which reaches quotas and depths. */
export const repeat: Strategy = (from, { dice, walk }) =>
  walk(async (one) => {
    await resume(one, from.slice(0, endOfAction(from, someAction(from, dice))));
    const { way, memory } = one.trail;
    const starts = way.flatMap((move, at) => isAction(move) ? at : []);
    const start = starts.at(-dice.pick([1, 1, 1, 2, 2, 3])) ?? 0;
    const stretch = way.slice(start);
    const before = new Set(way.slice(0, start).flatMap(slotsOf).map(({ value }) => value));
    const { rename, chain } = WEIGHTS.repeat;
    const renamed = stretch.flatMap(slotsOf).filter((slot, at, all) =>
      isName(slot) && all.findIndex(({ value }) => value === slot.value) === at &&
      dice.chance(before.has(slot.value) ? 1 - rename : rename)
    );
    const chains = dice.chance(chain);
    const newest = (ref: Ref) =>
      chains && !stretch.some(({ id }) => id === ref.move) &&
        memory.bySource.get(ref.field)?.at(-1)?.ref || ref;
    for (let rounds = dice.between(2, MOST_ROUNDS); rounds > 0 && stretch.length > 0; rounds--) {
      const again = newNames(one, stretch, renamed).map((move) =>
        mapSlots(move, ({ value }) => value instanceof Ref ? newest(value) : value)
      );
      if (!await followMending(one, copiesOf(again))) break;
    }
    await goOn(one);
  });
