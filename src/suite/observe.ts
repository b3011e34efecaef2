import { env, envFlag, permits } from "../host/runtime.ts";
import {
  handle,
  type Observer,
  type Serving,
  type Session,
  type Step,
} from "../scenario/session.ts";
import { newTraceContext } from "../scenario/trace-context.ts";
import { checkValue, oneOf } from "../text/options.ts";
import { running } from "./test-context.ts";

/** What a span that does not match its declaration does to the test. */
export type TelemetryMode = "fail" | "warn" | "off";

const OPENTELEMETRY = Symbol.for("opentelemetry.js.api.1");

/** The mode that `AVER_TELEMETRY_MODE` names, or else the one that suits the machine. */
export function telemetryMode(): TelemetryMode {
  const strict = envFlag("CI") || !permits({ name: "env", variable: "CI" });
  const mode = env("AVER_TELEMETRY_MODE") ?? (strict ? "fail" : "warn");
  checkValue("AVER_TELEMETRY_MODE", "the mode", mode, oneOf("fail", "warn", "off"));
  return mode as TelemetryMode;
}

/** Whether a tracer provider is registered, found out without loading the OpenTelemetry API. */
export function hasTracerProvider(): boolean {
  return (globalThis as { [OPENTELEMETRY]?: { trace?: unknown } })[OPENTELEMETRY]?.trace !==
    undefined;
}

/** Hands a step to the telemetry code, which loads only for a step that has a use for it. */
export const observe: Observer = (serving) => {
  const used = serving.operation.marker.telemetry || serving.member.adapter.protocol.telemetry ||
    hasTracerProvider();
  return used ? observeSpans(serving) : handle(serving);
};

async function observeSpans(serving: Serving): Promise<unknown> {
  return (await import("../telemetry/step.ts")).observeStep(serving);
}

function traceparentOf(step: Step | undefined): string | undefined {
  if (!step) return undefined;
  const context = step.context ??= newTraceContext();
  context.propagated = true;
  return `00-${context.traceId}-${context.spanId}-01`;
}

/** The `traceparent` header of the newest step that is running in a session. */
export function traceparentIn(session: Session): string | undefined {
  return traceparentOf(session.steps.findLast(({ entry }) => entry.endAt === undefined));
}

/** The `traceparent` header of the step that is calling. */
export function currentTraceparent(): string | undefined {
  const { session, step } = running() ?? {};
  return traceparentOf(step) ?? (session && traceparentIn(session));
}
