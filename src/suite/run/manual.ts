import { workingDirectory } from "../../host/paths.ts";
import { errorAt } from "../../scenario/call-site.ts";
import { attemptAll, failAfter } from "../../scenario/errors.ts";
import type { Member } from "../../scenario/member.ts";
import { Session } from "../../scenario/session.ts";
import type { Call } from "../../scenario/step.ts";
import { stepPromise } from "../../scenario/step-promise.ts";
import { show } from "../../text/show.ts";
import { unknownName } from "../../text/suggest.ts";
import { readInvocation, selectionFromEnv } from "../config/invocation.ts";
import { Resources } from "../file/resources.ts";
import { isChosen } from "../plan.ts";
import { noAdapter, type Subject } from "../subject.ts";
import { byHand } from "./current-session.ts";
import { DEFAULT_TIMEOUT_MS } from "./execute.ts";
import { observe } from "./observe.ts";

/** Drives one domain by hand, from `setup()` to `teardown()`, with no test runner. */
export class ManualRun {
  readonly #resources = new Resources();
  #open: { readonly session: Session; readonly member: Member } | undefined;

  constructor(readonly subject: Subject) {}

  async setup(): Promise<void> {
    if (this.#open) throw new Error("setup() was called twice. Call teardown() in between.");
    const binding = this.#choose();
    const { protocol } = binding.adapter;
    try {
      await this.#resources.prepare(protocol, DEFAULT_TIMEOUT_MS);
      const session = new Session(observe);
      const ctx = await byHand(session, () => protocol.setup());
      session.prepare = (other) => this.#resources.prepare(other, DEFAULT_TIMEOUT_MS);
      this.#open = { session, member: session.admit(binding, ctx) };
      this.subject.trace = this.#open.session.trace;
    } catch (error) {
      await failAfter(error, [() => this.#resources.stop()]);
    }
  }

  call(call: Call): Promise<unknown> {
    const { session, member } = this.#open ?? {};
    if (session && member) return byHand(session, () => session.call(member, call));
    const advice =
      "Call the suite's setup() first, or use the steps that test() passes to its body.";
    return stepPromise(
      Promise.reject(errorAt(call.site, `Cannot run ${show(call.name)}. ${advice}`)),
    );
  }

  /** Adds the operations called so far to the subject's coverage. */
  countCalls(): void {
    for (const { served } of this.#open?.session.steps ?? []) {
      if (served) this.subject.called.add(served);
    }
  }

  async teardown(): Promise<void> {
    if (!this.#open) return;
    this.countCalls();
    const { session, member } = this.#open;
    this.#open = undefined;
    const unawaited = await session.close(false) ?? [];
    await attemptAll([
      ...unawaited.map((error) => () => Promise.reject(error)),
      ...session.finalChecks.splice(0),
      ...session.cast?.dismiss().map((guest) => () => guest.close?.()) ?? [],
      () => member.adapter.protocol.teardown(member.ctx),
      () => this.#resources.stop(),
    ]);
  }

  #choose() {
    const lineups = this.subject.lineups(workingDirectory());
    if (lineups.length === 0) throw new Error(noAdapter(this.subject.domains[0]!));
    const { adapters } = readInvocation()?.selection ?? selectionFromEnv();
    const chosen = this.subject.direct
      ? lineups[0]
      : lineups.find((one) => isChosen(one, adapters));
    if (chosen) return chosen.bindings[0]!;
    throw new Error(unknownName("adapter", adapters[0]!, lineups.map((one) => one.label)));
  }
}
