import type { Domain } from "../domain/domain.ts";
import { allOperations } from "../domain/operation.ts";
import type { TraceAttachment } from "../domain/trace.ts";
import { builtin } from "../host/runtime.ts";
import { framesOf, messageOf, toError } from "../scenario/errors.ts";
import type { Failure, Outcome } from "../scenario/lifecycle.ts";
import type { Step } from "../scenario/session.ts";
import { show } from "../text/show.ts";
import type {
  DomainEvent,
  Exploration,
  RecordedAttachment,
  RecordedError,
  RecordedStep,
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
  }));
  return { type: "domain", name: domain.name, operations, adapters, collectors };
}

/** What a result needs beyond the outcome. */
export interface ResultContext {
  readonly id: number;
  readonly attempts: number;
  readonly severalDomains: boolean;
  /** The record's folder, into which attached files are copied. */
  readonly folder: string;
  readonly rerun?: string;
  readonly exploration?: Exploration;
}

/** The event for a finished test. */
export function resultEvent(outcome: Outcome, context: ResultContext): ResultEvent {
  const failed = outcome.failures.length > 0;
  return {
    type: "result",
    id: context.id,
    status: failed ? "fail" : "pass",
    ms: rounded(outcome.durationMs),
    attempts: context.attempts > 1 ? context.attempts : undefined,
    steps: outcome.session.steps.map((step) => recordStep(step, context.severalDomains)),
    errors: failed ? outcome.failures.map(recordError) : undefined,
    attachments: failed
      ? outcome.session.attachments.map((one) => keep(one, context.folder))
      : undefined,
    rerun: context.rerun,
    exploration: context.exploration,
  };
}

function rounded(ms: number): number {
  return Math.round(ms * 100) / 100;
}

function bounded(text: string, limit = MAX_TEXT): string {
  return text.length > limit ? `${text.slice(0, limit)}… (${text.length} characters)` : text;
}

function recordStep({ entry, served, sample }: Step, withDomain: boolean): RecordedStep {
  const ended = entry.durationMs !== undefined;
  return {
    category: entry.category!,
    name: entry.name,
    domain: withDomain ? entry.domainName : undefined,
    payload: entry.payload === undefined ? undefined : show(entry.payload),
    result: "result" in entry ? show(entry.result) : undefined,
    ms: ended ? rounded(entry.durationMs!) : undefined,
    status: entry.status === "pass" ? undefined : ended ? "fail" : "unfinished",
    error: "error" in entry ? bounded(messageOf(entry.error), 500) : undefined,
    unserved: served ? undefined : true,
    span: entry.telemetry &&
      { name: entry.telemetry.expected.span, mismatch: entry.telemetry.mismatch },
    sample,
  };
}

function recordError({ phase, error }: Failure): RecordedError {
  return { phase, message: bounded(messageOf(error)), stack: framesOf(toError(error)).join("\n") };
}

function keep({ name, mime, text, path }: TraceAttachment, folder: string): RecordedAttachment {
  const about = { name: String(name), mime };
  if (path === undefined) return { ...about, text: bounded(String(text ?? "")) };
  const fs = builtin("node:fs");
  const copy = `attachments/${crypto.randomUUID()}${/\.\w{1,8}$/.exec(path)?.[0] ?? ""}`;
  try {
    fs.mkdirSync(`${folder}/attachments`, { recursive: true });
    fs.copyFileSync(path, `${folder}/${copy}`);
    return { ...about, path: copy };
  } catch (error) {
    return { name: about.name, text: `Could not keep ${path}: ${messageOf(error)}` };
  }
}
