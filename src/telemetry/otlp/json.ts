import * as z from "zod";
import { pathOf } from "../../domain/schema.ts";
import { FormatError, type ResourceSpans } from "./spans.ts";

const list = <T>(item: z.ZodType<T>) => z.array(item).nullish();
const scopes = list(z.object({
  spans: list(z.object({
    traceId: z.string(),
    spanId: z.string(),
    parentSpanId: z.string().nullish(),
    name: z.string().nullish(),
    startTimeUnixNano: z.union([z.string(), z.number()]).nullish(),
    attributes: z.unknown().optional(),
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
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues as [z.core.$ZodIssue];
  const path = issue.path.slice(0, 20) as Array<string | number>;
  throw new FormatError(
    `${pathOf({ ...issue, path }).replace(/^\./, "") || "the document"}: ${issue.message}`,
    path,
  );
}
