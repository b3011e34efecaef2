import * as z from "zod";
import { pathOf } from "../domain/schema.ts";
import { type AnyValue, FormatError, type KeyValue, type ResourceSpans } from "./otlp.ts";

const list = <T>(item: z.ZodType<T>) => z.array(item).nullish();
const integer = z.union(
  [z.string().regex(/^-?\d{1,20}$/), z.number().refine(Number.isInteger)],
  "expected an integer",
)
  .transform((value) => typeof value === "string" ? value : BigInt(value));

const anyValue: z.ZodType<AnyValue> = z.object({
  stringValue: z.string().nullish(),
  boolValue: z.boolean().nullish(),
  intValue: integer.nullish(),
  doubleValue: z.union([
    z.number(),
    z.string().regex(/^(NaN|-?Infinity|-?\d+(\.\d+)?([eE][+-]?\d+)?)$/),
  ], "expected a number").nullish(),
  bytesValue: z.string().nullish(),
  arrayValue: z.object({ values: list(z.lazy(() => anyValue)) }).nullish(),
  kvlistValue: z.object({ values: list(z.lazy(() => keyValue)) }).nullish(),
});

const keyValue: z.ZodType<KeyValue> = z.object({
  key: z.string().nullish(),
  value: anyValue.nullish(),
});

const scopes = list(z.object({
  spans: list(z.object({
    traceId: z.string(),
    spanId: z.string(),
    parentSpanId: z.string().nullish(),
    name: z.string().nullish(),
    startTimeUnixNano: integer.nullish(),
    attributes: list(keyValue),
    links: list(z.object({ traceId: z.string().nullish(), spanId: z.string().nullish() })),
  })),
}));

/** The list that OTLP calls `resourceSpans`, and Tempo `batches`. */
export const resourceList: z.ZodType<ResourceSpans[] | null | undefined> = list(
  z.object({ scopeSpans: scopes, instrumentationLibrarySpans: scopes }),
);

/** Parses JSON without rounding the 64-bit integers that are written as numbers. */
export function parseExactJson(text: string): unknown {
  return JSON.parse(
    text.replace(/("(?:intValue|value)"\s*:\s*)(-?\d{16,20})(?=\s*[,}])/g, `$1"$2"`),
  );
}

/** Parses with a schema, and names the first field that does not fit. */
export function shaped<T>(schema: z.ZodType<T>, json: unknown): T {
  let parsed;
  try {
    parsed = schema.safeParse(json);
  } catch (error) {
    throw error instanceof RangeError ? new FormatError("an attribute is nested too deep") : error;
  }
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues as [z.core.$ZodIssue];
  const path = issue.path.slice(0, 20) as Array<string | number>;
  throw new FormatError(
    `${pathOf({ ...issue, path }).replace(/^\./, "") || "the document"}: ${issue.message}`,
    path,
  );
}
