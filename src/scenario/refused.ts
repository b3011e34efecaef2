import { callOf } from "../domain/trace.ts";
import { indent } from "../text/escape.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { errorAt } from "./call-site.ts";
import { messageOf, summarize } from "./errors.ts";
import type { Step } from "./step.ts";

/** The part of a session that the check of a refusal needs. */
interface Steps {
  readonly steps: readonly Step[];
  mistake(error: Error): Error;
}

/** Waits for a step, and throws unless the system refused it as `expected` says. */
export async function checkRefusal(session: Steps, step: Step, expected: unknown): Promise<void> {
  await step.promise!.catch(() => {});
  const { entry, site, served, ending } = step;
  const mistake = served &&
    mistakeIn(expected, entry.name, served.kind === "assertion", served.marker.refusals);
  const objection = mistake ?? objectionTo(step, expected);
  if (objection === undefined) return passAsRefused(session.steps, step);
  const wanted = expected === undefined
    ? ""
    : expected instanceof RegExp
    ? ` with ${expected}`
    : ` for ${show(expected)}`;
  const error = errorAt(
    site,
    mistake
      ? `${callOf(entry)}.refused(): ${mistake}`
      : `${callOf(entry)} was to be refused${wanted}, but ${objection}`,
  );
  entry.status = "fail";
  if (!ending) entry.error = error;
  throw mistake ? session.mistake(error) : error;
}

/** What is wrong with the expectation itself, whatever the system did. */
function mistakeIn(
  expected: unknown,
  name: string,
  isAssertion: boolean,
  declared?: readonly string[],
): string | undefined {
  if (isAssertion) return "only an action or a query can be refused.";
  if (expected === undefined || expected instanceof RegExp) return undefined;
  if (typeof expected !== "string") {
    return `it takes a declared reason or a pattern, but got ${show(expected, 80)}.`;
  }
  if (declared) {
    return declared.includes(expected) ? undefined : unknownName("reason", expected, declared);
  }
  return `${show(name)} declares no refusals. Add refusals: [${
    show(expected)
  }] to its marker, or match the message with a /pattern/.`;
}

function objectionTo({ entry, ending, served }: Step, expected: unknown): string | undefined {
  if (!ending) return "it was accepted.";
  const declared = served?.marker.refusals;
  const error = indent(summarize(entry.error));
  if (ending.kind === "unsent") {
    return `it never reached the system: ${ending.why}.\n${indent(messageOf(entry.error))}`;
  }
  if (ending.kind === "misfit") return `it was accepted, and ${ending.why}.\n${error}`;
  if (ending.kind === "crashed") {
    const advice = ending.unexplained
      ? `\nIf that is a refusal, throw refusal(reason) in the handler, or give the adapter a refusalOf(error).`
      : "";
    return `it crashed: ${ending.why}.\n${error}${advice}`;
  }
  const { reason = "" } = ending;
  if (declared && !declared.includes(reason)) {
    return `it was refused for ${show(reason)}, which ${
      show(entry.name)
    } does not declare.\n${error}`;
  }
  if (typeof expected === "string" && expected !== reason) {
    return `it was refused for ${show(reason)}.\n${error}`;
  }
  if (expected instanceof RegExp && messageOf(entry.error).search(expected) < 0) {
    return `it was refused with another message.\n${error}`;
  }
}

/** Passes a refused step, and the inner step whose refusal it was. */
function passAsRefused(steps: readonly Step[], step: Step): void {
  const { entry, ending } = step;
  if (entry.refusal || ending?.kind !== "refused") return;
  const inner = steps.findLast((one) => one.outer === step && one.entry.error === entry.error);
  if (inner) passAsRefused(steps, inner);
  entry.refusal = { reason: ending.reason, message: messageOf(entry.error) };
  entry.status = "pass";
}
