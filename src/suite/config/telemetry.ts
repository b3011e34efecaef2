import { env, envFlag, globalValue, permits } from "../../host/runtime.ts";
import { checkValue, oneOf } from "../../text/options.ts";

/** What a span that does not match its declaration does to the test. */
export type TelemetryMode = "fail" | "warn" | "off";

const OPENTELEMETRY = Symbol.for("opentelemetry.js.api.1");

/** The mode that `AVER_TELEMETRY_MODE` names, or else the one that suits the machine. */
export function telemetryMode(): TelemetryMode {
  const strict = envFlag("CI") || !permits({ name: "env", variable: "CI" });
  const mode = env("AVER_TELEMETRY_MODE") ?? (strict ? "fail" : "warn");
  checkValue("AVER_TELEMETRY_MODE", "the mode", mode, oneOf("fail", "warn", "off"));
  return mode;
}

/** Whether a tracer provider is registered, found out without loading the OpenTelemetry API. */
export function hasTracerProvider(): boolean {
  return globalValue<{ trace?: unknown }>(OPENTELEMETRY)?.trace !==
    undefined;
}
