import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as zlib from "node:zlib";
import fc from "fast-check";
import protobuf from "protobufjs";
import { defineDomain } from "../../../mod.ts";
import { verifyCorrelation } from "../../../src/internals.ts";
import { readExport } from "../../../src/telemetry/contract/export-file.ts";
import {
  createOtlpReceiver,
  extractContract,
  readContractFile,
  readContracts,
  verifyContract,
  writeContracts,
} from "../../../src/telemetry/mod.ts";
import { test } from "../../support/harness.ts";
import { projectTest } from "../../support/project.ts";

const ID = "ab".repeat(16);
const otlp = (name) => ({
  resourceSpans: [{ scopeSpans: [{ spans: [{ traceId: ID, spanId: "cd".repeat(8), name }] }] }],
});
const literal = (value) => ({ kind: "literal", value });
const symbol = (symbol) => ({ kind: "correlated", symbol });
const contractOf = (...spans) => ({ domain: "shop", entries: [{ testName: "t", spans }] });
const faults = (contract, spans) =>
  verifyContract(contract, [{ traceId: "1", spans }]).results[0].violations.map(({ message }) =>
    message
  );

function proto(name) {
  const field = (number, ...parts) =>
    protobuf.Writer.create().uint32(number << 3 | 2).bytes(Buffer.concat(parts)).finish();
  return field(
    1,
    field(
      2,
      field(
        2,
        field(1, Buffer.from(ID, "hex")),
        field(2, Buffer.alloc(8, 1)),
        field(5, Buffer.from(name)),
      ),
    ),
  );
}

function framed(...messages) {
  return Buffer.concat(messages.flatMap((message) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(message.length);
    return [length, Buffer.from(message)];
  }));
}

projectTest(
  "documents are found however they are laid out, compressed or framed",
  {},
  async (p) => {
    const read = async (file) =>
      (await Array.fromAsync(readExport(p.write({ file }).path("file")))).flat().map(({ name }) =>
        name
      );
    const layout = fc.tuple(
      fc.string({ unit: fc.constantFrom(...'a{}[]"\\ ') }),
      fc.constantFrom(0, 1, "\t"),
      fc.constantFrom("", " ", "\n", "\r\n\r\n"),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(layout, { minLength: 1, maxLength: 4 }), async (all) => {
        const text = all.map(([name, indent, gap]) =>
          JSON.stringify(otlp(name), null, indent) + gap
        ).join("");
        assert.deepEqual(await read(text), all.map(([name]) => name));
      }),
      { seed: 1, numRuns: 150 },
    );

    const zstd = zlib.zstdCompressSync;
    const names = ["a", "b".repeat(100_000), "c"];
    const [json, binary] = [names.map((name) => JSON.stringify(otlp(name))), names.map(proto)];
    const files = [
      Buffer.concat(json.map((text) => zstd(`${text}\n`))),
      framed(...json.map((text) => zstd(text))),
      framed(...binary.map((bytes) => zstd(bytes))),
      framed(...binary),
      zstd(framed(...binary)),
      zlib.gzipSync(Buffer.concat(binary)),
    ];
    for (const file of files) {
      assert.deepEqual(await read(file), names);
      await assert.rejects(read(file.subarray(0, -3)), /cut short|end of file|not of OTLP/);
    }
    await assert.rejects(read("PK\x03\x04…"), /it is a zip archive/);
    await assert.rejects(read("BZh91AY"), /compressed with bzip2/);
  },
);

test("one span meets one expectation", () => {
  const charge = (attributes = {}, spanId) => ({ name: "charge", attributes, spanId });
  const twice = contractOf(charge(), charge());
  assert.deepEqual(faults(twice, [charge(), charge()]), []);
  assert.match(faults(twice, [charge()])[0], /expected 2 times, and the trace has 1 such span/);
  assert.equal(faults(twice, [charge({}, "1"), charge({}, "1")]).length, 1);
  const anyAndFive = contractOf(charge(), charge({ n: literal(5) }));
  assert.deepEqual(faults(anyAndFive, [charge({ n: 5 }), charge({ n: 6 })]), []);
  const same = contractOf(charge({ id: symbol("$id") }), charge({ id: symbol("$id") }));
  assert.deepEqual(faults(same, [charge({ id: 1 }), charge({ id: 2 }), charge({ id: 2 })]), []);
  assert.match(faults(same, [charge({ id: 1 }), charge({ id: 2 })])[0], /too few with the values/);
});

test("Zipkin's tags are values as any exporter spells them, and its halves are one span", () => {
  const span = (attributes, more) => ({ name: "pay", attributes, untyped: true, ...more });
  const meets = (value, text) =>
    faults(contractOf(span({ v: literal(value) })), [span({ v: text })]).length === 0;
  const same = [[2, "2.0"], [1e7, "1.0E7"], [1e-7, "1e-07"], [true, "True"], [["a", "b"], "a,b"], [[
    "a",
  ], `["a"]`], [[1, 2], "[1.0, 2.0]"]];
  const different = [
    ["2", "2.0"],
    [2, "2.5"],
    [0, ""],
    [16, "0x10"],
    [2 ** 53, "9007199254740993"],
    [["a", "b"], "a"],
  ];
  assert.deepEqual([
    same.filter((pair) => !meets(...pair)),
    different.filter((pair) => meets(...pair)),
  ], [[], []]);

  const linked = contractOf(span({ n: symbol("$n") }), {
    name: "ship",
    attributes: { n: symbol("$n") },
  });
  assert.deepEqual(faults(linked, [span({ n: "2.0" }), span({ n: "2" }, { name: "ship" })]), []);
  assert.equal(
    faults(linked, [span({ n: "1.10" }), span({ n: "1.1" }, { name: "ship" })]).length,
    1,
  );

  const halves = [span({ a: "1" }, { spanId: "7" }), span({ b: "2" }, { spanId: "7" })];
  assert.deepEqual(faults(contractOf(span({ a: literal(1), b: literal(2) })), halves), []);
  assert.equal(faults(contractOf(span({}), span({})), halves).length, 1);
});

