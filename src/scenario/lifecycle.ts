import type { Protocol, TestCompletion, TestMetadata } from "../domain/protocol.ts";
import { callOf } from "../domain/trace.ts";
import { show } from "../text/show.ts";
import { type CallSite, errorAt } from "./call-site.ts";
import { now, TIMED_OUT, within } from "./clock.ts";
import type { Binding, Member } from "./member.ts";
import type { Session } from "./session.ts";

/** The part of a scenario's life in which an error arose. */
export type Phase =
  | "beforeAll"
  | "setup"
  | "onTestStart"
  | "beforeEach"
  | "body"
  | "onTestFail"
  | "onTestEnd"
  | "teardown";

/** A phase other than the body, as a message names it. */
export function placeOf(phase: Phase): string {
  return `${phase === "beforeEach" ? "" : "the protocol's "}${phase}()`;
}

/** An error, and where it arose. */
export interface Failure {
  readonly phase: Phase;
  readonly error: unknown;
  /** Whether it is a mistake in the scenario, such as a missing `await`. */
  readonly mistake?: boolean;
}

/** One scenario on one set of adapters. */
export interface Scenario {
  /** Its name with its groups. */
  readonly name: string;
  readonly bindings: readonly Binding[];
  /** Milliseconds for setup and body together. */
  readonly timeout: number;
  /** The call that sets it, where that is not a test's. */
  readonly timeoutAt?: string;
  /** Where it was declared. */
  readonly site?: CallSite;
  /** Starts a protocol's shared resources, unless they are running. */
  readonly prepare: (protocol: Protocol) => Promise<unknown> | undefined;
  /** Runs the steps that come before the body, where there are any. */
  beforeEach?(members: readonly Member[], session: Session): Promise<void>;
  body(members: readonly Member[], session: Session): unknown;
}

/** What became of one attempt at a scenario. It passed if there are no failures. */
export interface Outcome {
  readonly session: Session;
  readonly failures: Failure[];
  readonly durationMs: number;
}

/** A short scenario time-out must not cut short the gathering of evidence, or a teardown. */
const LEAST_CLEANUP_MS = 5000;

/** Sets up, runs and tears down a scenario. It never throws: every error is in the outcome. */
export function runScenario(scenario: Scenario, session: Session): Promise<Outcome> {
  return new Attempt(scenario, session).run();
}

class Attempt {
  readonly #members: Member[] = [];
  readonly #failures: Failure[] = [];

  #phase: Phase = "beforeAll";
  #abandoned = false;
  #unawaited: Promise<Error[]> | undefined;

  constructor(readonly scenario: Scenario, readonly session: Session) {}

