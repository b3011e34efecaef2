import { Cast } from "../../scenario/cast.ts";
import type { Binding } from "../../scenario/member.ts";
import { canonical } from "../play/canonical.ts";
import type { Move } from "../play/move.ts";
import { type Observation, type Player, withPlayer } from "../play/player.ts";
import type { Rules } from "../play/rules.ts";
import type { Ending, Taken } from "./ending.ts";
import { Heat, type Stores, type Terms } from "./heat.ts";
import { SIDES } from "./timing.ts";

/** The adapter on which pairs are run. */
export interface Track {
  readonly rules: Rules;
  readonly binding: Binding;
  readonly stores: Stores;
  /** Whether its system is in another process, where nothing can be held back. */
  remote: boolean;
  /** How many steps have been taken on it, and how many times two at once. */
  steps: number;
  readonly runs: { schedule: number; stagger: number };
}

/** A way to a state, two actions, and a look at what came of them. */
export interface Course {
  readonly alike: boolean;
  /** Runs it on a new context. `like` is an earlier run, whose ids this one's are to match. */
  play(terms: Terms, like?: Ending): Promise<{ ending: Ending; heat: Heat }>;
}

/** A course that the search has made up. */
export interface Pair {
  readonly setUp: readonly Move[];
  readonly actions: readonly [Move, Move];
  readonly queries: readonly Move[];
}

/** Runs two actions on a player's context, with nothing left to do first that could keep them apart. */
export async function runHeat(
  track: Track,
  { session, member }: Player,
  actions: ReadonlyArray<() => Promise<unknown>>,
  actors: Iterable<string | undefined>,
  terms: Terms,
): Promise<{ heat: Heat; hungFor?: number }> {
  for (const actor of actors) {
    await (session.cast ??= new Cast(session.prepare)).memberFor(member, actor, false);
  }
  track.remote = member.system?.warm !== undefined;
  if (terms.timing.kind !== "serial") {
    track.runs[terms.timing.kind]++;
    await member.system?.warm?.();
  }
  const heat = new Heat(actions, terms, track.stores);
  if (await heat.run()) return { heat };
  session.abandon();
  return { heat, hungFor: terms.patience };
}

export function taken({ operation: { name }, actor }: Move, seen: Observation): Taken {
  return { name, actor, seen };
}

/** A line of an ending that is no step. */
export function remark(name: string, essence: string, more?: Partial<Observation>): Taken {
  const seen = {
    outcome: "accepted",
    essence,
    payload: undefined,
    referred: [],
    births: [],
    ...more,
  } as const;
  return { name, bare: true, seen };
}

export function courseOf(track: Track, { setUp, actions, queries }: Pair): Course {
  const { rules, binding } = track;
  const [a, b] = actions.map(({ operation, actor, payload }) =>
    canonical([operation.name, actor, payload])
  );
  return {
    alike: a === b,
    play: (terms, like) =>
      withPlayer(rules, binding, { copies: terms.copies, unchecked: true }, async (player) => {
        track.steps += setUp.length + 3 + queries.length;
        const before: Taken[] = [];
        for (const [at, move] of setUp.entries()) {
          before.push(taken(move, await player.make(move, like?.setUp[at]?.seen)));
        }
        const pair: Array<Taken | undefined> = [undefined, undefined];
        const errors: unknown[] = [];
        const acts = SIDES.map((side) => () =>
          player.make(actions[side], undefined, like?.pair[side]?.seen.referred)
            .then((seen) => pair[side] = taken(actions[side], seen), (error) => errors.push(error))
        );
        const { heat, hungFor } = await runHeat(
          track,
          player,
          acts,
          actions.map(({ actor }) => actor),
          terms,
        );
        if (errors.length > 0) throw errors[0];
        const after: Taken[] = [];
        const ending = {
          timing: terms.timing,
          setUp: before,
          pair: [...pair],
          after,
          log: heat.log,
          hungFor,
        };
        if (hungFor || pair.some((one) => one?.seen.outcome === "crashed")) return { ending, heat };
        for (const [at, move] of queries.entries()) {
          after.push(
            taken(move, await player.make(move, undefined, like?.after[at]?.seen.referred)),
          );
        }
        if (rules.invariants.length > 0) {
          const broken = await player.checkInvariants();
          after.push(
            remark("the invariants", broken ? `"${broken.name}" breaks` : "hold", { broken }),
          );
        }
        return { ending, heat };
      }),
  };
}
