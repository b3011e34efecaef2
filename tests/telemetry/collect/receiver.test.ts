import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFile } from "node:child_process";
import process from "node:process";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import protobuf from "protobufjs";
import { createOtlpReceiver } from "../../../src/telemetry/mod.ts";
import { includes, test, until } from "../../support/harness.ts";
import { projectTest, ROOT } from "../../support/project.ts";

const PROTOBUF = { "content-type": "application/x-protobuf" };
const GZIP = { "content-encoding": "gzip" };

async function using(options, fn) {
  const receiver = createOtlpReceiver(options);
  const url = `http://127.0.0.1:${await receiver.start()}`;
  const post = async (body, headers = {}, path = "/v1/traces") => {
    const response = await fetch(url + path, {
      method: "POST",
      body,
      headers: { "content-type": "application/json", ...headers },
    });
    return {
      status: response.status,
      type: response.headers.get("content-type"),
      text: await response.text(),
    };
  };
  try {
    await fn({ receiver, url, post });
  } finally {
    await receiver.stop();
  }
}

const span = (n, more) => ({
  traceId: "AB".repeat(16),
  spanId: String(n).padStart(16, "0"),
  name: `s${n}`,
  ...more,
});
const request = (...spans) =>
  JSON.stringify({ unknown: 1, resourceSpans: [{ scopeSpans: [{ spans }] }] });

/** A protobuf request, written field by field so that it shares nothing with the decoder's schema. */
function wireRequest() {
  const field = (number, ...parts) =>
    protobuf.Writer.create().uint32(number << 3 | 2).bytes(
      Buffer.concat(parts.map((part) => Buffer.from(part))),
    ).finish();
  const attribute = (key, value) => field(9, field(1, key), field(2, value));
  return field(
    1,
    field(
      2,
      field(
        2,
        field(1, Buffer.alloc(16, 0xab)),
        field(2, Buffer.alloc(8, 1)),
        field(5, "wire"),
        attribute("min", [0x18, ...Array(9).fill(0x80), 1]),
        attribute("empty", field(1, "")),
        attribute("bytes", field(7, [1, 2])),
        attribute("map", field(6, field(1, field(1, "k"), field(2, [0x10, 0])))),
        field(99, "unknown"),
      ),
    ),
  );
}

for (
  const [program, ...args] of [
    ["node", "http", "none"],
    ["node", "http", "gzip"],
    ["node", "proto", "none"],
    ["node", "proto", "gzip"],
    ["deno", "built-in"],
  ]
) {
  test(`a real exporter's spans arrive: ${args.join(", ")}`, () =>
    using({}, async ({ receiver, url }) => {
      const env = {
        ...process.env,
        OTEL_EXPORTER_OTLP_ENDPOINT: url,
        OTEL_DENO: String(program === "deno"),
      };
      const command = program === "deno"
        ? [`${ROOT}node_modules/.bin/deno`, ["run", "-A"]]
        : ["node", []];
      const { stdout, stderr } = await promisify(execFile)(command[0], [
        ...command[1],
        "tests/telemetry/collect/sender.mjs",
        ...args,
      ], { env, cwd: ROOT });
      await until(() => receiver.getSpans().length === 2);
      const { traceId, spanId } = JSON.parse(stdout);
      const [first, second] = receiver.getSpans();
      assert.deepEqual([first.traceId, first.spanId, first.name, first.parentSpanId], [
        traceId,
        spanId,
        "first",
        undefined,
      ]);
      assert.deepEqual(first.attributes, {
        text: "合計",
        zero: 0,
        no: false,
        half: -0.5,
        count: -7,
        list: ["a", "b"],
      });
      assert.deepEqual(second.links, [{ traceId, spanId }]);
      assert.ok(Math.abs(first.startAt - Date.now()) < 120_000);
      assert.equal(stderr, "");
    }));
}

projectTest("a scenario verifies a Deno server in another process, with no flush", {
  "server.ts": `import { trace } from "@opentelemetry/api";
    Deno.serve({ port: 0, hostname: "127.0.0.1", onListen: ({ port }) => console.log(port) }, () => {
      trace.getTracer("shop").startSpan("pay", { attributes: { cents: 0 } }).end();
      return new Response("");
    });`,
  "a.test.ts":
    `import { spawn } from "node:child_process"; import { once } from "node:events"; import process from "node:process";
    import { action, adapt, defineDomain, suite } from "@aver/aver";
    import { http } from "@aver/aver/protocols/http"; import { createOtlpReceiver } from "@aver/aver/telemetry";
    const telemetry = createOtlpReceiver();
    let server, port;
    const protocol = { ...http({ baseUrl: () => "http://127.0.0.1:" + port, telemetry }),
      async beforeAll() {
        const env = { ...process.env, OTEL_DENO: "true", OTEL_BSP_SCHEDULE_DELAY: "20", OTEL_EXPORTER_OTLP_ENDPOINT: "http://127.0.0.1:" + await telemetry.start() };
        server = spawn("deno", ["run", "-A", "server.ts"], { env });
        port = Number(await once(server.stdout, "data"));
      },
      async afterAll() { server.kill("SIGKILL"); await once(server, "close"); await telemetry.stop(); } };
    const shop = defineDomain({ name: "shop", actions: { pay: action({ telemetry: { span: "pay", attributes: { cents: 0 } } }) } });
    suite(shop, adapt(shop, { protocol, actions: { pay: (api) => api.get("/") } })).test("pays", async ({ when }) => { await when.pay(); await when.pay(); });`,
}, async (p) => {
  (await p.aver(["run"], { env: { CI: "1" } })).passes("2 spans verified");
});

