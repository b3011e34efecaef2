import assert from "node:assert/strict";
import { excludes, includes } from "../../support/harness.ts";
import { projectTest } from "../../support/project.ts";

const FAIL = { env: { AVER_TELEMETRY_MODE: "fail" } };

/** A spec whose step declares `payload.expect`, and whose handler runs `payload.run`. */
const spec = (
  body,
  { protocol = "{ ...unit(() => 0), telemetry: collector }", timeout = 150 } = {},
) => ({
  "a.test.ts": `import assert from "node:assert/strict"; import process from "node:process";
import { action, adapt, defineConfig, defineDomain, suite, unit } from "@aver/aver";
import { http } from "@aver/aver/protocols/http"; import { playwright } from "@aver/aver/protocols/playwright";
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let spans = [];
const collector = { getSpans: () => spans, reset: () => spans = [] };
const emit = (name, attributes = {}, more = {}) => spans.push({ traceId: "t", spanId: "s", name, attributes, ...more });
const idsOf = (request) => ({ traceId: request.headers.get("traceparent")?.split("-")[1] });
const domain = defineDomain({ name: "shop", actions: { declared: action({ telemetry: (p) => p.expect }), plain: action() } });
const handler = (ctx, { run }) => run?.(ctx);
defineConfig({ adapters: [adapt(domain, { protocol: ${protocol}, actions: { declared: handler, plain: handler } })], telemetry: { timeout: ${timeout}, matchBy: process.env.BY } });
const { test } = suite(domain);
const step = (name, expect, run) => test(name, ({ when }) => when.declared({ expect, run }));
const span = "pay";
${body}`,
});

/** Every test's name says whether it is to pass. */
function expectByName(run, count) {
  const [passed, failed] = [run.tests("pass"), run.tests("fail")];
  assert.deepEqual(
    [
      ...passed.filter((name) => !name.startsWith("ok")),
      ...failed.filter((name) => name.startsWith("ok")),
    ],
    [],
    run.out,
  );
  assert.equal(passed.length + failed.length, count, run.out);
}

projectTest(
  "attributes match by type and value, or by a matcher of any shape",
  spec(
    `
  const values = { zero: 0, no: false, empty: "", list: [1, "a"], big: 2n ** 60n };
  step("ok values", { span, attributes: values }, () => emit(span, { ...values, more: 1 }));
  step("type", { span, attributes: { n: 1 } }, () => emit(span, { n: "1" }));
  step("absent false", { span, attributes: { no: false } }, () => emit(span));
  step("undefined", { span, attributes: { id: undefined } }, () => emit(span, { id: 1 }));
  step("ok optional", { span, attributes: { id: undefined } }, () => emit(span));
  step("typo", { span, attribute: { n: 1 } }, () => emit(span));
  const isText = (value) => typeof value === "string";
  const matchers = [{ asymmetricMatch: isText }, { equals: isText }, globalThis.Deno ? { equals: isText } : (await import("bun:" + "test")).expect.any(String)];
  for (const [n, id] of matchers.entries()) {
    step("ok matcher " + n, { span, attributes: { id } }, () => emit(span, { id: "x" }));
    step("matcher " + n, { span, attributes: { id } }, () => emit(span, { id: 1 }));
  }
  test("caught", ({ when }) => assert.rejects(when.declared({ expect: { span } })));
  test("ok refusal", ({ when }) => assert.rejects(when.declared({ expect: { span }, run: () => assert.fail() })));
`,
    { timeout: 20 },
  ),
  async (p) => {
    const run = await p.bare([], FAIL);
    expectByName(run, 14);
    includes(
      run.out,
      `"pay" { n: "1" }\n    n is "1", expected 1`,
      "no is missing, expected false",
      `Unknown key "attribute"`,
      "No span came at all",
    );
  },
);

projectTest(
  "a step waits for a late span, and goes on when it comes",
  spec(
    `
  test("ok late", { timeout: 20_000 }, ({ when }) => when.declared({ expect: { span }, run() { setTimeout(() => emit(span), 100); } }));
`,
    { timeout: 60_000 },
  ),
  async (p) => expectByName(await p.bare([], FAIL), 1),
);

projectTest(
  "without trace context, only a new span of a step that ran alone counts",
  spec(`
  test("earlier", async ({ when }) => { await when.plain({ run: () => emit(span) }); await when.declared({ expect: { span } }); });
  test("exported late", async ({ when }) => {
    await when.plain({ run() { const startAt = Date.now(); setTimeout(() => emit(span, {}, { startAt }), 20); } });
    await when.declared({ expect: { span } });
  });
  test("ok twice", async ({ when }) => { for (const _ of [1, 2]) await when.declared({ expect: { span }, run: () => emit(span, {}, { startAt: Date.now() }) }); });
  test("beside", ({ when }) => Promise.all([when.declared({ expect: { span } }), when.plain({ run: async () => { await sleep(20); emit(span); } })]));
`),
  async (p) => {
    const run = await p.bare([], FAIL);
    expectByName(run, 4);
    includes(run.out, "it started before the step", "another step was running too");
  },
);

const APP = `app: () => (request) => {
  const { pathname } = new URL(request.url);
  const ids = idsOf(request);
  if (pathname === "/now") emit(span, {}, idsOf(request));
  if (pathname === "/late") setTimeout(() => emit(span, {}, { ...ids, startAt: Date.now() }), 40);
  if (pathname === "/linked") emit(span, {}, { traceId: "job", links: [idsOf(request)] });
  if (pathname === "/untraced") emit(span);
  return new Response("");
}`;

