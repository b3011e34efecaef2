import { isAction, mapSlots, type Move, type Slot, slotsOf } from "../../play/move.ts";
import { calendarOf } from "../../values/times.ts";
import type { Vocabulary } from "../../values/vocabulary.ts";
import { History } from "../features.ts";
import type { Walk } from "../walk.ts";
import { goOn, type Strategy } from "./strategy.ts";

const MOST_HALVINGS = 20;
/** How often one border is looked for before that gets rare. */
const EAGER = 3;
const FACTORS = [20, 100, 10_000];
/** Among how many sequences it looks for the place that has been tried least. */
const CANDIDATES = 12;

/** What happened, but for how large its numbers are. */
function courseOf({ trail: { observations } }: Walk, length: number): string[] {
  return observations.slice(0, length).map(({ essence }) =>
    essence.replace(/"(?:[^"\\]|\\.)*"|[\d.]+/g, (part) => /[1-9]/.test(part) ? "1" : part)
  );
}

/** The last word in which two steps of a course still agree, which names the field that differs. */
function differenceOf(ours: string, theirs: string): string {
  let at = 0;
  while (at < ours.length && ours[at] === theirs[at]) at++;
  return /(\w*)\W*$/.exec(ours.slice(Math.max(0, at - 40), at))![1]!;
}

/** A number or a time in a sequence. Its `key` names the field, and the last step, which it may bear on. */
interface Place {
  readonly from: readonly Move[];
  readonly move: Move;
  readonly slot: Slot;
  readonly key: string;
}

function placesIn(from: readonly Move[], vocabulary: Vocabulary): Place[] {
  const actions = from.filter(isAction);
  const last = actions.length > 0 && new History(vocabulary.leaves).variantOf(actions.at(-1)!);
  return actions.filter((move) => !vocabulary.hasGenerator(move.operation)).flatMap((move) =>
    slotsOf(move).filter(({ value }) => typeof value === "number" || calendarOf(value))
      .map((slot) => ({ from, move, slot, key: `${slot.field} before ${last}` }))
  );
}

/** Finds where a number or a time starts to change what happens: at a constant that only the code knows. */
export const bisect: Strategy = async (_from, { dice, walk, experience }) => {
  const { vocabulary, corpus, borders } = experience;
  const sequences = Array.from({ length: CANDIDATES }, () => corpus.sample(dice));
  const places = sequences.flatMap((from) => placesIn(from, vocabulary));
  if (places.length === 0) return;
  const rank = ({ key, from }: Place) => (borders.get(key) ?? 0) + from.length / 10;
  const { from, move, slot, key } = places.reduce((best, one) =>
    rank(one) < rank(best) ? one : best
  );
  borders.set(key, (borders.get(key) ?? 0) + 1);
  const calendar = calendarOf(slot.value);
  const { min = 0, max = Infinity } = calendar ? {} : vocabulary.leaves.get(slot.field) ?? {};
  const { moves } = (await walk((one) => one.replay(from))).trail;
  const withValue = (n: number): Move[] =>
    moves.map((each) =>
      each.id !== move.id
        ? each
        : mapSlots(each, ({ path, value }) =>
          `${path}` === `${slot.path}` ? calendar?.write(n) ?? n : value)
    );
  const courseAt = async (n: number) =>
    courseOf(await walk((one) => one.replay(withValue(n)), false), moves.length);

  let near = Math.round(calendar?.read(slot.value) ?? Number(slot.value));
  const span = calendar && dice.pick(calendar.spans) * FACTORS[0]!;
  const ends = span
    ? [near + span, near - span]
    : [Math.min(max, (Math.abs(near) + 1) * dice.pick(FACTORS)), Math.min(max, min === 0 ? 1 : min)]
      .map(Math.ceil);
  const course = await courseAt(near);
  let far = ends[0]!;
  let other = await courseAt(far);
  if (`${other}` === `${course}`) other = await courseAt(far = ends[1]!);
  const parting = course.findIndex((step, at) => step !== other[at]);
  if (parting < 0) return;
  // Most borders, such as the end of a stock, turn up again and again.
  const border = `${slot.field} ${moves[parting]!.operation.name} ${
    differenceOf(course[parting]!, other[parting] ?? "")
  }`;
  const times = borders.get(border) ?? 0;
  if (!dice.chance((EAGER / (1 + times)) ** 2)) return;
  borders.set(border, times + 1);
  for (let n = 0; Math.abs(far - near) > 1 && n < MOST_HALVINGS; n++) {
    const middle = Math.floor((near + far) / 2);
    if ((await courseAt(middle))[parting] === course[parting]) near = middle;
    else far = middle;
  }
  if (!calendar && Math.min(near, far) > 5) experience.addLandmark(slot.field, Math.min(near, far));
  for (const n of [near, far]) {
    await walk(async (one) => {
      await one.follow(withValue(n).filter(({ id }) => from.some((each) => each.id === id)));
      await goOn(one);
    });
  }
};
