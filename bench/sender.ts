// Posts batches of 500 spans, made by the official serializers, and prints the seconds it took.
import process from "node:process";
import { JsonTraceSerializer, ProtobufTraceSerializer } from "@opentelemetry/otlp-transformer";
import { BasicTracerProvider, type ReadableSpan } from "@opentelemetry/sdk-trace-base";

const [url, encoding, total] = process.argv.slice(2) as [string, string, string];
const tracer = new BasicTracerProvider().getTracer("bench");
const serializer = encoding === "json" ? JsonTraceSerializer : ProtobufTraceSerializer;
const headers = {
  "content-type": encoding === "json" ? "application/json" : "application/x-protobuf",
};

const bodies = Array.from(
  { length: Number(total) / 500 },
  () =>
    serializer.serializeRequest(Array.from({ length: 500 }, (_, n) => {
      const attributes = {
        "http.route": "/orders/:id",
        "order.id": `order-${n}`,
        "http.status": 200,
        cached: false,
        share: 0.5,
      };
      const span = tracer.startSpan("GET /orders/:id", { attributes });
      span.end();
      return span as unknown as ReadableSpan;
    })) as Uint8Array<ArrayBuffer>,
);

const start = performance.now();
// Two requests at a time, so that the receiver does not wait for the sender.
const queue = bodies.values();
await Promise.all([1, 2].map(async () => {
  for (const body of queue) await (await fetch(url, { method: "POST", body, headers })).text();
}));
console.log((performance.now() - start) / 1000);