projectTest(
  "over HTTP, only a span of the step's own trace counts",
  spec(
    `
  const get = (path) => (api) => api.get(path);
  step("ok own", { span }, get("/now"));
  step("ok linked", { span }, get("/linked"));
  step(process.env.BY ? "ok untraced" : "untraced", { span }, get("/untraced"));
  test("earlier step", async ({ when }) => { await when.plain({ run: get("/late") }); await when.declared({ expect: { span }, run: get("/") }); });
  test("ok parallel", async ({ when, trace }) => {
    await Promise.all(["/late", "/now"].map((path) => when.declared({ expect: { span }, run: async (api) => { await sleep(5); await api.get(path); } })));
    assert.equal(new Set(trace().map((entry) => entry.telemetry.matchedSpan.traceId)).size, 2);
  });
  test("other scenario", async ({ when }) => {
    const other = suite(domain);
    await other.setup();
    try {
      await Promise.all([other.act.plain({ run: get("/late") }), when.declared({ expect: { span }, run: get("/") })]);
    } finally { await other.teardown(); }
  });
`,
    { protocol: `http({ ${APP}, telemetry: collector })` },
  ),
  async (p) => {
    const run = await p.bare([], FAIL);
    expectByName(run, 6);
    includes(
      run.out,
      "it belongs to another step",
      `Does the system continue the "traceparent" header?`,
    );
    expectByName(await p.bare([], { env: { ...FAIL.env, BY: "time" } }), 6);
  },
);

projectTest(
  "a traceparent goes to the application, and to no other origin",
  spec(`
  const seen = [];
  const serve = (name) => http({ app: () => (request) => {
    const url = new URL(request.url);
    if (url.pathname !== "/favicon.ico") seen.push([name + url.pathname, idsOf(request).traceId]);
    return url.search ? Response.redirect(url.searchParams.get("to")) : new Response("");
  } });
  const clients = {
    http: [http, (api, url) => api.get(url)],
    playwright: [playwright, (page, url) => page.goto(url)],
  };
  for (const [name, [make, visit]] of Object.entries(clients)) {
    const [ownServer, otherServer] = [serve("own"), serve("other")];
    let own, other;
    const inner = make({ baseUrl: () => own.baseUrl });
    const protocol = { ...inner, async setup() { [own, other] = [await ownServer.setup(), await otherServer.setup()]; return inner.setup(); },
      teardown: (ctx) => Promise.all([inner.teardown(ctx), ownServer.teardown(own), otherServer.teardown(other)]) };
    suite(domain, adapt(domain, { protocol, actions: { declared: handler, plain: handler } })).test("ok " + name, async ({ when }) => {
      seen.length = 0;
      for (const url of ["/a", "/b?to=" + other.baseUrl + "/c", other.baseUrl + "/d"]) await when.plain({ run: (ctx) => visit(ctx, url) });
      assert.deepEqual(seen.map(([path, id]) => path + " " + id?.length), ["own/a 32", "own/b 32", "other/c undefined", "other/d undefined"]);
      assert.notEqual(seen[0][1], seen[1][1]);
    });
  }
`),
  async (p) => expectByName(await p.bare(), 2),
);

projectTest(
  "the mode follows the variable, and else CI",
  spec(`step("silent", { span });`, { timeout: 10 }),
  async (p) => {
    for (const CI of ["", "false", "0"]) {
      (await p.bare([], { env: { CI } })).passes(
        `Warning: when.declared() did not emit the span "pay"`,
      );
    }
    (await p.bare([], { env: { CI: "1" } })).fails();
    excludes(
      (await p.bare([], { env: { CI: "1", AVER_TELEMETRY_MODE: "off" } })).passes().out,
      "Warning",
    );
    (await p.bare([], { env: { AVER_TELEMETRY_MODE: "strict" } })).fails(
      `AVER_TELEMETRY_MODE: the mode must be "fail" or "warn" or "off", but is "strict"`,
    );
    (await p.aver(["run"])).passes("shop  0 spans verified, 1 not as declared");
    p.write(spec(`step("silent", { span });`, { protocol: "unit(() => 0)" }));
    (await p.aver(["run"], FAIL)).passes(
      "shop  nothing was verified: no adapter of this run has a collector",
    );
  },
);

projectTest(
  "each step gets a span of its own, which satisfies no declaration",
  spec(`
  import { trace } from "@opentelemetry/api";
  import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
  import { createInMemoryCollector } from "@aver/aver/telemetry";
  const exporter = new InMemorySpanExporter();
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
  const traced = suite(domain, adapt(domain, { protocol: { ...unit(() => 0), telemetry: createInMemoryCollector(exporter) }, actions: { declared: handler, plain: handler } }));
  traced.test("ok spans", async ({ when }) => {
    await when.plain({});
    await when.declared({ expect: { span }, run: () => trace.getTracer("app").startSpan(span).end() });
    const all = exporter.getFinishedSpans();
    assert.deepEqual(all.map(({ name }) => name), ["shop.plain", "pay", "shop.declared"]);
    assert.notEqual(all[0].spanContext().traceId, all[2].spanContext().traceId);
  });
  traced.test("own span", ({ when }) => when.declared({ expect: { span: "shop.plain" }, run: () => when.plain({}) }));
`),
  async (p) => expectByName(await p.bare([], FAIL), 2),
);

projectTest(
  "each scenario starts with an empty collector",
  spec(`
  step("ok first", { span }, () => emit(span));
  step("ok second", { span }, () => { assert.deepEqual(spans, []); emit(span); });
`),
  async (p) => expectByName(await p.bare([], FAIL), 2),
);
