import { isSpanContextValid, SpanStatusCode, trace } from "@opentelemetry/api";
import { messageOf } from "../../scenario/errors.ts";
import type { Serving } from "../../scenario/session.ts";
import { VERSION } from "../../version.ts";
import { STEP_ATTRIBUTE } from "../match.ts";

/** Runs a step inside a span of its own, which starts a trace. */
export function inStepSpan<T>({ member, step }: Serving, run: () => Promise<T>): Promise<T> {
  const { domainName, name, category } = step.entry;
  const attributes = {
    [STEP_ATTRIBUTE]: name,
    "aver.domain": domainName,
    "aver.category": category,
    "aver.protocol": member.adapter.protocol.name,
  };
  const tracer = trace.getTracer("@aver/aver", VERSION);
  return tracer.startActiveSpan(
    `${domainName}.${name}`,
    { root: true, attributes },
    async (span) => {
      const { traceId, spanId } = span.spanContext();
      if (isSpanContextValid(span.spanContext())) step.context = { traceId, spanId };
      try {
        return await run();
      } catch (error) {
        span.setStatus({ code: SpanStatusCode.ERROR, message: messageOf(error) });
        throw error;
      } finally {
        span.end();
      }
    },
  );
}
