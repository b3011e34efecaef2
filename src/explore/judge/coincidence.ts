import { play } from "../play/account.ts";
import { mapSlots, type Move, Ref, type Slot, slotsOf } from "../play/move.ts";
import type { Rules } from "../play/rules.ts";
import { FRESH, isIdName, type Kinship } from "../values/kinship.ts";
import { WEIGHTS } from "../weights.ts";
import { type Finding, retry } from "./finding.ts";

/** One slot of one move, with another value. */
interface Change {
  readonly move: Move;
  readonly slot: Slot;
  readonly value: unknown;
}

const MOST_TRIED = 12;

/** A number field whose new values fare worse than this is taken to want ids. */
const WANTS_IDS = 0.15;

/**
 * Whether adapters differ only because each makes its own ids. That is so where a value happened to
 * be an id on one of them, or where an id was sent as free text. The test is to take the chance out
 * and to see whether they then agree.
 */
export async function isCoincidence(
  rules: Rules,
  kinship: Kinship,
  finding: Finding,
): Promise<boolean> {
  if (finding.accounts.length < 2) return false;
  const trials = [
    ...await idsAsText(rules, kinship, finding),
    ...finding.kind === "nondeterministic" ? [] : luckyIds(kinship, finding),
  ];
  for (const changes of trials.slice(0, MOST_TRIED)) {
    if (!await retry(rules, finding, changed(finding.moves, changes))) return true;
  }
  return false;
}

function changed(moves: readonly Move[], changes: readonly Change[]): Move[] {
  return moves.map((move) =>
    mapSlots(
      move,
      (slot) => changes.find((one) => one.move === move && one.slot === slot)?.value ?? slot.value,
    )
  );
}

/** What each adapter was sent in each slot. */
function sentIn(
  { moves, accounts }: Finding,
): Array<{ at: number; move: Move; slot: Slot; sent: unknown[] }> {
  return moves.flatMap((move, at) => {
    let refs = 0;
    return slotsOf(move).map((slot) => {
      const nth = slot.value instanceof Ref ? refs++ : undefined;
      return {
        at,
        move,
        slot,
        sent: accounts.map(({ observations }) =>
          nth === undefined ? slot.value : observations[at]!.referred[nth]?.value
        ),
      };
    });
  }).reverse();
}

/** For the values that are some id on one adapter alone: a reference to that id in their place. */
function luckyIds(kinship: Kinship, finding: Finding): Change[][] {
  const [ours, theirs] = finding.accounts.map(({ observations }) => observations);
  const ids = ours!.flatMap(({ births }, at) =>
    births.map(({ ref, value }) => {
      const twin = theirs![at]!.births.find((other) =>
        other.ref.field === ref.field && other.ref.nth === ref.nth
      );
      return { at, ref, values: [value, twin?.value] };
    })
  ).filter(({ values: [a, b] }) => a !== b);
  const changes = sentIn(finding).flatMap(({ at, move, slot, sent }) => {
    const { field, value } = slot;
    if (value instanceof Ref && kinship.isProven(field, value.field)) return [];
    if (
      typeof value === "number" && !isIdName(field) && kinship.link(field, FRESH).rate > WANTS_IDS
    ) return [];
    return ids.filter((id) =>
      id.at < at && (id.values[0] === sent[0]) !== (id.values[1] === sent[1])
    ).map(({ ref }) => ({ move, slot, value: ref }));
  });
  return changes.length > 1
    ? [changes, ...changes.map((one) => [one])]
    : changes.map((one) => [one]);
}

/** For the references in fields that take any value: one adapter's id for both. */
async function idsAsText(rules: Rules, kinship: Kinship, finding: Finding): Promise<Change[][]> {
  const changes: Change[] = [];
  for (const { at, move, slot, slot: { field, value }, sent: [a, b] } of sentIn(finding)) {
    if (
      !(value instanceof Ref) || a === b ||
      kinship.link(field, value.field).prior >= WEIGHTS.kinship.named
    ) continue;
    const fresh = kinship.link(field, FRESH);
    const { binding, observations } = finding.accounts[0];
    if (
      fresh.accepted === 0 && observations[at]!.outcome === "accepted"
    ) {
      // The search has never had a new value accepted there, but that may have been for other fields.
      const ids = observations.slice(0, at).flatMap(({ births }) => births).map((birth) =>
        birth.value
      );
      const nothing = typeof a === "number" ? unusedNumber(ids) : `${a}`.replace(/.{0,3}$/, "999");
      const moves = changed(finding.moves.slice(0, at + 1), [{ move, slot, value: nothing }]);
      const probe = await play(rules, binding, moves, {});
      if (probe.observations[at]?.outcome === "accepted") fresh.add(true);
    }
    if (fresh.accepted > 0) changes.push({ move, slot, value: a });
  }
  return changes.length > 0 ? [changes] : [];
}

function unusedNumber(used: readonly unknown[]): number {
  let n = 1;
  while (used.includes(n)) n++;
  return n;
}
