import type { Domain } from "../domain/domain.ts";
import { allOperations } from "../domain/operation.ts";
import type { TraceAttachment } from "../domain/trace.ts";
import { builtin } from "../host/runtime.ts";
import { framesOf, messageOf, toError } from "../scenario/errors.ts";
import type { Failure, Outcome } from "../scenario/lifecycle.ts";
import { maskerOf } from "../scenario/secrets.ts";
import type { Step } from "../scenario/step.ts";
import { tell } from "../scenario/story.ts";
import { decodeText } from "../text/decode.ts";
import { colourless } from "../text/escape.ts";
import type { Masker } from "../text/mask.ts";
import type {
  DomainEvent,
  Exploration,
  RecordedAttachment,
  RecordedError,
  RecordedStep,
  Repeats,
  ResultEvent,
} from "./format.ts";

const MAX_TEXT = 50_000;

/** The event that introduces a domain. */
export function domainEvent(
  domain: Domain,
  adapters: readonly string[],
  collectors: readonly string[],
): DomainEvent {
  const operations = allOperations(domain).map(({ kind, name, owner, marker }) => ({
    kind,
    name,
    from: owner === domain ? undefined : owner.name,
    declaresSpan: marker.telemetry ? true as const : undefined,
    refusals: marker.refusals,
  }));
  return { type: "domain", name: domain.name, operations, adapters, collectors };
}

/** What a result needs beyond the outcome. */
export interface ResultContext {
  readonly id: number;
  readonly attempts: number;
  readonly repeats?: Repeats;
  readonly severalDomains: boolean;
  /** The record's folder, into which attached files are copied. */
  readonly folder: string;
  /** Values to hide, beside those that the steps show to be secrets. */
  readonly secrets: readonly string[];
  readonly knownBug?: true;
  readonly rerun?: string;
  readonly exploration?: Exploration;
}

/** The event for a finished test. */
export function resultEvent(outcome: Outcome, context: ResultContext): ResultEvent {
  const failed = outcome.failures.length > 0;
  const masker = maskerOf(outcome.session, context.secrets);
  return {
    type: "result",
    id: context.id,
    status: failed && !context.knownBug ? "fail" : "pass",
    knownBug: context.knownBug,
    ms: rounded(outcome.durationMs),
    attempts: context.attempts > 1 ? context.attempts : undefined,
    repeats: context.repeats,
    steps: outcome.session.steps.map((step) => recordStep(step, masker, context.severalDomains)),
    errors: failed ? outcome.failures.map((one) => recordError(one, masker)) : undefined,
    attachments: failed
      ? outcome.session.attachments.map((one) => keep(one, context.folder, masker))
      : undefined,
    rerun: context.rerun,
    exploration: context.exploration,
  };
}

function rounded(ms: number): number {
  return Math.round(ms * 100) / 100;
}

function bounded(whole: string, masker: Masker, limit = MAX_TEXT): string {
  const text = masker.echoes(colourless(whole));
  return text.length > limit ? `${text.slice(0, limit)}… (${text.length} characters)` : text;
}

function recordStep(step: Step, masker: Masker, withDomain: boolean): RecordedStep {
  const { entry, served, sample } = step;
  const { durationMs, telemetry } = entry;
  return Object.assign(tell(step, masker, withDomain), {
    ms: durationMs === undefined ? undefined : rounded(durationMs),
    error: "error" in entry && !entry.refusal
      ? bounded(messageOf(entry.error), masker, 500)
      : undefined,
    unserved: served ? undefined : true as const,
    span: telemetry && {
      name: telemetry.expected.span,
      mismatch: telemetry.mismatch && masker.echoes(telemetry.mismatch),
    },
    sample,
  });
}

function recordError({ phase, error }: Failure, masker: Masker): RecordedError {
  return {
    phase,
    message: bounded(messageOf(error), masker),
    stack: framesOf(toError(error)).join("\n"),
  };
}

function keep(
  { name, mime, text, path }: TraceAttachment,
  folder: string,
  masker: Masker,
): RecordedAttachment {
  const about = { name: String(name), mime };
  if (path === undefined) return { ...about, text: bounded(String(text ?? ""), masker) };
  const fs = builtin("node:fs");
  const copy = `attachments/${crypto.randomUUID()}${/\.\w{1,8}$/.exec(path)?.[0] ?? ""}`;
  try {
    fs.mkdirSync(`${folder}/attachments`, { recursive: true });
    const content = masker.isEmpty ? undefined : decodeText(fs.readFileSync(path));
    const masked = content && masker.echoes(content);
    if (masked && masked !== content) fs.writeFileSync(`${folder}/${copy}`, masked);
    else fs.copyFileSync(path, `${folder}/${copy}`);
    return { ...about, path: copy };
  } catch (error) {
    return { name: about.name, text: `Could not keep ${path}: ${messageOf(error)}` };
  }
}
