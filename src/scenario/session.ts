import { delegates, serves } from "../domain/adapter.ts";
import { SECTION } from "../domain/domain.ts";
import type { OperationKind } from "../domain/marker.ts";
import { type Operation, operationsOf } from "../domain/operation.ts";
import type { Protocol } from "../domain/protocol.ts";
import { misfit, type Schema } from "../domain/schema.ts";
import { callOf, type TraceAttachment, type TraceEntry } from "../domain/trace.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { type CallSite, errorAt } from "./call-site.ts";
import { Cast, objectionToActor } from "./cast.ts";
import { now } from "./clock.ts";
import { type Debt, neverAwaited } from "./debts.ts";
import { type Ending, endingOf } from "./ending.ts";
import type { Binding, Member, System } from "./member.ts";
import { checkRefusal } from "./refused.ts";
import { handle, type Served, writerOf } from "./serving.ts";
import { snapshot } from "./snapshot.ts";
import { type Expecting, stepPromise } from "./step-promise.ts";
import type { Call, Step } from "./step.ts";
import { muffle, tooLateError, watch } from "./watched.ts";

/** A step whose handler is about to run. */
export type Serving = Served<Session>;

/** Runs a step's handler, with whatever has to happen around it. */
export type Observer = (serving: Serving) => unknown;

/** Runs the steps of one scenario on one set of contexts, and keeps their trace. */
export class Session implements Expecting {
  readonly id: string = crypto.randomUUID();
  readonly steps: Step[] = [];
  readonly trace: TraceEntry[] = [];
  /** Errors that fail the scenario even where its body catches them. */
  readonly faults: unknown[] = [];
  /** Those of the faults that lie in the scenario or its adapter, and not in the system. */
  readonly mistakes: unknown[] = [];
  /** Evidence, which a failure shows. */
  readonly attachments: TraceAttachment[] = [];
  /** Credentials that a protocol has met, for all that is printed to hide. */
  readonly secrets: string[] = [];
  /** Checks that wait until the body has ended. */
  readonly finalChecks: Array<() => Promise<void>> = [];
  /** Told of a step that is called after the scenario has ended. */
  onLateStep?: (error: Error) => void;
  /** The context of its first adapter, once that is set up. */
  home?: { readonly ctx: unknown };
  /** The sessions of its actors and of `givenVia`, once a step has needed one. */
  cast?: Cast;
  /** Starts what a protocol's scenarios share, for one that joins later. */
  prepare?: (protocol: Protocol) => unknown;
  /** The system that the protocol which is being set up has started or found. */
  opened?: System;
  /** The time that does not count against the scenario's own, and the wait that is adding to it. */
  pause?: { ms: number; readonly over: Promise<unknown> };
  #debts: Debt[] = [];
  closed = false;
  abandoned = false;
  /** Whether its trace has copies of payloads and results. A search looks at once, and needs none. */
  copies = true;

  constructor(readonly observe: Observer = handle) {}

  /** Makes a member of a binding whose protocol has just been set up. */
  admit({ domain, adapter }: Binding, ctx: unknown): Member {
    const system = this.opened;
    this.opened = undefined;
    const member = { domain, adapter, ctx, system };
    this.home ??= member;
    return member;
  }

  /** Waits for work that has a time-out of its own, such as a server's start, off the clock. */
  offTheClock<T>(work: Promise<T>): Promise<T> {
    const start = now();
    const stop = () => pause.ms += now() - start;
    const pause: NonNullable<Session["pause"]> = this.pause = {
      ms: this.pause?.ms ?? 0,
      over: work.then(stop, stop),
    };
    return work;
  }

  /** Runs one step. */
  call(
    member: Member,
    { kind, category, name, payload, site, actor }: Call,
    outer?: Step,
  ): Promise<unknown> {
    const entry: TraceEntry = {
      kind,
      category,
      name,
      domainName: member.domain.name,
      payload: this.copies ? snapshot(payload) : payload,
      status: "fail",
      startAt: now(),
      correlationId: this.id,
    };
    if (outer) entry.depth = (outer.entry.depth ?? 0) + 1;
    if ((actor ?? member.actor) !== undefined) entry.actor = actor ?? member.actor;
    const { givenVia } = member.adapter;
    const via = outer?.entry.via ??
      (givenVia && (category === "given" || delegates(member.adapter, kind, name)) &&
        givenVia.protocol.name);
    if (via) entry.via = via;
    if (this.closed) {
      const error = tooLateError(callOf(entry), site);
      this.onLateStep?.(error);
      return muffle(stepPromise(Promise.reject(error)));
    }
    const step: Step = {
      entry,
      site,
      caller: member,
      outer,
      settled: false,
      promise: undefined,
      served: undefined,
    };
    this.steps.push(step);
    this.trace.push(entry);
    this.#debts.push(step);
    return step.promise = stepPromise(this.#perform(member, step, kind, payload), this);
  }

  /** Turns the promise of one of its steps into that of the step's refusal. */
  expectRefusal(promise: Promise<unknown>, expected: unknown): Promise<void> {
    const step = this.steps.findLast((one) => one.promise === promise)!;
    const label = `${callOf(step.entry)}.refused()`;
    return this.mustAwait(label, checkRefusal(this, step, expected), step.site);
  }

  /** Notes a crash of the system against the steps that are running, or the one that is known to have met it. */
  witness(why: string, met?: Step): void {
    const open = this.steps.filter(({ entry }) => entry.endAt === undefined);
    const suspects: Step[] = [];
    for (let step = met; step && open.includes(step); step = step.outer) suspects.push(step);
    for (const step of suspects.length > 0 ? suspects : open) step.witnessed ??= why;
  }

  /** Returns `work` as a promise that fails the scenario unless it is awaited. */
  mustAwait<T>(label: string, work: Promise<T>, site?: CallSite): Promise<T> {
    const debt: Debt = { label, site, settled: false };
    const promise = muffle(watch(work.finally(() => debt.settled = true)));
    this.#debts.push(debt);
    return debt.promise = promise;
  }

  /** Fails the scenario and the running step with `error`, whatever the body does. Returns it. */
  fault<E>(error: E): E {
    this.faults.push(error);
    const running = this.trace.findLast((entry) => entry.endAt === undefined);
    if (running) running.error ??= error;
    return error;
  }

  /** A {@linkcode fault} that lies in the scenario or its adapter. */
  mistake<E>(error: E): E {
    this.mistakes.push(error);
    return this.fault(error);
  }

  /** Gives up on the steps that are running, and on the system that they hang in. */
  abandon(): void {
    this.#debts = [];
    this.abandoned = true;
  }

  /** The oldest step that has not ended. */
  unfinished(): Step | undefined {
    return this.steps.find((step) => step.entry.endAt === undefined);
  }

  /**
   * Ends the scenario, and gives an error for each step that was not awaited. Where the body
   * broke off, a step that it was still waiting for is not its mistake.
   */
  close(brokeOff: boolean): Promise<Error[]> | undefined {
    this.closed = true;
    const unpaid = this.#debts.filter(({ promise, settled }) =>
      !promise?.asked || !(settled || brokeOff)
    );
    this.#debts = [];
    return unpaid.length > 0 ? Promise.all(unpaid.map(neverAwaited)) : undefined;
  }

