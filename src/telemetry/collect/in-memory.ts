import { trace } from "@opentelemetry/api";
import type { CollectedSpan, SpanLink, TelemetryCollector } from "../../domain/telemetry.ts";
import { sleep, within } from "../../scenario/clock.ts";
import { checkValue } from "../../text/options.ts";
import { FEED, type Feed, POLL_MS } from "./feed.ts";

/** A finished span of the OpenTelemetry SDK. */
export interface SdkSpan {
  /** Its name. */
  readonly name: string;
  /** Its attributes. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Its ids. */
  spanContext(): SpanLink;
  /** Its parent, in version 2 of the SDK and later. */
  readonly parentSpanContext?: SpanLink;
  /** Its parent, in version 1. */
  readonly parentSpanId?: string;
  /** Its links. */
  readonly links: ReadonlyArray<{ readonly context: SpanLink }>;
  /** When it started, in seconds and nanoseconds. */
  readonly startTime: readonly [number, number];
}

/**
 * The SDK's `InMemorySpanExporter`.
 * @internal
 */
export interface SpanExporter {
  /** The spans that it has been given. */
  getFinishedSpans(): readonly SdkSpan[];
  /** Forgets them. */
  reset(): void;
}

/**
 * A tracer provider, or a span processor.
 * @internal
 */
export interface Flushable {
  /** Exports the spans that it is holding back. */
  forceFlush?(): Promise<unknown>;
}

/**
 * Makes a collector of the SDK's in-memory exporter. While a step waits, it flushes `provider`, or
 * else the registered one, so that a batching processor does not hold spans back.
 */
export function createInMemoryCollector(
  exporter: SpanExporter,
  provider?: Flushable,
): TelemetryCollector {
  const isExporter = (value: unknown) =>
    typeof (value as SpanExporter | null)?.getFinishedSpans === "function";
  checkValue("createInMemoryCollector()", "the argument", exporter, [
    "an InMemorySpanExporter",
    isExporter,
  ]);
  const collector: TelemetryCollector & { [FEED](): Feed } = {
    getSpans: () => exporter.getFinishedSpans().map(collect),
    reset: () => exporter.reset(),
    [FEED]() {
      let last = exporter.getFinishedSpans().at(-1);
      return {
        take() {
          const all = exporter.getFinishedSpans();
          const fresh = all.slice(last ? all.lastIndexOf(last) + 1 : 0);
          last = all.at(-1);
          return fresh.map(collect);
        },
        async wait(ms) {
          const registered = trace.getTracerProvider() as { getDelegate?(): Flushable };
          // Another exporter of the provider may fail, which says nothing of this one's spans.
          await within(
            Promise.resolve((provider ?? registered.getDelegate?.())?.forceFlush?.()),
            ms,
          ).catch(() => {});
          if (exporter.getFinishedSpans().at(-1) === last) await sleep(Math.min(ms, POLL_MS));
        },
      };
    },
  };
  return collector;
}

function collect(span: SdkSpan): CollectedSpan {
  const ids = ({ traceId, spanId }: SpanLink) => ({ traceId, spanId });
  return {
    ...ids(span.spanContext()),
    parentSpanId: span.parentSpanContext?.spanId ?? span.parentSpanId,
    name: span.name,
    attributes: span.attributes,
    links: span.links.map(({ context }) => ids(context)),
    startAt: span.startTime[0] * 1000 + span.startTime[1] / 1e6,
  };
}
