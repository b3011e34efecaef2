import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { action, defineDomain } from "../../../mod.ts";
import { verifyCorrelation } from "../../../src/internals.ts";
import { readExport } from "../../../src/telemetry/contract/export-file.ts";
import { TraceSorter } from "../../../src/telemetry/contract/trace-sorter.ts";
import { extractContract, verifyContract } from "../../../src/telemetry/mod.ts";
import { UserError } from "../../../src/text/user-error.ts";
import { test } from "../../support/harness.ts";
import { Project } from "../../support/project.ts";

const shop = defineDomain({
  name: "shop",
  actions: {
    order: action({
      telemetry: (p) => ({
        span: "order",
        attributes: { "order.id": `o-${p.id}`, retries: 0, qty: p.qty },
      }),
    }),
    ship: action({
      telemetry: (p) => ({
        span: "ship",
        attributes: { "order.id": `o-${p.order}`, parcels: p.parcels },
      }),
    }),
    rest: action(),
  },
});

const step = (name, payload, more) => ({ kind: "action", name, payload, status: "pass", ...more });
const symbol = (name) => ({ kind: "correlated", symbol: name });
const TRACE = [
  step("order", { id: 7, qty: 1 }),
  step("rest"),
  step("ship", { order: 7, parcels: 1 }),
];
const CONTRACT = extractContract({
  domain: shop,
  results: [
    { testName: "ships", trace: TRACE },
    { testName: "ships", trace: TRACE },
    { testName: "failed", trace: TRACE, status: "fail" },
    { testName: "no spans", trace: [step("rest")] },
  ],
});

test("what comes from a payload is a symbol, shared only where it is the same thing", () => {
  assert.deepEqual(CONTRACT, {
    version: 1,
    domain: "shop",
    entries: [{
      testName: "ships",
      spans: [
        {
          name: "order",
          attributes: {
            "order.id": symbol("$id"),
            qty: symbol("$qty"),
            retries: { kind: "literal", value: 0 },
          },
        },
        { name: "ship", attributes: { "order.id": symbol("$id"), parcels: symbol("$parcels") } },
      ],
    }],
  });
});

test("each kind of violation is found, and no match is no verification", () => {
  const order = (more) => ({
    name: "order",
    attributes: { "order.id": "a", retries: 0, qty: 3, ...more },
  });
  const ship = (id) => ({ name: "ship", attributes: { "order.id": id, parcels: 2 } });
  const verdict = (...spans) => {
    const { verified, results: [{ violations }] } = verifyContract(CONTRACT, [{
      traceId: "t",
      spans,
    }]);
    return [verified, ...violations.map(({ kind }) => kind)];
  };
  assert.deepEqual(verdict(ship("a"), order()), [true]);
  assert.deepEqual(verdict(order()), [false, "missing-span"]);
  assert.deepEqual(verdict(order({ retries: "0" }), ship("a")), [false, "literal-mismatch"]);
  assert.deepEqual(verdict(order(), ship("b")), [false, "correlation-violation"]);
  assert.deepEqual(verdict(order(), ship("a"), ship("b")), [false, "correlation-violation"]);
  assert.deepEqual(verdict(order({ "order.id": undefined }), ship(undefined)), [
    false,
    "correlation-violation",
  ]);
  assert.deepEqual(verdict(ship("a")), [false]);
});

test("verifyCorrelation groups steps, and wants caused spans connected", () => {
  const span = (name, traceId, more) => ({
    name,
    traceId,
    spanId: name,
    attributes: { id: 1 },
    ...more,
  });
  const cause = span("order", "t1");
  const entry = (name, causes, matchedSpan) =>
    step(name, undefined, {
      telemetry: {
        expected: { span: name, attributes: { id: 1 }, causes },
        matched: !!matchedSpan,
        matchedSpan,
      },
    });
  const kinds = (...spans) =>
    verifyCorrelation([entry("order", ["mail"], cause)], [cause, ...spans]).violations.map((
      { kind },
    ) => kind);
  assert.deepEqual(kinds(span("mail", "t1")), []);
  assert.deepEqual(
    kinds(span("mail", "t2", { parentSpanId: "job" }), span("job", "t2", { links: [cause] })),
    [],
  );
  assert.deepEqual(kinds(span("mail", "t2"), span("job", "t2", { links: [cause] })), [
    "causal-break",
  ]);
  assert.deepEqual(kinds(), ["missing-span"]);
  const { groups, violations } = verifyCorrelation([
    entry("order", [], cause),
    step("rest"),
    entry("ship"),
  ], [cause]);
  assert.deepEqual(groups, [{
    key: "id",
    value: 1,
    steps: [{ name: "order", index: 0 }, { name: "ship", index: 2 }],
  }]);
  assert.deepEqual(violations.map(({ kind }) => kind), ["attribute-mismatch"]);
});

