import { withAmbient } from "../../host/ambient.ts";
import { handle } from "../../scenario/serving.ts";
import type { Observer, Serving } from "../../scenario/session.ts";
import { hasTracerProvider } from "../config/telemetry.ts";
import { running } from "./test-context.ts";

/** Hands a step to the telemetry code, which loads only for a step that has a use for it. */
export const observe: Observer = (serving) => {
  const used = serving.operation.marker.telemetry || serving.member.adapter.protocol.telemetry ||
    hasTracerProvider();
  if (used) return observeSpans(serving);
  // Actors may act at once, and a screenshot has to know whose step is asking.
  const { step } = serving;
  return step.entry.actor
    ? withAmbient({ ...running(), step }, () => handle(serving))
    : handle(serving);
};

async function observeSpans(serving: Serving): Promise<unknown> {
  return (await import("../../telemetry/step/check.ts")).observeStep(serving);
}