  async #perform(
    member: Member,
    step: Step,
    kind: OperationKind,
    payload: unknown,
  ): Promise<unknown> {
    const { entry, site } = step;
    const { name } = entry;
    let answered = false;
    try {
      if (entry.via !== step.outer?.entry.via || entry.actor !== step.outer?.entry.actor) {
        member = { ...await this.#recast(step), domain: member.domain };
      }
      const operation = this.#find(member, kind, name, site);
      const { schema, returns } = operation.marker;
      const parsed = schema ? await parse(schema, payload, "payload", name, site) : payload;
      step.served = operation;
      let result = await this.observe({ session: this, member, step, operation, payload: parsed });
      answered = true;
      if (kind === "assertion" && result === false) throw returnedFalse(name, site);
      if (returns) result = await parse(returns, result, "result", name, site);
      const gives = kind === "query" || returns !== undefined;
      if (gives) entry.result = this.copies ? snapshot(result) : result;
      if (entry.error === undefined) entry.status = "pass";
      return gives ? result : undefined;
    } catch (error) {
      entry.error = error;
      step.ending ??= this.#judge(member, step, error, answered);
      await undefined;
      muffle(step.promise!);
      throw error;
    } finally {
      entry.endAt = now();
      entry.durationMs = entry.endAt - entry.startAt!;
      // A second microtask, so that a body that drops its last step has ended before that step.
      await undefined;
      step.settled = true;
    }
  }

  /** A session that cannot be opened fails the scenario, lest it pass for the step's refusal. */
  #recast(step: Step): Promise<Member> {
    const { entry: { actor, via }, site } = step;
    while (step.outer) step = step.outer;
    const home = step.caller;
    const stranger = actor === undefined ? undefined : objectionToActor(home.domain, actor);
    if (stranger) throw this.mistake(errorAt(site, `as(): ${stranger}`));
    return (this.cast ??= new Cast(this.prepare)).memberFor(home, actor, via !== undefined)
      .catch((error) => Promise.reject(this.mistake(error)));
  }

  #judge({ adapter }: Binding, step: Step, error: unknown, answered: boolean): Ending {
    const { served, witnessed } = step;
    const fault = this.faults.includes(error);
    if (!served) {
      return { kind: "unsent", why: fault ? "it cannot be run" : "its schema refused the payload" };
    }
    if (answered) return { kind: "misfit", why: "its result does not fit its schema" };
    if (fault) return { kind: "crashed", why: "one of Aver's own checks failed" };
    const inner = this.steps.findLast((one) => one.outer === step && one.entry.error === error)
      ?.ending;
    return endingOf({ error, adapter, declared: served.marker.refusals, witnessed, inner });
  }

  #find(binding: Binding, kind: OperationKind, name: string, site?: CallSite): Operation {
    const { domain, adapter } = binding;
    const operations = operationsOf(domain)[kind];
    const operation = operations.get(name);
    if (operation && (serves(adapter, kind, name) || writerOf(binding, kind, name))) {
      return operation;
    }
    const reason = operation
      ? `adapter ${show(adapter.protocol.name)} of domain ${show(adapter.domain.name)} has no ` +
        `handler for it. Write an adapter for ${show(domain.name)} with one under ${SECTION[kind]}.`
      : `domain ${show(domain.name)} lacks it. ${unknownName(kind, name, operations.keys())}`;
    throw this.mistake(errorAt(site, `Cannot run ${show(name)}: ${reason}`));
  }
}

function returnedFalse(name: string, site?: CallSite): Error {
  const advice = "An assertion's handler has to throw when the check fails.";
  return errorAt(site, `The handler of ${show(name)} returned false. ${advice}`);
}

async function parse(
  schema: Schema,
  value: unknown,
  part: string,
  step: string,
  site?: CallSite,
): Promise<unknown> {
  const parsed = await schema["~standard"].validate(value);
  if (parsed.issues) throw errorAt(site, misfit(parsed.issues, step, part));
  return parsed.value;
}