const ID = "0123456789abcdef0123456789abcdef";
const otlpSpans = (
  id = ID,
  spanId = "01".repeat(8),
) => [{ traceId: id, spanId, name: "é", attributes: [{ key: "n", value: { intValue: 5 } }] }];
const OTLP = { resourceSpans: [{ scopeSpans: [{ spans: otlpSpans() }] }] };
const base64 = (hex) => Buffer.from(hex, "hex").toString("base64");
const JAEGER = {
  traceID: ID.slice(1),
  spans: [{
    traceID: ID.slice(1),
    operationName: "é",
    tags: [{ key: "n", type: "int64", value: 5 }],
  }],
};
const ZIPKIN = [{ traceId: ID, id: "1", name: "é", tags: { n: "5" } }];

async function withExports(fn) {
  const project = new Project();
  try {
    await fn(async (content) =>
      (await Array.fromAsync(readExport(project.write({ file: content }).path("file")))).flat()
    );
  } finally {
    project.remove();
  }
}

test("every export format is read, however it was saved", () =>
  withExports(async (read) => {
    const tempo = {
      batches: [{
        instrumentationLibrarySpans: [{ spans: otlpSpans(base64(ID), base64("01".repeat(8))) }],
      }],
    };
    const documents = [OTLP, tempo, { trace: OTLP }, { data: [JAEGER] }, JAEGER, ZIPKIN, [ZIPKIN]];
    const texts = [
      ...documents.flatMap((json) => [JSON.stringify(json), JSON.stringify(json, null, 2)]),
      `\n{"resourceLogs":[]}\n\n${JSON.stringify(OTLP)}\n`,
    ];
    for (const text of texts) {
      const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
      for (
        const content of [
          text,
          gzipSync(text),
          windows,
          Buffer.from(windows, "utf16le"),
          gzipSync(Buffer.from(windows, "utf16le").swap16()),
        ]
      ) {
        const spans = (await read(content)).map((
          { traceId, name, attributes, untyped },
        ) => [traceId, name, attributes.n === (untyped ? "5" : 5)]);
        assert.deepEqual(spans, [[ID, "é", true]], text);
      }
    }
  }));

test("a broken export is named with its line", () =>
  withExports(async (read) => {
    const line = JSON.stringify(OTLP);
    const pretty = JSON.stringify(OTLP, null, 2);
    const cases = [
      [`${line}\n${line}\n${line.slice(0, 40)}`, /file:3: this is not valid JSON/],
      [`${line.slice(0, 40)}\n${line}\n${line}`, /file:1: this is not valid JSON/],
      [pretty.replace(`"é",`, `"é"`), /file:11: this is not valid JSON \(comma expected\)/],
      [
        pretty.replace(`"é"`, "7"),
        /file:10: resourceSpans\[0\]\.scopeSpans\[0\]\.spans\[0\]\.name: /,
      ],
      [`${line}\n{"hello":1}`, /file:2: this is not an export/],
      [Buffer.from(`{}\n${line}`, "latin1"), /file:2: cannot be read: it is not UTF-8/],
      [gzipSync(line).subarray(0, 50), /file:1: cannot be read/],
      ["\n", /file is empty/],
    ];
    for (const [content, message] of cases) await assert.rejects(read(content), message);
    const damage = fc.tuple(
      fc.constantFrom(pretty, line, JSON.stringify(JAEGER), JSON.stringify(ZIPKIN)),
      fc.nat(),
      fc.nat(9),
      fc.constantFrom("", "null", "[", "{}", "\n", `"`, "1"),
    );
    for (const [text, at, cut, put] of fc.sample(damage, { seed: 1, numRuns: 300 })) {
      const from = at % text.length;
      await read(text.slice(0, from) + put + text.slice(from + cut)).catch((error) =>
        assert.ok(error instanceof UserError, error.stack)
      );
    }
  }));

test("spans reach their traces whole, through the disk too", () => {
  const spans = Array.from(
    { length: 600 },
    (_, n) => ({
      traceId: `t${n % 200}`,
      name: ["order", "ship", "noise"][n % 3],
      attributes: { "order.id": 2n ** 60n + BigInt(n % 200), other: 1 },
    }),
  );
  for (const limit of [Infinity, 500]) {
    const sorter = new TraceSorter([CONTRACT], limit);
    for (const span of spans) sorter.add(span);
    const traces = [...sorter.traces()];
    sorter.close();
    assert.equal(traces.length, 200);
    for (const { traceId, spans } of traces) {
      const attributes = { "order.id": 2n ** 60n + BigInt(traceId.slice(1)) };
      assert.deepEqual(spans.map((span) => span.attributes), [attributes, attributes]);
    }
  }
});
