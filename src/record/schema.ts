import * as z from "zod/mini";
import type { RecordEvent } from "./format.ts";

const { optional } = z;
const text = z.string();
const number = z.number();
const texts = z.array(text);

const step = z.object({
  category: z.enum(["given", "when", "act", "query", "then", "assert"]),
  name: text,
  domain: optional(text),
  actor: optional(text),
  via: optional(text),
  payload: optional(text),
  result: optional(text),
  ms: optional(number),
  status: optional(z.enum(["fail", "unfinished"])),
  depth: optional(number.check(z.minimum(0), z.maximum(999))),
  reason: optional(text),
  refusal: optional(text),
  error: optional(text),
  unserved: optional(z.literal(true)),
  span: optional(z.object({ name: text, mismatch: optional(text) })),
  sample: optional(
    z.object({
      name: text,
      spanId: optional(text),
      parentSpanId: optional(text),
      attributes: z.array(
        z.object({ key: text, value: optional(z.unknown()), field: optional(text) }),
      ),
    }),
  ),
});

const attachment = z.object({
  name: text,
  mime: optional(text),
  text: optional(text),
  // A record may come from another machine, and must not name files outside its folder.
  path: optional(text.check(z.regex(/^attachments\/\w[\w.-]*$/))),
});

type Schemas = {
  [Type in RecordEvent["type"]]: z.ZodMiniType<Omit<Extract<RecordEvent, { type: Type }>, "type">>;
};

/** The fields of each type of event. */
export const EVENT_SCHEMAS: Schemas = {
  run: z.object({
    version: number,
    startedAt: text,
    host: text,
    selection: z.object({ adapters: texts, domains: texts, tags: texts, filter: optional(text) }),
    narrowed: z.boolean(),
    shard: optional(z.object({ index: number, count: number.check(z.maximum(9999)) })),
    failOnFlaky: optional(z.literal(true)),
    base: optional(text),
    files: texts,
  }),
  exit: z.object({ code: number, signal: optional(text), durationMs: number, files: number }),
  file: z.object({ file: text, minCoverage: number }),
  fileStart: z.object({}),
  fileEnd: z.object({}),
  domain: z.object({
    name: text,
    operations: z.array(z.object({
      kind: z.enum(["action", "query", "assertion"]),
      name: text,
      from: optional(text),
      declaresSpan: optional(z.literal(true)),
      refusals: optional(texts),
    })),
    adapters: texts,
    collectors: texts,
  }),
  minimum: z.object({ minCoverage: number }),
  tags: z.object({ tags: texts }),
  test: z.object({
    id: number,
    name: text,
    domains: texts,
    adapter: text,
    source: optional(text),
    line: optional(number),
    tags: optional(texts),
    features: optional(texts),
    status: optional(z.enum(["skip", "todo"])),
  }),
  result: z.object({
    id: number,
    status: z.enum(["pass", "fail"]),
    ms: number,
    knownBug: optional(z.literal(true)),
    attempts: optional(number),
    repeats: optional(z.object({ runs: number, failed: number })),
    steps: z.array(step),
    errors: optional(z.array(z.object({ phase: text, message: text, stack: optional(text) }))),
    attachments: optional(z.array(attachment)),
    rerun: optional(text),
    exploration: optional(
      z.object({
        seed: number,
        effort: texts,
        warnings: texts,
        finding: optional(text),
        others: optional(texts),
      }),
    ),
  }),
  plain: z.object({
    file: text,
    name: text,
    line: optional(number),
    status: z.enum(["pass", "fail", "skip"]),
    ms: number,
    message: optional(text),
  }),
  approval: z.object({
    path: text,
    file: text,
    test: text,
    status: z.enum(["matched", "pending", "created", "changed", "refused"]),
    staged: optional(text),
  }),
  problem: z.object({ message: text, file: optional(text) }),
  warning: z.object({ message: text }),
};
