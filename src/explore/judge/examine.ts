import { now } from "../../scenario/clock.ts";
import { type Account, play } from "../play/account.ts";
import { isAction, type Move } from "../play/move.ts";
import { withPlayer } from "../play/player.ts";
import type { Rules } from "../play/rules.ts";
import type { Experience } from "../search/experience.ts";
import { outcomeFeature } from "../search/features.ts";
import type { Pace } from "../search/lanes.ts";
import { Walk } from "../search/walk.ts";
import { type Budget, shrink } from "../shrink/shrink.ts";
import { Dice } from "../values/dice.ts";
import { isCoincidence } from "./coincidence.ts";
import { endsOf, type Finding, retry, selfDisagreement, symptomOf } from "./finding.ts";

/** How often each adapter has to agree with itself, by its pace's rank. */
const ROUNDS = [5, 3, 1];

/**
 * Replays what a sequence seemed to show on new contexts, and shrinks it. It gives nothing where the
 * adapters differed only in their ids.
 */
export async function examine(
  rules: Rules,
  experience: Experience,
  suspect: Finding,
  pace: Pace,
  deadline: number,
): Promise<Finding | undefined> {
  const rounds = ROUNDS[pace.rank]!;
  const budget: Budget = { plays: pace.shrinks, deadline };
  if (pace.rank === 2) budget.isWorth = (moves) => endsAlike(rules, suspect, moves);
  const isChance = (finding: Finding) => isCoincidence(rules, experience.kinship, finding);
  const shrunk = (finding: Finding) =>
    shrink(finding, experience.vocabulary, budget, async (moves) => {
      const found = await retry(rules, finding, moves);
      return found && symptomOf(found) === symptomOf(finding) && !await isChance(found)
        ? found
        : undefined;
    });

  const unlessChance = async (finding: Finding) =>
    await isChance(finding) ? undefined : await shrunk(finding);

  if (await isChance(suspect)) return undefined;
  const again = await retry(rules, suspect, suspect.moves);
  if (
    !again || symptomOf(again) !== symptomOf(suspect) || again.moves.length !== suspect.moves.length
  ) {
    const unsteady = await selfDisagreement(rules, withoutResults(suspect), rounds);
    // A fault that shows only sometimes is a fault all the same, and cannot be shrunk.
    return unsteady ? await unlessChance(unsteady) : withoutResults(suspect);
  }
  // A crash or a broken invariant is a fault by itself, whatever else varies.
  const compares = again.kind === "disagreement";
  const early = compares && pace.rank < 2 && await selfDisagreement(rules, again, 1);
  if (early) return await unlessChance(early);
  let finding = await shrunk(again);
  if (!compares) return finding;
  const root = budget.plays > 0 && now() < deadline &&
    await retry(rules, finding, await watched(rules, experience, finding));
  const actions = ({ moves }: Finding) => moves.filter(isAction).length;
  if (
    root && root.kind === finding.kind && actions(root) < actions(finding) && !await isChance(root)
  ) finding = await shrunk(root);
  const unsteady = await selfDisagreement(rules, finding, rounds);
  return unsteady && !await isChance(unsteady) ? unsteady : finding;
}

/** Whether a finding's first adapter, which is the fast one, ends other moves as it ended those. */
async function endsAlike(rules: Rules, finding: Finding, moves: readonly Move[]): Promise<boolean> {
  const { observations } = await play(rules, finding.accounts[0].binding, moves, {});
  return observations.length === moves.length &&
    outcomeFeature(moves.at(-1)!, observations.at(-1)!) ===
      outcomeFeature(finding.moves.at(-1)!, endsOf(finding)[0]!);
}

/** The search keeps no copies, so what its results were is known only as text. */
function withoutResults(finding: Finding): Finding {
  const bare = (account: Account): Account => ({
    ...account,
    observations: account.observations.map(({ result: _result, normal: _normal, ...rest }) => rest),
  });
  const [first, second] = finding.accounts;
  return { ...finding, accounts: second ? [bare(first), bare(second)] : [bare(first)] };
}

/** A finding's moves with every query after each, which shows the step at which the adapters first part. */
function watched(
  rules: Rules,
  experience: Experience,
  { moves, accounts: [{ binding }] }: Finding,
): Promise<Move[]> {
  return withPlayer(rules, binding, {}, async (player) => {
    const walk = new Walk(experience, player, new Dice(0), false);
    for (const [at, move] of moves.entries()) {
      await walk.replay([move]);
      const next = moves[at + 1];
      if (next && isAction(next)) await walk.observer.sweep();
    }
    return walk.trail.moves;
  });
}
