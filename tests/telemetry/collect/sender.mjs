// Sends one span with an attribute of each kind, and a second that links to it.
import process from "node:process";
import { trace } from "@opentelemetry/api";

const [encoding, compression] = process.argv.slice(2);
let provider;
if (encoding !== "built-in") {
  const { BasicTracerProvider, BatchSpanProcessor } = await import("@opentelemetry/sdk-trace-base");
  const { OTLPTraceExporter } = await import(`@opentelemetry/exporter-trace-otlp-${encoding}`);
  provider = new BasicTracerProvider({
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ compression }))],
  });
  trace.setGlobalTracerProvider(provider);
}
const tracer = trace.getTracer("sender");
const attributes = { text: "合計", zero: 0, no: false, half: -0.5, count: -7, list: ["a", "b"] };
const first = tracer.startSpan("first", { attributes });
first.end();
tracer.startSpan("second", { links: [{ context: first.spanContext() }] }).end();
console.log(JSON.stringify(first.spanContext()));
await provider?.shutdown();
