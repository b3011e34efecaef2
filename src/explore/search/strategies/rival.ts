import { copiesOf, groupsOf, isAction, slotsOf } from "../../play/move.ts";
import { isName } from "../../values/memory.ts";
import { WEIGHTS } from "../../weights.ts";
import { thingsOf } from "../prune.ts";
import { followMending, newNames, withNumbers } from "./again.ts";
import { goOn, resume, type Strategy } from "./strategy.ts";

/**
 * Does all that one person or thing of the last step did for others too, as more customers would.
 * They may overtake the first, which shows what was checked too early.
 */
export const rival: Strategy = (whole, { dice, walk, experience: { actors } }) =>
  walk(async (one) => {
    const groups = groupsOf(whole).slice(0, dice.pick([undefined, undefined, -1]));
    const from = groups.flat();
    const last = from.findLastIndex(isAction);
    const subjects = last >= 0 ? thingsOf(from[last]!) : [];
    const about = (subject: unknown) =>
      groups.filter((group) =>
        thingsOf(group[0]!).includes(subject) || group.some(({ id }) => id === subject)
      );
    const subject = subjects.length > 0
      ? dice.weighted(subjects, (one) => about(one).length ** 2)
      : undefined;
    const held = subject !== undefined && dice.chance(WEIGHTS.rival.overtake)
      ? from.slice(last)
      : [];
    const stretch = about(subject).flat();
    const scarce = dice.chance(WEIGHTS.rival.scarce) &&
      dice.pick(
        from.filter((move) =>
          !stretch.includes(move) && slotsOf(move).some(({ value }) => typeof value === "number")
        ),
      );
    await resume(
      one,
      from.slice(0, from.length - held.length).map((move) =>
        move === scarce ? withNumbers(one, move, () => 1) : move
      ),
    );
    const shared = new Set(
      from.filter((move) => isAction(move) && !stretch.includes(move)).flatMap(thingsOf),
    );
    const own = stretch.flatMap(slotsOf).filter((slot) =>
      isName(slot) && !shared.has(slot.value) &&
      !one.experience.vocabulary.leaves.get(slot.field)?.values
    );
    for (let rounds = dice.pick([1, 1, 1, 2, 4]); rounds > 0 && stretch.length > 0; rounds--) {
      const other = dice.pick(actors);
      const again = newNames(one, stretch, own).map((move) =>
        move.actor === subject ? { ...move, actor: other } : move
      );
      if (!await followMending(one, copiesOf(again), 1)) break;
    }
    await one.follow(held);
    await goOn(one);
  });
