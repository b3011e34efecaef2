import { WEIGHTS } from "../weights.ts";
import { NEARBY } from "./choose-text.ts";
import { type Need, offersFor, prefersKnown, takeKnown } from "./chooser.ts";
import { FRESH } from "./kinship.ts";
import type { Known } from "./memory.ts";

const TRIES = 4;

/** A number: an id where the field wants one, and otherwise an amount. */
export function chooseNumber(need: Need): Known {
  const { dice, leaf, knowledge } = need;
  const ids = offersFor(need, ({ value, ref }) => typeof value === "number" && ref !== undefined);
  if (prefersKnown(need, ids)) return takeKnown(need, ids);
  for (let tries = 0; tries < TRIES; tries++) {
    const known = amount(need);
    if (known && leaf.accepts(known.value)) return known;
  }
  return { source: FRESH, value: dice.pick(knowledge.vocabulary.stock(leaf).plain) };
}

function amount(need: Need): Known | undefined {
  const { field, leaf, dice, knowledge } = need;
  const stock = knowledge.vocabulary.stock(leaf);
  const among = (values: readonly unknown[] | undefined) =>
    values && { source: FRESH, value: dice.pick(values) };
  const kind = dice.among(WEIGHTS.number);
  switch (kind) {
    case "known": {
      const known = knownAmount(need);
      return known && near(need, known);
    }
    case "landmark": {
      const landmark = among(knowledge.landmarks.get(field));
      return landmark && near(need, landmark);
    }
    case "constant":
      return among(knowledge.constants.get(field));
    default:
      return among(stock[kind === "small" ? "plain" : kind]);
  }
}

/** An amount that the payload, the focus or the state holds. Any may be the limit of any field. */
function knownAmount({ dice, chosen, focus, memory }: Need): Known | undefined {
  const isAmount = ({ value, ref }: Known) => typeof value === "number" && !ref;
  const close = [...chosen, ...focus].filter(isAmount);
  if (close.length > 0 && dice.chance(WEIGHTS.value.closeAmount)) {
    return dice.weighted(close, (_, at) => 1 / (2 + at));
  }
  const sources = [...memory.bySource.values()].filter((values) => isAmount(values.at(-1)!));
  const values = sources.length > 0 ? dice.pick(sources) : [];
  return dice.chance(WEIGHTS.value.newest) ? values.at(-1) : dice.pick(values);
}

function near({ field, leaf, dice, memory }: Need, known: Known): Known {
  const [n, unit] = [Number(known.value), leaf.step ?? (leaf.whole ? 1 : dice.pick([1, 0.01]))];
  const sent = () =>
    memory.occasions.flatMap(({ values }) => values).reduce(
      (sum, one) => one.source === field ? sum + Number(one.value) : sum,
      0,
    );
  const value = {
    same: () => n,
    beside: () => n + dice.pick([unit, -unit]),
    // What takes the field's total to that number, or just past it.
    rest: () => n - sent() + dice.pick([0, unit]),
    part: () => Math.ceil(n / dice.pick([2, 2, 3])),
    more: () => dice.pick([n * 2, n + dice.between(2, 4) * unit]),
  }[dice.among(WEIGHTS.nearby)]();
  return { source: NEARBY, value: Number(value.toPrecision(15)) };
}
