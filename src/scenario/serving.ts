import { serves, USE_DEFAULT } from "../domain/adapter.ts";
import { defaultOf, type Domain, SECTION } from "../domain/domain.ts";
import type { OperationKind } from "../domain/marker.ts";
import type { Operation } from "../domain/operation.ts";
import { show } from "../text/show.ts";
import { errorAt } from "./call-site.ts";
import type { Binding, Member } from "./member.ts";
import type { Call, Step } from "./step.ts";
import { createSteps } from "./steps.ts";

/** What serving a step needs of its session. */
export interface Caller {
  call(member: Member, call: Call, outer: Step): Promise<unknown>;
  mistake(error: Error): Error;
}

/** A step whose handler is about to run. */
export interface Served<Session> {
  readonly session: Session;
  readonly member: Member;
  readonly step: Step;
  readonly operation: Operation;
  /** The payload as the handler gets it. */
  readonly payload: unknown;
}

/** Runs a step's handler, and nothing else. */
export function handle(serving: Served<Caller>): unknown {
  const { member: { adapter, domain, ctx, actor }, operation: { kind, name }, payload } = serving;
  const section = adapter.handlers[SECTION[kind]];
  if ((domain.defaults || adapter.domain.defaults) && !serves(adapter, kind, name)) {
    return runDefault(serving);
  }
  const result = domain.actors
    ? section[name]!(ctx, payload, { actor })
    : section[name]!(ctx, payload);
  return result === USE_DEFAULT ? runDefault(serving) : result;
}

/** The domain that has a default for the operation: the suite's, or else the adapter's. */
export function writerOf(
  { domain, adapter }: Binding,
  kind: OperationKind,
  name: string,
): Domain | undefined {
  return [domain, adapter.domain].find((one) => defaultOf(one, kind, name));
}

function runDefault(
  { session, member, step, operation: { kind, name }, payload }: Served<Caller>,
): unknown {
  const way = [name];
  for (let outer = step.outer; outer; outer = outer.outer) {
    way.unshift(outer.entry.name);
    if (outer.entry.kind !== kind || outer.entry.name !== name) continue;
    throw session.mistake(errorAt(
      step.site,
      `The default of ${show(name)} calls itself: ${way.join(" → ")}. ` +
        `Write it in other steps, or give adapter ${
          show(member.adapter.protocol.name)
        } a handler for one of these.`,
    ));
  }
  const domain = writerOf(member, kind, name)!;
  const inner = domain === member.domain ? member : { ...member, domain };
  const { act, query, assert } = createSteps(domain, (call) => session.call(inner, call, step));
  return defaultOf(domain, kind, name)!(
    { act, query, assert },
    payload,
    ...domain.actors ? [{ actor: member.actor }] : [],
  );
}
