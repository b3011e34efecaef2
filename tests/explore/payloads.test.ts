import assert from "node:assert/strict";
import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import * as z from "zod";
import * as mini from "zod/mini";
import { action, adapt, defineDomain, unit } from "../../mod.ts";
import { canonical } from "../../src/explore/play/canonical.ts";
import { run } from "../support/explore.ts";
import { test } from "../support/harness.ts";

/** The payloads that an exploration sends for a schema. */
async function payloadsFor(schema, options) {
  const domain = defineDomain({ name: "one", actions: { take: action({ schema }) } });
  const seen = [];
  const adapter = adapt(domain, {
    protocol: unit(() => 0),
    actions: { take: (_ctx, payload) => seen.push(payload) },
  });
  const { effort } = await run([adapter], { runs: 15, invariants: [() => true], ...options });
  assert.match(effort[1], /take (\d+)\/\1$/);
  return seen;
}

test("payloads are made for all kinds of schema, and reach their bounds", async () => {
  const tree = z.object({
    get children() {
      return z.array(tree);
    },
  });
  const schemas = [
    z.object({
      a: z.email(),
      b: z.url(),
      c: z.iso.datetime(),
      d: z.string().regex(/^[A-Z]{3}-\d{2}$/),
      e: z.string().startsWith("x").trim(),
      f: z.ipv4(),
    }),
    z.tuple([
      z.date().min(new Date(2e12)),
      z.bigint().positive(),
      z.number().multipleOf(0.25).negative(),
      z.literal(7),
      z.null(),
    ]),
    z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("a"), n: z.coerce.number() }),
      z.object({ kind: z.literal("b") }),
    ]),
    z.object({
      r: z.record(z.string(), z.boolean()),
      m: z.map(z.int(), z.unknown()),
      s: z.set(z.enum(["a", "b"])),
      t: z.templateLiteral(["id-", z.int()]),
    }),
    z.object({ from: z.int(), to: z.int() }).refine(({ from, to }) => from < to),
    z.string().transform(Number).pipe(z.number()).nullable(),
    mini.object({ a: mini.optional(mini.string().check(mini.minLength(3))) }),
    tree,
  ];
  for (const schema of schemas) {
    assert.ok(
      new Set((await payloadsFor(schema)).map((one) => canonical(one))).size > 3,
      `schema ${schemas.indexOf(schema)}`,
    );
  }
  const numbers = await payloadsFor(z.int().gt(-40).max(977), { runs: 60 });
  assert.deepEqual([Math.min(...numbers), Math.max(...numbers)], [-39, 977]);
  const texts = await payloadsFor(z.string().max(9), { runs: 150 });
  for (const text of ["", "a/b", "a%b", "a?b", "a b", "A", "日本", "x".repeat(9)]) {
    assert.ok(texts.includes(text), text);
  }
});

test("a schema that nothing can be made for is named, and a generator stands in", async () => {
  const schema = z.object({ file: z.instanceof(Blob) });
  await assert.rejects(
    payloadsFor(schema),
    /Cannot explore "take": there is no way to make a value of the type "custom"/,
  );
  await assert.rejects(
    payloadsFor(z.string().refine((text) => text === "sesame")),
    /Cannot explore "take"/,
  );
  for (const take of [[3, 4], fc.constantFrom(3, 4), (random) => random() < 0.5 ? 3 : 4]) {
    assert.deepEqual([...new Set(await payloadsFor(z.number(), { generators: { take } }))].sort(), [
      3,
      4,
    ]);
  }
});

test("a seed fixes the sequences, and maxSteps their length", async () => {
  const schema = z.object({ a: z.string(), n: z.number() });
  assert.deepEqual(await payloadsFor(schema), await payloadsFor(schema));
  assert.notDeepEqual(await payloadsFor(schema), await payloadsFor(schema, { seed: 2 }));
  const [short, long] = [await payloadsFor(schema, { maxSteps: 2 }), await payloadsFor(schema)];
  assert.ok(short.length < 50 && long.length > 100, `${short.length}, ${long.length}`);
});

test("files and tokens are made", async () => {
  const files = await payloadsFor(z.file().min(2).max(50).mime(["text/csv"]));
  assert.ok(files.every(({ size, type }) => size >= 2 && size <= 50 && type === "text/csv"));
  assert.ok(new Set(files.map(({ size }) => size)).size > 1);
  assert.ok(new Set(await payloadsFor(z.jwt({ alg: "HS256" }))).size > 1);
});

for (
  const [library, schema] of Object.entries({
    Valibot: toStandardJsonSchema(v.object({
      email: v.pipe(v.string(), v.email()),
      size: v.pipe(v.number(), v.integer(), v.minValue(3), v.maxValue(77)),
      tags: v.optional(v.array(v.picklist(["new", "old"]))),
    })),
    ArkType: type({
      email: "string.email",
      size: "3 <= number.integer <= 77",
      "tags?": "('new' | 'old')[]",
    }),
  })
) {
  test(`payloads are made from a schema of ${library}`, async () => {
    const payloads = await payloadsFor(schema, { runs: 60 });
    const sizes = payloads.map(({ size }) => size);
    assert.deepEqual([Math.min(...sizes), Math.max(...sizes)], [3, 77]);
    assert.deepEqual(
      new Set(payloads.flatMap(({ tags = "none" }) => tags)),
      new Set(["new", "old", "none"]),
    );
    assert.ok(new Set(payloads.map(({ email }) => email)).size > 3);
  });
}
