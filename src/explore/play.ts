import type { Protocol } from "../domain/protocol.ts";
import { withAmbientTest } from "../host/ambient.ts";
import { combine, messageOf, withNote } from "../scenario/errors.ts";
import { runScenario, type Scenario } from "../scenario/lifecycle.ts";
import type { Binding, Member } from "../scenario/member.ts";
import { maskerOf } from "../scenario/secrets.ts";
import { Session } from "../scenario/session.ts";
import type { Step } from "../scenario/step.ts";
import { createSteps } from "../scenario/steps.ts";
import { storyLine, tell } from "../scenario/story.ts";
import { indent } from "../text/escape.ts";
import { show } from "../text/show.ts";
import { canonical, mapLeaves, type Move, Ref } from "./move.ts";

/** What all sequences of one exploration are played by. */
export interface Rules {
  readonly name: string;
  /** Milliseconds for one sequence on one adapter. */
  readonly timeout: number;
  readonly invariants: ReadonlyArray<readonly [name: string, check: (steps: never) => unknown]>;
  normalize(result: unknown, query: string): unknown;
  prepare(protocol: Protocol): Promise<unknown> | undefined;
}

/** What one adapter did with one move. */
export interface Observation {
  readonly payload: unknown;
  /** `invalid` where the payload's schema refused it, so that the system was not asked. */
  readonly outcome: "accepted" | "refused" | "invalid";
  readonly message?: string;
  readonly result?: unknown;
  /** The result after `normalize`. */
  readonly normal?: unknown;
  /** Equal for two observations that agree. */
  readonly essence: string;
  /** The invariant that did not hold afterwards. */
  readonly broken?: Broken;
}

/** An invariant that did not hold, and the assertion by which it failed, if it used one. */
export interface Broken {
  readonly name: string;
  readonly message: string;
  readonly assertion?: { readonly name: string; readonly payload: unknown };
}

/** A shorter string may turn up in a result by chance. */
const SHORTEST_ID = 8;

/** Makes one move on the adapter. */
export type Make = (move: Move) => Promise<Observation>;

/** Gives `drive` a new context of an adapter to make moves on. A protocol's own failure throws. */
export async function withContext(
  rules: Rules,
  binding: Binding,
  drive: (make: Make) => Promise<void>,
): Promise<void> {
  const session = new Session();
  const scenario: Scenario = {
    ...rules,
    bindings: [binding],
    body: ([member]) => drive(maker(rules, session, member!)),
  };
  const { failures } = await withAmbientTest(
    { scenario, session },
    () => runScenario(scenario, session),
  );
  if (failures.length === 0) return;
  const { phase } = failures[0]!;
  const place = phase === "body" ? "" : ` in its protocol's ${phase}()`;
  const steps = session.steps.filter(({ entry }) => entry.kind === "action").slice(-20).map((
    step,
  ) => storyLine(tell(step, maskerOf(session, []), false)));
  throw withNote(
    combine(failures.map(({ error }) => error)),
    `The exploration stopped with an error on adapter ${
      show(binding.adapter.protocol.name)
    }${place}. This is no disagreement.` +
      (steps.length > 0 ? ` Its last actions:\n${indent(steps.join("\n"))}` : ""),
  );
}

/** Plays moves on a new context, until one breaks an invariant or `stop` says so. */
export async function play(
  rules: Rules,
  binding: Binding,
  moves: readonly Move[],
  stop?: (observation: Observation, at: number) => boolean,
): Promise<Observation[]> {
  const observations: Observation[] = [];
  await withContext(rules, binding, async (make) => {
    for (const [at, move] of moves.entries()) {
      const observation = await make(move);
      observations.push(observation);
      if (observation.broken || stop?.(observation, at)) return;
    }
  });
  return observations;
}

function maker(rules: Rules, session: Session, member: Member): Make {
  const results = new Map<number, unknown>();
  // Each context is sent its own ids. One that comes back, as a title say, is no difference.
  const ids = new Set<string>();
  const anonymous = (text: string) =>
    [...ids].reduce((rest, id, at) => rest.replaceAll(id, `\0${at}\0`), text);
  const resolve = (leaf: unknown) => {
    if (!(leaf instanceof Ref)) return leaf instanceof Date ? new Date(leaf) : leaf;
    const value = leaf.resolve(results.get(leaf.move));
    if (typeof value === "string" && value.length >= SHORTEST_ID) ids.add(value);
    return value;
  };
  return async ({ id, operation: { kind, name }, payload: template }) => {
    const call = {
      kind,
      name,
      category: kind === "query" ? "query" : "when",
      payload: mapLeaves(template, resolve),
    } as const;
    const done = session.call(member, call);
    const step = session.steps.at(-1)!;
    const message = await done.then(() => undefined, messageOf);
    const { payload, result } = step.entry;
    const broken = kind === "action" && rules.invariants.length > 0
      ? await checkInvariants(rules, session, member)
      : undefined;
    if (message !== undefined) {
      const outcome = step.served ? "refused" : "invalid";
      return { payload, outcome, message, essence: outcome, broken };
    }
    if (kind === "action") return { payload, outcome: "accepted", essence: "accepted", broken };
    results.set(id, result);
    const normal = rules.normalize(result, name);
    return {
      payload,
      outcome: "accepted",
      result,
      normal,
      essence: `= ${anonymous(canonical(normal))}`,
    };
  };
}

async function checkInvariants(
  { invariants }: Rules,
  session: Session,
  member: Member,
): Promise<Broken | undefined> {
  const steps = {
    ...createSteps(member.domain, (call) => session.call(member, call)),
    trace: () => [...session.trace],
  };
  for (const [name, check] of invariants) {
    try {
      if (await check(steps as never) === false) return { name, message: "It returned false." };
    } catch (error) {
      const { entry } = session.steps.at(-1) as Step;
      const assertion = entry.kind === "assertion" && entry.error === error ? entry : undefined;
      return { name, message: messageOf(error), assertion };
    }
  }
}
