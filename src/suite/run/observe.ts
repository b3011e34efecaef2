import { handle, type Observer, type Serving } from "../../scenario/session.ts";
import { hasTracerProvider } from "../config/telemetry.ts";

/** Hands a step to the telemetry code, which loads only for a step that has a use for it. */
export const observe: Observer = (serving) => {
  const used = serving.operation.marker.telemetry || serving.member.adapter.protocol.telemetry ||
    hasTracerProvider();
  return used ? observeSpans(serving) : handle(serving);
};

async function observeSpans(serving: Serving): Promise<unknown> {
  return (await import("../../telemetry/step/check.ts")).observeStep(serving);
}
