import { type Attributes, context, propagation, trace } from "@opentelemetry/api";

const tracer = trace.getTracer("lending");

/** Runs `work` in a span. */
export function inSpan(name: string, attributes: Attributes, work: () => void): void {
  tracer.startActiveSpan(name, { attributes }, (span) => {
    try {
      work();
    } finally {
      span.end();
    }
  });
}

/** Stands for a background job: it runs soon, in a trace of its own that links to its cause. */
export function later(name: string, attributes: Attributes): void {
  const cause = trace.getActiveSpan()?.spanContext();
  if (!cause) return;
  const links = [{ context: cause }];
  setTimeout(() => tracer.startSpan(name, { root: true, attributes, links }).end());
}

/** Runs `next` in the trace that a request's headers name. */
export function continueTrace<T>(headers: Record<string, string>, next: () => T): T {
  return context.with(propagation.extract(context.active(), headers), next);
}
