import { withAmbient, withAmbientTest } from "../../host/ambient.ts";
import { racing } from "../../host/referee.ts";
import { now } from "../../scenario/clock.ts";
import { combine, messageOf, withNote } from "../../scenario/errors.ts";
import { runScenario, type Scenario } from "../../scenario/lifecycle.ts";
import type { Binding, Member } from "../../scenario/member.ts";
import { maskerOf } from "../../scenario/secrets.ts";
import { handle } from "../../scenario/serving.ts";
import { type Observer, Session } from "../../scenario/session.ts";
import type { Step } from "../../scenario/step.ts";
import { createSteps } from "../../scenario/steps.ts";
import { storyLine, tell } from "../../scenario/story.ts";
import { running } from "../../suite/run/test-context.ts";
import { indent } from "../../text/escape.ts";
import { show } from "../../text/show.ts";
import { type Birth, Births } from "./births.ts";
import { canonical } from "./canonical.ts";
import { mapLeaves, type Move, Ref } from "./move.ts";
import type { Rules } from "./rules.ts";

/** What one adapter did with one move. */
export interface Observation {
  /** `unsent` where the schema refused the payload, or a reference stood for nothing. */
  readonly outcome: "accepted" | "refused" | "crashed" | "unsent";
  /** Equal for two observations that agree. */
  readonly essence: string;
  /** The payload as it was sent, and what each of its references stood for. */
  readonly payload: unknown;
  readonly referred: readonly Birth[];
  /** The declared reason of a refusal. */
  readonly reason?: string;
  /** The error's message and, for a crash, what shows it to be one. */
  readonly message?: string;
  readonly why?: string;
  /** Unless the play keeps copies, these two hold only until the next move. */
  readonly result?: unknown;
  readonly normal?: unknown;
  readonly births: readonly Birth[];
  /** The invariant that did not hold afterwards. */
  broken?: Broken;
}

/** An invariant that did not hold, and the assertion by which it failed, if it used one. */
export interface Broken {
  readonly name: string;
  readonly message: string;
  readonly assertion?: {
    readonly name: string;
    readonly payload: unknown;
    readonly actor?: string;
  };
}

/** How a play goes. */
export interface Manner {
  /** Whether to keep copies of results, as a report needs. */
  readonly copies?: boolean;
  /** Whether the invariants are left to be checked by hand. */
  readonly unchecked?: boolean;
  /** When to take no more steps. */
  readonly deadline?: number;
}

/** The essence of a result that its schema refuses. Adapters that both give one agree. */
export const MISFIT = "misfit";

const NONE: readonly Birth[] = [];

/** Makes moves on one context of an adapter. */
export class Player {
  readonly births: Births;
  readonly #deadline: number;

  constructor(
    readonly rules: Rules,
    readonly session: Session,
    readonly member: Member,
    readonly manner: Manner,
  ) {
    this.births = new Births(rules.isId);
    // The time-out is for a step that hangs. A sequence that is merely slow is cut short before it.
    this.#deadline = Math.min(manner.deadline ?? Infinity, now() + rules.timeout / 2);
  }

  get outOfTime(): boolean {
    return now() > this.#deadline;
  }

  /** Makes a move. `lead` is what another context did with it, whose references it is to match. */
  async make(move: Move, lead?: Observation, like = lead?.referred): Promise<Observation> {
    const { rules, session, member, births } = this;
    const { actor, operation: { kind, name } } = move;
    const referred: Birth[] = [];
    let dangling = false;
    const payload = mapLeaves(move.payload, (leaf) => {
      if (typeof leaf === "string") births.sent.add(leaf);
      if (!(leaf instanceof Ref)) return leaf instanceof Date ? new Date(leaf) : leaf;
      const birth = births.find(leaf, like?.[referred.length]);
      if (birth) referred.push(birth);
      else dangling = true;
      return birth?.value;
    });
    if (dangling) {
      return {
        outcome: "unsent",
        essence: "unsent",
        payload,
        referred,
        births: NONE,
        message: "An id that it needs was never shown.",
      };
    }
    const done = session.call(member, {
      kind,
      name,
      category: kind === "query" ? "query" : "when",
      payload,
      actor,
    });
    const step = session.steps.findLast(({ promise }) => promise === done)!;
    try {
      await done;
    } catch { /* The step has the error, and its judgement. */ }
    const observation = this.observe(move, step, referred, lead);
    if (session.mistakes.length > 0) throw session.mistakes[0];
    if (
      kind === "action" && rules.invariants.length > 0 && !this.manner.unchecked &&
      observation.outcome !== "crashed"
    ) {
      observation.broken = await this.checkInvariants();
    }
    return observation;
  }