test("every attribute type is kept exactly, in both encodings", () =>
  using({}, async ({ receiver, post }) => {
    const attributes = Object.entries({
      text: { intValue: "9223372036854775807" },
      number: { intValue: "RAW" },
      nan: { doubleValue: "NaN" },
      bytes: { bytesValue: "AQI=" },
      ["__proto__"]: {
        kvlistValue: { values: [{ key: "k", value: { arrayValue: { values: [{}] } } }] },
      },
    }).map(([key, value]) => ({ key, value }));
    assert.deepEqual(
      await post(
        request(span(1, { attributes, parentSpanId: "" })).replace(`"RAW"`, "9007199254740993"),
      ),
      { status: 200, type: "application/json", text: "{}" },
    );
    assert.deepEqual(await post(wireRequest(), PROTOBUF), {
      status: 200,
      type: "application/x-protobuf",
      text: "",
    });
    const [json, wire] = receiver.getSpans();
    assert.deepEqual([json.traceId, wire.traceId], ["ab".repeat(16), "ab".repeat(16)]);
    assert.deepEqual(json.attributes, {
      text: 2n ** 63n - 1n,
      number: 2n ** 53n + 1n,
      nan: NaN,
      bytes: new Uint8Array([1, 2]),
      ["__proto__"]: { k: [null] },
    });
    assert.deepEqual(wire.attributes, {
      min: -(2n ** 63n),
      empty: "",
      bytes: new Uint8Array([1, 2]),
      map: { k: false },
    });
  }));

test("bad input is refused, and the receiver keeps what it had", () =>
  using({ maxBodyBytes: 200_000 }, async ({ receiver, post, url }) => {
    await post(request(span(1)));
    await post(gzipSync(request(span(1))), GZIP);
    const deep = request(span(3, { attributes: [{ key: "k", value: "DEEP" }] })).replace(
      `"DEEP"`,
      `{"arrayValue":{"values":[`.repeat(5000) + "]}}".repeat(5000),
    );
    const cases = [
      [400, "{"],
      [400, "[]"],
      [400, request(span(2), span(3, { traceId: "short" }))],
      [400, deep],
      [400, "not gzip", GZIP],
      [400, wireRequest().subarray(0, 30), PROTOBUF],
      [413, " ".repeat(200_001)],
      [413, gzipSync(" ".repeat(50_000_000)), GZIP],
      [415, "{}", { "content-type": "text/plain" }],
      [415, "{}", { "content-encoding": "br" }],
      [404, "{}", {}, "/traces"],
      [200, "{}", {}, "/v1/metrics"],
      [200, "x", PROTOBUF, "/v1/logs"],
    ];
    for (const [status, ...args] of cases) {
      assert.equal((await post(...args)).status, status, String(args[0]).slice(0, 60));
    }
    assert.deepEqual(JSON.parse((await post(request(span(4, { name: 7 })))).text).code, 3);
    includes((await post("\x0a\x7f", PROTOBUF)).text, "not valid OTLP");
    assert.equal((await fetch(`${url}/v1/traces`, { method: "HEAD" })).status, 405);
    assert.deepEqual(receiver.getSpans().map(({ name }) => name), ["s1"]);
  }));

test("damaged requests are taken or refused, and never break the receiver", () =>
  using({}, async ({ receiver, post }) => {
    const samples = [[wireRequest(), PROTOBUF], [
      Buffer.from(request(span(1, { attributes: [{ key: "k", value: { intValue: "1" } }] }))),
      {},
    ]];
    const damage = fc.tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 }),
    );
    const statuses = new Set();
    for (const [[sample, headers], edits] of fc.sample(damage, { seed: 1, numRuns: 400 })) {
      const body = Buffer.from(sample);
      for (const [at, byte] of edits) body[at % body.length] = byte;
      statuses.add((await post(body, headers)).status);
    }
    assert.deepEqual([...statuses].sort(), [200, 400]);
    for (const { traceId, spanId } of receiver.getSpans()) {
      assert.match(traceId + spanId, /^[\da-f]{48}$/);
    }
  }));

test("a full receiver drops its oldest spans, and says so once", async () => {
  const { warn } = console;
  const warnings = [];
  console.warn = (text) => warnings.push(text);
  try {
    for (const bound of [{ maxSpans: 2 }, { maxStoredBytes: request(span(1)).length * 2 }]) {
      await using(bound, async ({ receiver, post }) => {
        for (let n = 1; n <= 7; n++) await post(request(span(n)));
        assert.deepEqual([receiver.getSpans().map(({ name }) => name), receiver.dropped], [[
          "s6",
          "s7",
        ], 5]);
      });
    }
  } finally {
    console.warn = warn;
  }
  assert.equal(warnings.length, 2);
  includes(warnings[0], "receiver is full");
});

test("a receiver can be started again, and names a port that is taken", () =>
  using({}, async ({ receiver, post }) => {
    await post(request(span(1)));
    await assert.rejects(
      createOtlpReceiver({ port: receiver.port }).start(),
      /could not listen on 127\.0\.0\.1:\d+/,
    );
    await receiver.stop();
    assert.equal(receiver.port, 0);
    const [a, b] = await Promise.all([receiver.start(), receiver.start()]);
    assert.deepEqual([a, b, receiver.getSpans().length], [receiver.port, receiver.port, 1]);
    receiver.reset();
    assert.deepEqual(receiver.getSpans(), []);
  }));
