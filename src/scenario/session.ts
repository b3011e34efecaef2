import { type Adapter, serves } from "../domain/adapter.ts";
import { type Domain, SECTION } from "../domain/domain.ts";
import type { OperationKind } from "../domain/marker.ts";
import { type Operation, operationsOf } from "../domain/operation.ts";
import { refusal, type Schema } from "../domain/schema.ts";
import type { SpanSample } from "../domain/telemetry.ts";
import type { StepCategory, TraceAttachment, TraceEntry } from "../domain/trace.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { type CallSite, errorAt } from "./call-site.ts";
import { now, within } from "./clock.ts";
import { messageOf } from "./errors.ts";
import { snapshot } from "./snapshot.ts";
import type { TraceContext } from "./trace-context.ts";
import { muffle, neverAwaitedError, tooLateError, watch, type Watched } from "./watched.ts";

/** A domain, and the adapter that serves it in one scenario. */
export interface Binding {
  readonly domain: Domain;
  readonly adapter: Adapter;
}

/** A binding whose protocol has been set up. */
export interface Member extends Binding {
  readonly ctx: unknown;
}

/** A scenario's call of an operation. */
export interface Call {
  readonly kind: OperationKind;
  readonly category: StepCategory;
  readonly name: string;
  readonly payload: unknown;
  readonly site?: CallSite;
}

/** Work that the scenario has to await. */
interface Debt {
  /** The call as the user wrote it. A step's is made from its entry when it is needed. */
  readonly label?: string;
  readonly entry?: TraceEntry;
  readonly site?: CallSite;
  promise?: Watched<unknown>;
  settled: boolean;
}

/** A call, and what became of it. */
export interface Step extends Debt {
  readonly entry: TraceEntry;
  /** The operation, once its handler has been reached. */
  served?: Operation;
  /** The trace that the system's work for it belongs to, once anything has needed one. */
  context?: TraceContext;
  /** Its declaration as a contract would have it, where the run is to extract contracts. */
  sample?: SpanSample;
}

/** A step whose handler is about to run. */
export interface Serving {
  readonly session: Session;
  readonly member: Member;
  readonly step: Step;
  readonly operation: Operation;
  /** The payload as the handler gets it. */
  readonly payload: unknown;
}

/** Runs a step's handler, with whatever has to happen around it. */
export type Observer = (serving: Serving) => unknown;

/** Runs a step's handler, and nothing else. */
export function handle({ member, operation, payload }: Serving): unknown {
  return member.adapter.handlers[SECTION[operation.kind]][operation.name]!(member.ctx, payload);
}

/** How long the end of a scenario waits to learn what a forgotten step would have done. */
const GRACE_MS = 250;

/** Runs the steps of one scenario on one set of contexts, and keeps their trace. */
export class Session {
  readonly id: string = crypto.randomUUID();
  readonly steps: Step[] = [];
  readonly trace: TraceEntry[] = [];
  /** Errors that fail the scenario even where its body catches them. */
  readonly faults: unknown[] = [];
  /** Evidence, which a failure shows. */
  readonly attachments: TraceAttachment[] = [];
  /** Checks that wait until the body has ended. */
  readonly finalChecks: Array<() => Promise<void>> = [];
  /** Told of a step that is called after the scenario has ended. */
  onLateStep?: (error: Error) => void;
  #debts: Debt[] = [];
  closed = false;

  constructor(readonly observe: Observer = handle) {}

  /** Runs one step. */
  call(member: Member, { kind, category, name, payload, site }: Call): Promise<unknown> {
    const entry: TraceEntry = {
      kind,
      category,
      name,
      domainName: member.domain.name,
      payload: snapshot(payload),
      status: "fail",
      startAt: now(),
      correlationId: this.id,
    };
    if (this.closed) {
      const error = tooLateError(callOf(entry), site);
      this.onLateStep?.(error);
      return muffle(Promise.reject(error));
    }
    const step: Step = { entry, site, settled: false, promise: undefined, served: undefined };
    this.steps.push(step);
    this.trace.push(entry);
    this.#debts.push(step);
    return step.promise = watch(this.#perform(member, step, kind, payload));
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
    try {
      const operation = this.#find(member, kind, name, site);
      const { schema, returns } = operation.marker;
      const parsed = schema ? await parse(schema, payload, "payload", name, site) : payload;
      step.served = operation;
      let result = await this.observe({ session: this, member, step, operation, payload: parsed });
      if (kind === "assertion" && result === false) throw returnedFalse(name, site);
      if (returns) result = await parse(returns, result, "result", name, site);
      if (kind === "query") entry.result = snapshot(result);
      if (entry.error === undefined) entry.status = "pass";
      return kind === "query" ? result : undefined;
    } catch (error) {
      entry.error = error;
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

  #find({ domain, adapter }: Binding, kind: OperationKind, name: string, site?: CallSite) {
    const operations = operationsOf(domain)[kind];
    const operation = operations.get(name);
    if (operation && serves(adapter, kind, name)) return operation;
    const reason = operation
      ? `adapter ${show(adapter.protocol.name)} of domain ${show(adapter.domain.name)} has no ` +
        `handler for it. Write an adapter for ${show(domain.name)} with one under ${SECTION[kind]}.`
      : `domain ${show(domain.name)} lacks it. ${unknownName(kind, name, operations.keys())}`;
    throw this.fault(errorAt(site, `Cannot run ${show(name)}: ${reason}`));
  }
}

/** A step as the user wrote it, without its payload: `when.borrow()`. */
export function callOf({ category, name }: TraceEntry): string {
  return `${category}.${name}()`;
}

function returnedFalse(name: string, site?: CallSite): Error {
  const advice = "An assertion's handler has to throw when the check fails.";
  return errorAt(site, `The handler of ${show(name)} returned false. ${advice}`);
}

async function neverAwaited({ label, entry, site, promise }: Debt): Promise<Error> {
  if (promise?.asked) {
    return errorAt(
      site,
      `${
        label ?? callOf(entry!)
      } was still running when the scenario ended. It was never awaited to its end, as in a forEach() or a race.`,
    );
  }
  const fate = await within(promise!, GRACE_MS).then(
    () => "",
    (error) => `\nIt failed with: ${messageOf(error)}`,
  );
  return neverAwaitedError(label ?? callOf(entry!), site, fate);
}

async function parse(
  schema: Schema,
  value: unknown,
  part: string,
  step: string,
  site?: CallSite,
): Promise<unknown> {
  const parsed = await schema["~standard"].validate(value);
  if (parsed.issues) throw errorAt(site, refusal(parsed.issues, step, part));
  return parsed.value;
}