  /** What a step that has ended came to. */
  observe(
    { id, operation }: Pick<Move, "id" | "operation">,
    { entry, ending, witnessed }: Step,
    referred: readonly Birth[],
    lead?: Observation,
  ): Observation {
    const { payload, result } = entry;
    if (entry.status === "pass") {
      if (!("result" in entry)) {
        return { outcome: "accepted", essence: "accepted", payload, referred, births: NONE };
      }
      const normal = this.rules.normalize(operation, result);
      this.rules.sight.note(operation, normal);
      const births = !lead || lead.births.length > 0
        ? this.births.note(id, `${operation.name}()`, result)
        : NONE;
      return {
        outcome: "accepted",
        essence: `= ${canonical(normal)}`,
        payload,
        referred,
        births,
        result,
        normal,
      };
    }
    const about = { payload, referred, births: NONE, message: messageOf(entry.error) };
    if (!ending) return { outcome: "crashed", essence: "crashed", why: witnessed, ...about };
    if (ending.kind === "misfit") {
      this.rules.misfits.set(operation.name, about.message);
      return { outcome: "accepted", essence: MISFIT, ...about };
    }
    if (ending.kind !== "refused") {
      return { outcome: ending.kind, essence: ending.kind, why: ending.why, ...about };
    }
    const reason = operation.marker.refusals && ending.reason;
    return {
      outcome: "refused",
      essence: reason ? `refused ${reason}` : "refused",
      reason,
      ...about,
    };
  }

  /** The first invariant that does not hold. */
  async checkInvariants(): Promise<Broken | undefined> {
    const { rules, session, member } = this;
    const steps = {
      ...createSteps(member.domain, (call) => session.call(member, call)),
      trace: () => [...session.trace],
    };
    for (const [name, check] of rules.invariants) {
      try {
        if (await check(steps as never) === false) return { name, message: "It returned false." };
      } catch (error) {
        const assertion = session.steps.findLast(({ entry, outer }) =>
          !outer && entry.kind === "assertion" && entry.error === error
        )?.entry;
        return { name, message: messageOf(error), assertion };
      }
    }
  }
}

/** Lets a protocol tell which of two racing steps is calling it. */
const tellApart: Observer = (serving) =>
  racing.referee
    ? withAmbient({ ...running(), step: serving.step }, () => handle(serving))
    : handle(serving);

/** Gives `drive` a new context of an adapter to make moves on. A protocol's own failure throws. */
export async function withPlayer<T>(
  rules: Rules,
  binding: Binding,
  manner: Manner,
  drive: (player: Player) => Promise<T>,
): Promise<T> {
  const { where, name, prepare } = rules.setting;
  const session = new Session(tellApart);
  session.copies = manner.copies ?? false;
  let driven: { readonly value: T } | undefined;
  const scenario: Scenario = {
    name,
    prepare,
    timeout: rules.timeout,
    timeoutAt: where.replace("()", "(name, { timeout })"),
    bindings: [binding],
    body: async ([member]) =>
      void (driven = { value: await drive(new Player(rules, session, member!, manner)) }),
  };
  const outcome = await withAmbientTest(
    { scenario, session },
    () => runScenario(scenario, session),
  );
  rules.waited += session.pause?.ms ?? 0;
  // A server's death or a page's error is the crash of the step that it came in, and told there.
  const told = driven &&
    session.steps.some(({ witnessed, entry }) => witnessed && entry.status === "fail");
  const failures = outcome.failures.filter(({ phase, mistake }) =>
    !told || mistake || phase !== "body"
  );
  if (failures.length === 0) return driven!.value;
  const { phase } = failures[0]!;
  const place = phase === "body" ? "" : ` in its protocol's ${phase}()`;
  const masker = maskerOf(session, []);
  const steps = session.steps.filter(({ entry }) => entry.kind === "action").slice(-20).map((
    step,
  ) => storyLine(tell(step, masker, false)));
  throw withNote(
    combine(failures.map(({ error }) => error)),
    `The search stopped with an error on adapter ${
      show(binding.adapter.protocol.name)
    }${place}. This is no finding.` +
      (steps.length > 0 ? ` Its last actions:\n${indent(steps.join("\n"))}` : ""),
  );
}
