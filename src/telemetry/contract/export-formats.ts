import * as z from "zod";
import { isRecord } from "../../text/options.ts";
import { resourceList, shaped } from "../otlp/json.ts";
import { exactInteger, FormatError, spansOf } from "../otlp/spans.ts";
import type { ExportedSpan } from "./exported-span.ts";

/** A span from an export, with its trace. */
export interface TracedSpan extends ExportedSpan {
  readonly traceId: string;
}

const hexId = z.string().regex(/^[\da-f]{1,32}$/i, "expected a trace id in hex").transform((id) =>
  id.toLowerCase().padStart(32, "0")
);

const spanId = z.string().nullish().transform((id) => id?.toLowerCase().padStart(16, "0"));

const jaegerTag = z.object({ key: z.string(), type: z.string().nullish(), value: z.unknown() })
  .transform(({ key, type, value }) => {
    const quoted = typeof value === "string" && /^-?\d+$/.test(value);
    return [
      key,
      quoted && type === "int64"
        ? exactInteger(value)
        : quoted && type === "float64"
        ? Number(value)
        : value,
    ] as const;
  });

const jaegerTrace = z.object({
  spans: z.array(
    z.object({
      traceID: hexId,
      spanID: spanId,
      parentSpanID: spanId,
      references: z.array(z.object({ refType: z.string().nullish(), spanID: spanId })).nullish(),
      operationName: z.string(),
      tags: z.array(jaegerTag).nullish(),
    })
      .transform(({ traceID, spanID, parentSpanID, references, operationName, tags }) => ({
        traceId: traceID,
        spanId: spanID,
        parentSpanId: references?.find(({ refType }) => refType === "CHILD_OF")?.spanID ??
          parentSpanID,
        name: operationName,
        attributes: Object.fromEntries(tags ?? []),
      })),
  ),
}).transform(({ spans }) => spans);

const zipkinSpan = z.object({
  traceId: hexId,
  id: spanId.refine((id) => id !== undefined, "expected a span's id"),
  parentId: spanId,
  name: z.string().nullish(),
  tags: z.record(z.string(), z.unknown()).nullish(),
})
  .transform(({ traceId, id, parentId, name, tags }) => ({
    traceId,
    spanId: id,
    parentSpanId: parentId,
    name: name ?? "",
    attributes: tags ?? {},
    untyped: true,
  }));

const resources = resourceList.transform((list) => spansOf(list ?? []));
const otlp = z.object({ resourceSpans: resources }).transform(({ resourceSpans }) => resourceSpans);
const nothing = z.unknown().transform((): TracedSpan[] => []);

/** The formats that are objects, by the key that tells each apart. */
const FORMATS: Record<string, z.ZodType<TracedSpan[]>> = {
  resourceSpans: otlp,
  batches: z.object({ batches: resources }).transform(({ batches }) => batches),
  trace: z.object({ trace: otlp }).transform(({ trace }) => trace),
  result: z.object({ result: otlp }).transform(({ result }) => result),
  data: z.object({ data: z.array(jaegerTrace).nullable() }).transform(({ data }) =>
    data?.flat() ?? []
  ),
  traceID: jaegerTrace,
  // The Collector writes the other signals to the same file, if it is told to.
  resourceMetrics: nothing,
  resourceLogs: nothing,
};

const ZIPKIN_SPANS = z.array(zipkinSpan);
const ZIPKIN_TRACES = z.array(ZIPKIN_SPANS).transform((traces) => traces.flat());

/** The spans of one JSON document from OTLP, the Collector, Tempo, Jaeger or Zipkin. */
export function spansOfExport(json: unknown): TracedSpan[] {
  const keyOf = (value: unknown) =>
    isRecord(value) ? Object.keys(FORMATS).find((key) => key in value) : undefined;
  if (Array.isArray(json)) {
    if (keyOf(json[0])) return json.flatMap(spansOfExport);
    return shaped<TracedSpan[]>(Array.isArray(json[0]) ? ZIPKIN_TRACES : ZIPKIN_SPANS, json);
  }
  const key = keyOf(json);
  if (key) return shaped(FORMATS[key]!, json);
  if (isRecord(json) && Object.keys(json).length === 0) return [];
  throw new FormatError("this is not an export of OTLP JSON, Jaeger, Zipkin or Tempo");
}
