import { WEIGHTS } from "../weights.ts";
import { NEARBY } from "./choose-text.ts";
import type { Need } from "./chooser.ts";
import type { Known } from "./memory.ts";
import { type Calendar, calendarOf } from "./times.ts";

/** A moment that is known, or a usual span away from one, so that periods touch and overlap. */
export function chooseTime(need: Need, calendar: Calendar, examples: readonly unknown[]): Known {
  const { dice, leaf, focus, chosen, memory, temper, knowledge } = need;
  if (dice.chance(temper.oddness * WEIGHTS.value.variant)) {
    return { source: NEARBY, value: dice.pick(knowledge.vocabulary.stock(leaf).odd) };
  }
  const times = (all: readonly Known[]) => all.map(({ value }) => value).filter(calendarOf);
  const earlier = times(chosen).at(-1);
  const follows = earlier !== undefined && dice.chance(WEIGHTS.time.follows);
  const pools = [times(focus), times([...memory.bySource.values()].flat()), examples].filter((
    { length },
  ) => length > 0);
  const anchor = follows ? earlier : dice.pick(dice.weighted(pools, (_, at) => 1 / (1 + at)));
  const direction = follows ? 1 : dice.chance(WEIGHTS.time.exact) ? 0 : dice.pick([1, 1, -1]);
  const from = calendarOf(anchor) === calendar ? anchor : dice.pick(examples);
  const value = calendar.write(calendar.read(from) + direction * dice.pick(calendar.spans));
  return { source: NEARBY, value: leaf.accepts(value) ? value : dice.pick(examples) };
}
