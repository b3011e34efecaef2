import type { Binding } from "../../scenario/member.ts";
import { play } from "../play/account.ts";
import { canonical } from "../play/canonical.ts";
import { isAction, type Move, refsOf } from "../play/move.ts";
import { withPlayer } from "../play/player.ts";
import type { Rules } from "../play/rules.ts";
import { Dice } from "../values/dice.ts";
import type { Feature } from "./corpus.ts";
import type { Experience } from "./experience.ts";
import { outcomeFeature } from "./features.ts";
import { Walk } from "./walk.ts";

/** A short sequence for a slow adapter to replay. */
export interface Tour {
  readonly moves: readonly Move[];
  /** Whether it is one of those that together cover every operation with every outcome. */
  readonly basic: boolean;
}

/** What the search has seen, as sequences that cover it in as few steps as may be, the most telling first. */
export async function* toursOf(
  rules: Rules,
  lead: Binding,
  experience: Experience,
  width: number,
): AsyncGenerator<Tour, undefined> {
  const dice = new Dice(0);
  const covered = new Set<string>();
  const walk = (drive: (walk: Walk) => Promise<unknown>) =>
    withPlayer(rules, lead, {}, async (player) => {
      const one = new Walk(experience, player, dice, false);
      await drive(one);
      return one.trail;
    });
  /** The moves and the queries that show what they did. One whose answer the last action changes is asked before it too. */
  const rounded = async (moves: readonly Move[]) => {
    const last = Math.max(0, moves.findLastIndex(isAction));
    const trail = await walk(async (one) => {
      await one.replay(moves.slice(0, last));
      await one.observer.sweep(width);
      await one.replay(moves.slice(last));
      await one.observer.sweep(width);
    });
    const { observations } = trail;
    const turn = trail.moves.findLastIndex(isAction);
    const questionAt = (at: number) =>
      canonical([
        trail.moves[at]!.operation.name,
        trail.moves[at]!.actor,
        observations[at]!.payload,
      ]);
    const answers = new Map(observations.map(({ essence }, at) => [questionAt(at), essence]));
    const referred = new Set(refsOf(trail.moves).map(({ move }) => move));
    const telling = (move: Move, at: number) =>
      referred.has(move.id) || moves.some(({ id }) => id === move.id) ||
      (at < turn
        ? observations[at]!.outcome === "accepted" &&
          answers.get(questionAt(at)) !== observations[at]!.essence
        : observations[at]!.outcome === "accepted" ||
          !covered.has(outcomeFeature(move, observations[at]!)));
    return trail.moves.filter(telling);
  };
  const { features, discoveries } = experience.corpus;
  const [all, found] = [[...features], [...discoveries]];
  for (const tier of ["outcome", "effect"] as const) {
    for (
      const feature of all.filter((one) => one.tier === tier).sort((a, b) => a.count - b.count)
    ) {
      if (covered.has(feature.name)) continue;
      const moves = await rounded(
        tier === "outcome" ? await shortened(rules, lead, feature) : feature.moves,
      );
      await walk(async (one) => {
        // An outcome counts only where the tour itself has the step, and not where this walk asks more.
        one.onFeature = (name, tier) => tier === "outcome" || covered.add(name);
        await one.follow(moves);
      });
      const { observations } = await play(rules, lead, moves, {});
      for (const [at, seen] of observations.entries()) {
        covered.add(outcomeFeature(moves[at]!, seen));
      }
      yield { moves, basic: tier === "outcome" };
    }
  }
  const worth = ({ gain, moves }: typeof found[number]) => gain / (moves.length + 2 * width);
  for (const { moves } of found.sort((a, b) => worth(b) - worth(a))) {
    yield { moves: await rounded(moves), basic: false };
  }
}

/** The sequence of an outcome, without the steps that it can do without. */
async function shortened(
  rules: Rules,
  lead: Binding,
  { name, moves }: Feature,
): Promise<readonly Move[]> {
  for (const dropped of moves.filter(isAction).slice(0, -1).reverse()) {
    const rest = moves.filter((move) => move !== dropped);
    const { observations } = await play(rules, lead, rest, {});
    const shows = observations.length === rest.length &&
      observations.some((seen, at) => outcomeFeature(rest[at]!, seen) === name);
    if (shows) moves = rest;
  }
  return moves;
}
