import {
  checkExpectation,
  type CollectedSpan,
  type TelemetryCollector,
  type TelemetryExpectation,
} from "../../domain/telemetry.ts";
import { callOf } from "../../domain/trace.ts";
import { withAmbient } from "../../host/ambient.ts";
import { shared } from "../../host/shared.ts";
import { errorAt } from "../../scenario/call-site.ts";
import { wallClock } from "../../scenario/clock.ts";
import { handle } from "../../scenario/serving.ts";
import type { Serving } from "../../scenario/session.ts";
import { currentConfig } from "../../suite/config/config.ts";
import { readInvocation } from "../../suite/config/invocation.ts";
import {
  hasTracerProvider,
  type TelemetryMode,
  telemetryMode,
} from "../../suite/config/telemetry.ts";
import { running } from "../../suite/run/test-context.ts";
import { show } from "../../text/show.ts";
import { type Feed, gather, openFeed } from "../collect/feed.ts";
import { sampleOf } from "../contract/sample.ts";
import { satisfies } from "../match.ts";
import { type Claim, claimSpans } from "./attribution.ts";
import { brokenCauses, seenAfter } from "./correlation.ts";
import { describeMismatch } from "./mismatch.ts";

/** Runs a step's handler in a trace of its own, and then checks the span that it declares. */
export async function observeStep(serving: Serving): Promise<unknown> {
  const { session, step, operation, payload, member } = serving;
  const declaration = operation.marker.telemetry;
  const collector = member.adapter.protocol.telemetry;
  const sampling = shared("samples-spans", () => readInvocation()?.samplesSpans === true);
  if (declaration && sampling) step.sample = sampleOf(declaration, payload);
  const handleAsStep = async () =>
    await withAmbient({ ...running(), session, step }, () => handle(serving));
  const run = () =>
    collector && telemetryMode() !== "off"
      ? watchSpans(serving, collector, handleAsStep)
      : handleAsStep();
  return hasTracerProvider() ? (await import("./own-span.ts")).inStepSpan(serving, run) : run();
}

async function watchSpans(
  serving: Serving,
  collector: TelemetryCollector,
  run: () => Promise<unknown>,
): Promise<unknown> {
  const { session, step } = serving;
  const expected = expectationOf(serving);
  const { timeout = 2000, matchBy } = currentConfig().telemetry ?? {};
  // Spans are stamped in whole milliseconds. Starting on a new one tells earlier spans from ours.
  const startAt = wallClock() + (expected ? 1 : 0);
  while (wallClock() < startAt);
  const claim = claimSpans(collector, session, step, startAt, matchBy === "time");
  try {
    if (!expected) return await run();
    const feed = openFeed(collector);
    const result = await run();
    await new Check(serving, expected, feed, timeout, telemetryMode()).ownSpan(claim);
    return result;
  } finally {
    claim.end();
  }
}

function expectationOf(
  { operation: { marker, name }, payload, session }: Serving,
): TelemetryExpectation | undefined {
  if (typeof marker.telemetry !== "function") return marker.telemetry;
  try {
    const expected = marker.telemetry(payload as never);
    checkExpectation(`The telemetry declaration of ${show(name)}`, expected);
    return expected;
  } catch (error) {
    throw session.fault(error);
  }
}

/** The check of one step's declaration. */
class Check {
  readonly #seen: CollectedSpan[] = [];

  constructor(
    readonly serving: Serving,
    readonly expected: TelemetryExpectation,
    readonly feed: Feed,
    readonly timeout: number,
    readonly mode: TelemetryMode,
  ) {}

  async ownSpan(claim: Claim): Promise<void> {
    const { expected, serving: { session, step, step: { entry } } } = this;
    let matchedSpan: CollectedSpan | undefined;
    await gather(this.feed, this.#seen, this.timeout, () => {
      matchedSpan = this.#seen.find((span) =>
        satisfies(expected, span) && !claim.objection(span, this.#seen)
      );
      return matchedSpan !== undefined;
    });
    entry.telemetry = { expected, matched: matchedSpan !== undefined, matchedSpan };
    step.sample &&= {
      ...step.sample,
      spanId: matchedSpan?.spanId,
      parentSpanId: matchedSpan?.parentSpanId,
    };
    if (!matchedSpan) {
      const lead = `${callOf(entry)} did not emit the span ${
        show(expected.span)
      } as declared within ${this.timeout} ms.`;
      const error = this.#report(`${lead}\n${describeMismatch(expected, this.#seen, claim)}`);
      // A fault too, or a scenario that expects a refusal would take this for one.
      if (error) throw session.fault(error);
    } else if (expected.causes?.length) {
      seenAfter.set(entry, () => (this.#seen.push(...this.feed.take()), this.#seen));
      session.finalChecks.push(() => this.#causedSpans(matchedSpan!));
    }
  }

  async #causedSpans(cause: CollectedSpan): Promise<void> {
    const broken = () => brokenCauses(this.serving.step.entry, cause, this.#seen);
    if (await gather(this.feed, this.#seen, this.timeout, () => broken().length === 0)) return;
    const error = this.#report(broken().map(({ message }) => message).join("\n"));
    if (error) throw error;
  }

  /** Notes a mismatch on the step. It gives an error where that fails the test, or else warns. */
  #report(finding: string): Error | undefined {
    const { entry, site } = this.serving.step;
    const mismatch = [finding, this.feed.note?.()].filter(Boolean).join("\n");
    entry.telemetry = { ...entry.telemetry!, mismatch };
    if (this.mode === "fail") return errorAt(site, mismatch);
    console.warn(`Warning: ${mismatch}\nThis fails in CI, and with AVER_TELEMETRY_MODE=fail.`);
  }
}