  get #allowed(): number {
    return this.scenario.timeout + (this.session.pause?.ms ?? 0);
  }

  async run(): Promise<Outcome> {
    const { scenario, session } = this;
    let start = now();
    try {
      for (const { adapter } of scenario.bindings) {
        const starting = scenario.prepare(adapter.protocol);
        if (starting) start = await starting.then(now);
      }
      session.prepare = scenario.prepare;
      const playing = this.#play();
      let ended = await within(playing, scenario.timeout, start);
      for (let counted; ended === TIMED_OUT && session.pause !== counted;) {
        await (counted = session.pause)?.over;
        ended = await within(playing, this.#allowed, start);
      }
      if (ended === TIMED_OUT || now() - start > this.#allowed) throw this.#timeOut();
    } catch (error) {
      this.#failures.push({ phase: this.#phase, error });
      this.#unawaited ??= session.close(true);
    }
    session.finalChecks.length = 0;
    if (this.#unawaited || session.faults.length > 0) await this.#addFaults();
    if (this.#failures.length > 0) await this.#gatherEvidence();
    const members = this.#members.toReversed();
    for (const member of members) {
      if (member.adapter.protocol.onTestEnd) await this.#notify("onTestEnd", member);
    }
    for (const guest of session.cast?.dismiss() ?? []) {
      await this.#cleanUp("teardown", guest.member.adapter.protocol, () => guest.close?.());
    }
    for (const { adapter: { protocol }, ctx } of members) {
      const pending = this.#cleanUp("teardown", protocol, () => protocol.teardown(ctx));
      if (pending) await pending;
    }
    const durationMs = now() - start;
    return { session, failures: this.#failures, durationMs };
  }

  async #play(): Promise<void> {
    for (const binding of this.scenario.bindings) {
      const { protocol } = binding.adapter;
      this.#phase = "setup";
      const member = this.session.admit(binding, await protocol.setup());
      if (this.#abandoned) return void await protocol.teardown(member.ctx);
      this.#members.push(member);
      if (!protocol.onTestStart) continue;
      this.#phase = "onTestStart";
      await protocol.onTestStart(member.ctx, this.#metadata(member));
      if (this.#abandoned) return;
    }
    if (this.scenario.beforeEach) {
      this.#phase = "beforeEach";
      await this.scenario.beforeEach(this.#members, this.session);
      if (this.#abandoned) return;
    }
    this.#phase = "body";
    const returned = await this.scenario.body(this.#members, this.session);
    if (returned === false) {
      throw errorAt(
        this.scenario.site,
        "The scenario's body returned false. It has to throw when a check fails.",
      );
    }
    if (returned && /Generator/.test(Object(returned)[Symbol.toStringTag])) {
      throw errorAt(this.scenario.site, "The scenario's body is a generator, which never runs.");
    }
    this.#unawaited ??= this.session.close(false);
    for (const check of this.session.finalChecks) await check();
  }

  #timeOut(): Error {
    this.#abandoned = true;
    const step = this.session.unfinished();
    const last = this.session.trace.at(-1);
    const place = step
      ? `in ${callOf(step.entry)}`
      : this.#phase !== "body"
      ? `in ${placeOf(this.#phase)}`
      : `in the scenario's body, ${last ? `after ${callOf(last)}` : "before any step"}`;
    return errorAt(
      step?.site ?? this.scenario.site,
      `Timed out after ${this.scenario.timeout} ms ${place}. ` +
        `If it needs longer, write ${this.scenario.timeoutAt ?? "test(name, { timeout }, fn)"}.`,
    );
  }

  async #addFaults(): Promise<void> {
    const mistakes = [...await this.#unawaited ?? [], ...this.session.mistakes];
    for (const error of new Set([...mistakes, ...this.session.faults])) {
      const known = this.#failures.find((failure) => failure.error === error);
      const mistake = mistakes.includes(error);
      if (known) Object.assign(known, { mistake });
      else this.#failures.push({ phase: "body", error, mistake });
    }
  }

  async #gatherEvidence(): Promise<void> {
    for (const { member, label, onTestFail } of [...this.session.cast?.guests ?? []]) {
      const found = await this.#cleanUp(
        "onTestFail",
        member.adapter.protocol,
        () => onTestFail?.(this.#completion(member)),
      );
      if (!Array.isArray(found)) continue;
      this.session.attachments.push(
        ...found.map((one) => ({ ...one, name: `${one.name} (${label})` })),
      );
    }
    for (const member of this.#members.toReversed()) {
      const found = await this.#notify("onTestFail", member);
      if (Array.isArray(found)) this.session.attachments.push(...found);
    }
    if (this.session.attachments.length === 0) return;
    this.session.trace.push({
      kind: "test",
      name: this.scenario.name,
      payload: undefined,
      status: "fail",
      attachments: this.session.attachments,
    });
  }

  #notify(hook: "onTestFail" | "onTestEnd", member: Member): Promise<unknown> | undefined {
    const { protocol } = member.adapter;
    return this.#cleanUp(
      hook,
      protocol,
      () => protocol[hook]?.(member.ctx, this.#completion(member)),
    );
  }

  /** Runs a hook that comes after the body. Its error, or its hanging, is one more failure. */
  #cleanUp(phase: Phase, protocol: Protocol, task: () => unknown): Promise<unknown> | undefined {
    const fail = (error: unknown) => void this.#failures.push({ phase, error });
    try {
      const work = task();
      if (work === undefined) return;
      const limit = Math.max(this.scenario.timeout, LEAST_CLEANUP_MS);
      const hung = `Timed out after ${limit} ms in ${phase}() of ${show(protocol.name)}.`;
      return within(Promise.resolve(work), limit)
        .then(
          (result) => result === TIMED_OUT ? fail(errorAt(this.scenario.site, hung)) : result,
          fail,
        );
    } catch (error) {
      return fail(error);
    }
  }

  #metadata({ domain, adapter }: Binding): TestMetadata {
    return {
      testName: this.scenario.name,
      domainName: domain.name,
      adapterName: adapter.domain.name,
      protocolName: adapter.protocol.name,
    };
  }

  #completion(binding: Binding): TestCompletion {
    const [first] = this.#failures;
    const trace = [...this.session.trace];
    return {
      ...this.#metadata(binding),
      status: first ? "fail" : "pass",
      error: first?.error,
      trace,
    };
  }
}
