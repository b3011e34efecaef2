import { messageOf } from "../../scenario/errors.ts";
import type { Step } from "../../scenario/step.ts";
import { createSteps } from "../../scenario/steps.ts";
import { muffle } from "../../scenario/watched.ts";
import type { RaceBody } from "../../suite/declare/explore-options.ts";
import { canonical } from "../play/canonical.ts";
import { type Player, withPlayer } from "../play/player.ts";
import { Contents } from "../play/sight.ts";
import { type Course, remark, runHeat, type Track } from "./course.ts";
import type { Ending, Taken } from "./ending.ts";
import type { Heat, Terms } from "./heat.ts";

type Played = { ending: Ending; heat: Heat; checked: boolean };

interface WrittenCourse extends Course {
  /** Whether the body has returned data, or has taken a step after the pair. */
  checked: boolean;
}

/** Thrown through a body whose pair has hung or crashed. */
class Stop extends Error {}

/** The course of a race that is written out. Its ending is the two outcomes, and what the body returns or throws. */
export function writtenCourse(track: Track, body: RaceBody<never>): WrittenCourse {
  const actors = new Set<string | undefined>();
  return {
    alike: false,
    checked: false,
    async play(terms) {
      const played = await withPlayer(
        track.rules,
        track.binding,
        { copies: true },
        (player) => playBody(track, body, player, actors, terms),
      );
      // Out here, since it is the test's own failure, and not the search's.
      if ("error" in played) throw played.error;
      this.checked ||= played.checked;
      return played;
    },
  };
}

async function playBody(
  track: Track,
  body: RaceBody<never>,
  player: Player,
  actors: Set<string | undefined>,
  terms: Terms,
): Promise<Played | { error: unknown }> {
  const { session, member } = player;
  const outermost = (from: number) =>
    session.steps.slice(from).filter(({ outer, served }) => !outer && served);
  const taken = (step: Step): Taken => ({
    name: step.entry.name,
    actor: step.entry.actor,
    seen: player.observe({ id: 0, operation: step.served! }, step, []),
  });
  let played: Played | undefined;
  let mistake: unknown;
  let pairing: Promise<unknown[]> | undefined;
  let end = 0;
  const after: Taken[] = [];

  function together(...actions: Array<() => Promise<unknown>>): Promise<unknown[]> {
    if (pairing || actions.length !== 2 || actions.some((action) => typeof action !== "function")) {
      throw mistake = new TypeError(
        "together() is called once, with two functions: together(() => when.a(), () => when.b()).",
      );
    }
    return pairing = muffle(runPair(actions));
  }

  async function runPair(actions: Array<() => Promise<unknown>>): Promise<unknown[]> {
    const setUp = outermost(0).filter(({ entry }) => entry.kind !== "assertion").map(taken);
    const pair: Array<Taken | undefined> = [undefined, undefined];
    const results: unknown[] = [undefined, undefined];
    const acts = actions.map((action, side) => async () => {
      const from = session.steps.length;
      const running = (async () => await action())();
      const first = session.steps[from];
      actors.add(first?.entry.actor);
      try {
        results[side] = await running;
        const { seen, ...about } = first?.served
          ? taken(first)
          : remark(`function ${side + 1}`, "");
        // A result may hold an id, so it counts only where the body returns it.
        pair[side] = { ...about, seen: { ...remark("", "accepted").seen, payload: seen.payload } };
      } catch (error) {
        const step = outermost(from).find(({ entry }) => entry.error === error);
        if (step) pair[side] = taken(step);
        else mistake ??= error;
      }
    });
    const { heat, hungFor } = await runHeat(track, player, acts, actors, terms);
    end = session.steps.length;
    played = {
      heat,
      checked: false,
      ending: { timing: terms.timing, setUp, pair: [...pair], after, log: heat.log, hungFor },
    };
    if (mistake || hungFor || pair.some((one) => one?.seen.outcome === "crashed")) throw new Stop();
    return results;
  }

  const steps = createSteps(member.domain, (call) => session.call(member, call));
  try {
    const result = await body({ ...steps, trace: () => [...session.trace], together } as never);
    after.push(remark("the body returns", `= ${canonical(result)}`, { result }));
    if (played) {
      played.checked = result === undefined
        ? outermost(end).length > 0
        : !new Contents().add(result).blank;
    }
  } catch (error) {
    const isOrder = terms.timing.kind === "serial" && terms.timing.order.length === 2;
    if (!(error instanceof Stop) && (!played || isOrder)) return { error };
    if (!(error instanceof Stop)) {
      after.push(remark("the body returns", `nothing, but throws: ${messageOf(error)}`));
    }
  }
  if (mistake) return { error: mistake };
  if (!played) {
    await pairing?.catch(() => {});
    return { error: new Error("The body has to await together(() => when.a(), () => when.b()).") };
  }
  const crashes = outermost(end).filter(({ entry, ending }) =>
    entry.kind !== "assertion" && ending?.kind === "crashed"
  );
  after.push(...crashes.map(taken));
  return played;
}
