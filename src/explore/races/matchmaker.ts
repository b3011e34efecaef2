import type { Operation } from "../../domain/operation.ts";
import {
  copiesOf,
  groupsOf,
  isAction,
  mapSlots,
  type Move,
  partAt,
  type Slot,
  slotsOf,
} from "../play/move.ts";
import { thingsOf } from "../search/prune.ts";
import type { Search } from "../search/search.ts";
import { newNames } from "../search/strategies/again.ts";
import type { Walk } from "../search/walk.ts";
import { nameOf } from "../values/kinship.ts";
import { isName } from "../values/memory.ts";
import { WEIGHTS } from "../weights.ts";
import type { Candidates } from "./candidates.ts";

/** How often a step is drafted, to get one that is accepted. */
const DRAFTS = 5;
const MOST_DOUBLES = 7;

/** Steers a search towards states in which two actions are possible at once. */
export class Matchmaker {
  readonly #tries = new Map<string, number>();

  constructor(readonly search: Search, readonly candidates: Candidates) {}

  /** Makes the next sequence. */
  next(): Promise<unknown> {
    const { search, search: { dice, experience: { vocabulary: { actions } } }, candidates } = this;
    const { matching, strategy } = WEIGHTS.races;
    const reached = actions.filter((action) => candidates.waysTo(action).length > 0);
    const way = reached.length === 0 ? "search" : dice.among(matching);
    if (way === "search") return search.goOn(strategy);
    const others = way === "beside" ? actions : [undefined];
    const [action, other, tries] = this.#leastTried(reached, others);
    const ways = candidates.waysTo(action);
    const from = tries === 0 ? ways[0]! : dice.pick(ways);
    return search.walk(
      (walk) => other ? beside(walk, from, other) : double(walk, from, tries),
      false,
    );
  }

  #leastTried<Other extends Operation | undefined>(
    actions: readonly Operation[],
    others: readonly Other[],
  ): [Operation, Other, number] {
    const all = actions.flatMap((action) =>
      others.map((other) => {
        const key = `${action.name}\0${other?.name}`;
        // One that has never been accepted has little chance here.
        const idle = other && !actions.includes(other) ? 1 : 0;
        return {
          action,
          other,
          key,
          rank: (this.#tries.get(key) ?? 0) + idle + this.search.dice.fraction(),
        };
      })
    );
    const { action, other, key } = all.reduce((best, one) => one.rank < best.rank ? one : best);
    const tries = this.#tries.get(key) ?? 0;
    this.#tries.set(key, tries + 1);
    return [action, other, tries];
  }
}

/** Slips an action in before a sequence's last, about the same things. Then each is accepted alone. */
async function beside(walk: Walk, from: readonly Move[], operation: Operation): Promise<void> {
  const { dice, drafter, trail, experience: { actors } } = walk;
  const last = from.at(-1)!;
  await walk.replay(from.slice(0, -1));
  const own = trail.valuesOf(last);
  for (let n = 0; n < DRAFTS; n++) {
    const actor = dice.chance(WEIGHTS.step.sameActor) ? last.actor : dice.pick(actors);
    const focus = trail.memory.around(own);
    // A name that the last action brings in is in no memory yet.
    const shared = dice.pick(own.filter(isName));
    const field = shared && dice.chance(WEIGHTS.races.pin) &&
      walk.experience.fieldsOf(operation).find((one) => nameOf(one) === nameOf(shared.source));
    const draft = operation === last.operation && n % 2 === 0
      ? { ...walk.varied(last), actor }
      : drafter.draft(operation, { focus, actor, pin: field ? [field, shared] : undefined });
    if ((await trail.make(draft))?.outcome === "accepted") break;
  }
  await walk.replay([last]);
}

/** Whether two slots hold one thing. */
function agree(a: Pick<Slot, "field" | "value">, b: Slot): boolean {
  return a.value === b.value &&
    (typeof a.value === "string" || nameOf(a.field) === nameOf(b.field));
}

/** Makes a second of one of the last action's things, and takes that action for each. More of them reach a limit. */
async function double(walk: Walk, from: readonly Move[], tries: number): Promise<void> {
  const { dice, experience: { actors } } = walk;
  const [setUp, last] = [from.slice(0, -1), from.at(-1)!];
  const numbers = slotsOf(last).filter((slot) =>
    typeof slot.value === "number" && setUp.flatMap(slotsOf).some((other) => agree(slot, other))
  );
  const subjects = [...thingsOf(last).reverse(), ...numbers];
  const subject = subjects[tries % subjects.length];
  const number = numbers.find((slot) => slot === subject);
  const stretch = groupsOf(from).filter((group) =>
    group[0] === last || thingsOf(group[0]).includes(subject) || group.some(({ id }) =>
      id === subject
    ) ||
    (number && slotsOf(group[0]).some((slot) => agree(number, slot)))
  ).flat();
  const elsewhere = new Set(
    from.filter((move) => isAction(move) && !stretch.includes(move)).flatMap(thingsOf),
  );
  // A name that only the last action has stays, since two who want one name are a race.
  const names = stretch.slice(0, -1).flatMap(slotsOf).filter((slot) =>
    isName(slot) && !elsewhere.has(slot.value)
  )
    .concat(slotsOf(last).filter(({ value }) => typeof value === "string" && value === subject));
  const again = (round: number) => {
    const other = dice.pick(actors.filter((actor) => actor !== subject));
    return copiesOf(
      newNames(walk, stretch, names).map((move) =>
        mapSlots(
          move.actor === subject ? { ...move, actor: other } : move,
          (slot) => number && agree(number, slot) ? Number(slot.value) + round : slot.value,
        )
      ),
    );
  };
  await walk.replay(setUp);
  let accepted = await takeAlike(walk, again(1), () => walk.replay([last]));
  const limit = tries < subjects.length || dice.chance(WEIGHTS.races.limit);
  for (let round = 2; accepted && limit && round <= MOST_DOUBLES; round++) {
    accepted = await takeAlike(walk, again(round));
  }
}

/** Takes moves, and says whether all were accepted. A value that has to change for one changes in the rest too. */
async function takeAlike(
  walk: Walk,
  moves: Move[],
  beforeLast?: () => Promise<void>,
): Promise<boolean> {
  for (let move; (move = moves.shift());) {
    if (moves.length === 0) await beforeLast?.();
    let sent = move;
    for (let n = 0; (await walk.trail.make(sent))?.outcome !== "accepted" && isAction(move); n++) {
      if (n === DRAFTS) return false;
      sent = { ...walk.varied(move), id: move.id };
    }
    const changes = slotsOf(move).map((old) => ({ old, now: partAt(sent.payload, old.path) }));
    moves = moves.map((later) =>
      mapSlots(later, (slot) => changes.find(({ old }) => agree(old, slot))?.now ?? slot.value)
    );
  }
  return true;
}
