import { wellFormed } from "../../text/escape.ts";
import { WEIGHTS } from "../weights.ts";
import { type Need, offersFor, prefersKnown, takeKnown } from "./chooser.ts";
import { FRESH } from "./kinship.ts";
import { isName, type Known } from "./memory.ts";
import { isUsable } from "./stock.ts";

/** The source of a value that is a known one, slightly changed. It teaches nothing of its field. */
export const NEARBY = "~";

/** A value for a field of text, or of any other type that has no order. */
export function chooseText(need: Need): Known {
  const { dice, leaf, temper } = need;
  const offers = offersFor(need, (known) => typeof known.value === "string" && isName(known));
  if (prefersKnown(need, offers)) {
    const known = takeKnown(need, offers);
    const variant = !known.ref && dice.chance(temper.oddness * WEIGHTS.value.variant) &&
      dice.pick(variantsOf(String(known.value)));
    if (variant && isUsable(leaf, variant)) return { source: NEARBY, value: variant };
    if (isUsable(leaf, known.value)) return known;
  }
  return { source: FRESH, value: newText(need) };
}

/** A value that is new to the field, or mostly so. */
export function newText({ field, leaf, dice, temper, memory, knowledge }: Need): unknown {
  const { odd, any } = knowledge.vocabulary.stock(leaf);
  if (dice.chance(temper.oddness)) return dice.pick(dice.pick([odd, odd, odd, any]));
  const constants = dice.chance(WEIGHTS.value.constant) ? knowledge.constants.get(field) ?? [] : [];
  const used = dice.chance(WEIGHTS.value.unused) ? memory.bySource.get(field) ?? [] : [];
  const isUnused = (value: unknown) => !used.some((known) => known.value === value);
  const unused = constants.filter(isUnused);
  return unused.length > 0
    ? dice.pick(unused)
    : knowledge.namesFor(field, leaf).find(isUnused) ?? dice.pick(any);
}

/** What a careless layer might take for the same text, or the start of it. */
function variantsOf(text: string): string[] {
  const capital = text.charAt(0).toUpperCase() + text.slice(1);
  return [
    text.toUpperCase(),
    text.toLowerCase(),
    capital,
    ` ${text}`,
    `${text} `,
    `${text}x`,
    `${text}1`,
    text.normalize("NFD"),
    encodeURIComponent(wellFormed(text)),
  ];
}