const step = (name, matchedSpan, attributes = {}) => ({
  kind: "action",
  name,
  status: "pass",
  telemetry: {
    expected: { span: name, attributes },
    matched: true,
    matchedSpan: { name, attributes, ...matchedSpan },
  },
});

test("a number and its text are two values to a correlation", () => {
  const kinds = (id) =>
    verifyCorrelation([step("a", {}, { id: 7 }), step("b", { attributes: { id } }, { id: 7 })])
      .violations.map(({ kind }) => kind);
  assert.deepEqual([kinds(7), kinds("7")], [[], ["attribute-mismatch"]]);
});

test("a step's span that is the child of another's needs that parent in production", () => {
  const extract = (parentSpanId) =>
    extractContract({
      domain: defineDomain({ name: "shop" }),
      results: [{
        testName: "t",
        trace: [step("order", { spanId: "1" }), step("pay", { spanId: "2", parentSpanId })],
      }],
    });
  const contract = extract("1");
  assert.deepEqual([
    contract.version,
    extract("9").version,
    contract.entries[0].spans[1].parentName,
  ], [2, 1, "order"]);
  const trace = (
    parentSpanId,
  ) => [{ name: "order", spanId: "a", attributes: {} }, {
    name: "pay",
    spanId: "b",
    parentSpanId,
    attributes: {},
  }];
  assert.deepEqual(faults(contract, trace("a")), []);
  for (const other of ["b", undefined]) {
    assert.deepEqual(faults(contract, trace(other)), [
      `The span "pay" has no parent named "order".`,
    ]);
  }
});

projectTest(
  "contracts with a file for each entry are written, read and verified",
  {},
  async (p) => {
    const entry = (testName) => ({
      testName,
      spans: [{ name: "pay", attributes: {}, parentName: "order" }],
    });
    const entries = [entry("Pays  by card - (it's 50%)!"), entry("refunds")];
    const paths = await writeContracts({ domain: "my shop", entries }, p.path("contracts"));
    assert.deepEqual(
      paths,
      ["pays-by-card-its-50", "refunds"].map((slug) =>
        p.path(`contracts/my shop/${slug}.contract.json`)
      ),
    );
    assert.deepEqual(Object.keys(JSON.parse(p.read("contracts/my shop/refunds.contract.json"))), [
      "version",
      "domain",
      "testName",
      "extractedAt",
      "entry",
    ]);
    assert.deepEqual(await readContracts(p.path("contracts")), [{
      version: 1,
      domain: "my shop",
      entries,
    }]);
    assert.deepEqual(await readContractFile(paths[1]), { domain: "my shop", entry: entries[1] });
    assert.deepEqual(await readContracts(p.path("none")), []);
    await assert.rejects(
      writeContracts({ domain: "x", entries: [entry("a b"), entry("A, b")] }, p.path("new")),
      /"a b" and "A, b" would both/,
    );
    await assert.rejects(
      writeContracts({ domain: "../x", entries }, p.path("new/in")),
      /cannot be a folder's name/,
    );
    assert.equal(p.has("new"), false);

    const jaeger = (parent) =>
      JSON.stringify({
        traceID: "1",
        spans: [
          { traceID: "1", spanID: "a", operationName: "order" },
          {
            traceID: "1",
            spanID: "b",
            operationName: "pay",
            references: [{ refType: "CHILD_OF", spanID: parent }],
          },
        ],
      });
    const verify = (text) =>
      p.write({ "x.json": text }).aver(["telemetry", "verify", "--traces", "x.json"]);
    (await verify(jaeger("a"))).passes("my shop: verified");
    (await verify(jaeger("c"))).fails("has no parent named");
  },
);

test("the receiver lets pages on loopback send spans, and no others", async () => {
  const receiver = createOtlpReceiver();
  const url = `http://127.0.0.1:${await receiver.start()}/v1/traces`;
  const allowed = async (origin, method = "OPTIONS") => {
    const headers = {
      origin,
      "access-control-request-method": "POST",
      "access-control-request-headers": "content-type",
    };
    const response = await fetch(url, { method, headers });
    await response.text();
    return response.headers.get("access-control-allow-origin") === origin;
  };
  try {
    for (
      const origin of [
        "http://localhost:5173",
        "https://app.localhost",
        "http://127.0.0.1:1",
        "http://[::1]:80",
      ]
    ) {
      assert.deepEqual([await allowed(origin), await allowed(origin, "POST")], [true, true]);
    }
    for (
      const origin of [
        "https://example.com",
        "http://localhost.example.com",
        "http://127.0.0.1.example.com",
        "null",
      ]
    ) {
      assert.equal(await allowed(origin), false);
    }
  } finally {
    await receiver.stop();
  }
});
