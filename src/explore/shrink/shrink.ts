import { now } from "../../scenario/clock.ts";
import { canonical } from "../play/canonical.ts";
import { type Move, refsOf } from "../play/move.ts";
import { accepts } from "../values/shape.ts";
import type { Vocabulary } from "../values/vocabulary.ts";
import { costOf } from "./cost.ts";
import { fewerSteps, trades } from "./steps.ts";
import { plainNames, simplerValues } from "./values.ts";

/** What shrinking may still spend. */
export interface Budget {
  plays: number;
  readonly deadline: number;
  /** A cheap test that a sequence has to pass before a play is spent on it. */
  isWorth?(moves: readonly Move[]): Promise<boolean>;
}

/** The simplest sequence found, within the budget, for which `retry` still gives a finding. */
export async function shrink<F extends { readonly moves: readonly Move[] }>(
  finding: F,
  vocabulary: Vocabulary,
  budget: Budget,
  retry: (moves: readonly Move[]) => Promise<F | undefined>,
): Promise<F> {
  const tried = new Set<string>();
  const isNew = (moves: readonly Move[]) => {
    const key = moves.map(({ id, actor, payload }) => `${id}${actor}${canonical(payload)}`).join();
    return !tried.has(key) && Boolean(tried.add(key));
  };
  const improve = async (from: F) => {
    const cost = costOf(from.moves);
    for (const simplify of [plainNames, fewerSteps, simplerValues, trades]) {
      for (const moves of simplify(from.moves, vocabulary)) {
        if (budget.plays <= 0 || now() > budget.deadline) return undefined;
        if (costOf(moves) >= cost || !isWhole(moves) || !isNew(moves) || !moves.every(fits)) {
          continue;
        }
        if (budget.isWorth && !await budget.isWorth(moves)) continue;
        budget.plays--;
        const found = await retry(moves);
        if (found) return found;
      }
    }
  };
  for (let better; (better = await improve(finding));) finding = better;
  return finding;
}

/** Whether a payload fits its schema, as far as that shows before its references are known. */
function fits(move: Move): boolean {
  const { schema } = move.operation.marker;
  return !schema || refsOf([move]).length > 0 || accepts(schema, move.payload);
}

/** Whether every reference has its move before it. */
function isWhole(moves: readonly Move[]): boolean {
  return moves.length > 0 &&
    moves.every((move, at) =>
      refsOf([move]).every((ref) => moves.slice(0, at).some(({ id }) => id === ref.move))
    );
}
