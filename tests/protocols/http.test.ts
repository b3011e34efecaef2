import assert from "node:assert/strict";
import { Hono } from "hono";
import { CookieJar } from "../../protocols/http/cookies.ts";
import { http } from "../../protocols/http/mod.ts";
import { errorOf, excludes, includes, test } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

function echoApp() {
  let visits = 0;
  const endless = (type) => () =>
    new Response(
      new ReadableStream({ start: (c) => c.enqueue(new TextEncoder().encode("data: 1\n\n")) }),
      { headers: { "content-type": type } },
    );
  return new Hono()
    .get("/visits", (c) => c.json(++visits))
    .post("/login", (c) => {
      c.header("set-cookie", "sid=cookie-secret; Path=/; HttpOnly");
      return c.redirect("/echo", 303);
    })
    .all("/to", (c) => c.redirect(c.req.query("url"), 307))
    .get("/loop", (c) => c.redirect("/loop"))
    .get("/hang", () => new Promise(() => {}))
    .get("/stall", endless("text/plain"))
    .get("/events", endless("text/event-stream"))
    .post("/form", async (c) => c.json(await (await c.req.parseBody()).file.text()))
    .post("/bytes", async (c) => c.json([...new Uint8Array(await c.req.arrayBuffer())]))
    .all("*", async (c) => {
      const { pathname, search } = new URL(c.req.url);
      return c.json({
        method: c.req.method,
        url: pathname + search,
        headers: c.req.header(),
        body: await c.req.text(),
      });
    });
}

async function using(options, fn) {
  const protocol = http(options.baseUrl ? options : { app: echoApp, ...options });
  const api = await protocol.setup();
  try {
    return await fn(
      api,
      async () => (await protocol.onTestFail(api)).map(({ text }) => text).join("\n"),
    );
  } finally {
    await protocol.teardown(api);
  }
}

const json = async (request) => (await request).json();

test("each method sends JSON, with default and own headers and a query", () =>
  using({ defaultHeaders: { "X-A": "default", "X-B": "default" } }, async (api) => {
    for (const method of ["post", "put", "patch"]) {
      const seen = await json(
        api[method]("/echo?a=1", { n: 0 }, {
          headers: { "x-b": "own" },
          query: { b: ["x y", 0], c: undefined },
        }),
      );
      assert.deepEqual([seen.method, seen.url, seen.body], [
        method.toUpperCase(),
        "/echo?a=1&b=x+y&b=0",
        `{"n":0}`,
      ]);
      assert.deepEqual([seen.headers["x-a"], seen.headers["x-b"], seen.headers["content-type"]], [
        "default",
        "own",
        "application/json",
      ]);
    }
    assert.equal((await json(api.delete("echo", { body: false }))).body, "false");
    assert.equal((await json(api.post("/echo", "text"))).body, `"text"`);
    assert.equal(
      (await json(api.post("/echo", "a,b", { headers: { "content-type": "text/csv" } }))).body,
      "a,b",
    );
    const as = (type) => ({ headers: { "content-type": `application/${type}` } });
    assert.equal((await json(api.post("/echo", "{broken", as("json")))).body, "{broken");
    assert.equal(
      (await json(api.post("/echo", { a: "b c" }, as("x-www-form-urlencoded")))).body,
      "a=b+c",
    );
    assert.equal((await api.request("head", "/echo")).status, 200);
    await assert.rejects(api.get("/echo", { header: {} }), /Did you mean "headers"/);
  }));

test("forms and bytes pass through untouched", () =>
  using({ defaultHeaders: { "content-type": "application/json" } }, async (api) => {
    const form = new FormData();
    form.set("file", new File(["contents"], "a.txt"));
    assert.equal(await json(api.post("/form", form)), "contents");
    const seen = await json(api.post("/echo", new URLSearchParams({ a: "b c" })));
    assert.equal(seen.body, "a=b+c");
    assert.match(seen.headers["content-type"], /x-www-form-urlencoded/);
    assert.deepEqual(await json(api.post("/bytes", new Uint8Array([9, 0, 255]).subarray(1))), [
      0,
      255,
    ]);
  }));

test("each scenario has its own app and cookies, which survive a redirect", async () => {
  for (let scenario = 0; scenario < 2; scenario++) {
    await using({}, async (api) => {
      assert.match(api.baseUrl, /^http:\/\/127\.0\.0\.1:\d+$/);
      assert.equal(await json(api.get("/visits")), 1);
      assert.equal((await json(api.get("/echo"))).headers.cookie, undefined);
      const seen = await json(api.post("/login", {}));
      assert.deepEqual([seen.method, seen.headers.cookie], ["GET", "sid=cookie-secret"]);
      assert.equal((await api.post("/login", {}, { redirect: "manual" })).status, 303);
      await assert.rejects(api.get("/loop"), /gave up after 20 redirects/);
    });
  }
});

test("a base URL keeps its path, and its headers go to no other origin", () =>
  using(
    {},
    (first) =>
      using({}, (other) =>
        using({
          baseUrl: () => `${first.baseUrl.replace("//", "//me:pw@")}/v1/`,
          defaultHeaders: { "x-key": "k" },
        }, async (api) => {
          const seen = await json(api.get("/echo"));
          assert.deepEqual([seen.url, seen.headers.authorization], [
            "/v1/echo",
            `Basic ${btoa("me:pw")}`,
          ]);
          const moved = await json(
            api.post(`${first.baseUrl}/to`, [1], { query: { url: `${other.baseUrl}/echo` } }),
          );
          assert.deepEqual([moved.method, moved.body, moved.headers["x-key"]], [
            "POST",
            "[1]",
            undefined,
          ]);
          assert.equal((await json(api.get(`${other.baseUrl}/echo`))).headers["x-key"], undefined);
        })),
  ));

test("cookies keep to their host, path, lifetime and scheme", () => {
  const jar = new CookieJar();
  const set = (header) => jar.store(new URL("https://app.example.test/shop/cart"), header);
  [
    "here=1",
    "all=a=b; Path=/",
    "wide=1; Domain=.example.test; Path=/",
    "foreign=1; Domain=other.test",
    "safe=1; Secure; Path=/",
    "gone=1; Path=/",
    "gone=; Max-Age=0; Path=/",
    "old=1; Expires=Thu, 01 Jan 1970 00:00:01 GMT",
  ].forEach(set);
  const sent = (url) => jar.header(new URL(url));
  assert.equal(sent("https://app.example.test/shop/x"), "here=1; all=a=b; wide=1; safe=1");
  assert.equal(sent("http://app.example.test/shopping"), "all=a=b; wide=1");
  assert.equal(sent("https://www.example.test/"), "wide=1");
  assert.equal(sent("https://other.test/shop"), "");
});

test("a time-out covers the answer and its body, but not an event stream", () =>
  using({ timeout: 300 }, async (api) => {
    const events = (await api.get("/events")).body.getReader();
    await assert.rejects(
      api.get("/hang", { timeout: 20 }),
      /GET http:.*\/hang: timed out after 20 ms/,
    );
    await assert.rejects(
      async () => await (await api.get("/stall")).text(),
      /timed out after 300 ms/,
    );
    assert.equal(new TextDecoder().decode((await events.read()).value), "data: 1\n\n");
  }));

test("a refused connection names the URL", async () => {
  const baseUrl = await using({}, (api) => api.baseUrl);
  const error = await errorOf(() => using({ baseUrl }, (api) => api.get("/x?token=hidden")));
  assert.equal(
    error.message,
    `GET ${baseUrl}/x?token=***: connection refused. Is the application running there?`,
  );
});

test("a failure lists the exchanges with credentials masked, echoes too", () =>
  using(
    { defaultHeaders: { authorization: "Bearer header-secret", "x-api-key": "key-secret" } },
    async (api, report) => {
      await api.post("/login", {
        password: "body-secret",
        credentials: { a: ["deep-secret"], b: 1 },
        user: "visible",
      }, {
        query: { access_token: "query-secret" },
      });
      await api.post(
        "/echo",
        new URLSearchParams({ client_secret: "form-secret", author: "shown" }),
      );
      const text = await report();
      includes(
        text,
        /POST http:.*\/login\?access_token=\*\*\* → 303/,
        /GET http:.*\/echo → 200/,
        "> authorization: ***",
        `"user":"visible"`,
        "author=shown",
      );
      excludes(text, "-secret");
    },
  ));

test("any fetch handler is served, and what it throws is reported", () =>
  using({ app: () => Promise.resolve(() => assert.fail("handler broke")) }, async (api, report) => {
    assert.equal((await api.get("/")).status, 500);
    includes(await report(), "handler broke");
  }));

test("bad options are named", async () => {
  assert.throws(() => http({ baseURL: "x" }), /Did you mean "baseUrl"/);
  assert.throws(() => http({ app: new Hono() }), /a function that makes the app/);
  await assert.rejects(http({ baseUrl: "localhost:3000" }).setup(), /absolute URL/);
  await assert.rejects(
    http({ app: () => ({}) }).setup(),
    /a Hono, Express or Koa app, an http.Server or a fetch handler/,
  );
});

projectTest("a failing HTTP scenario prints its exchanges and leaks nothing", {
  "a.test.ts": `
    import { action, adapt, defineDomain, suite } from "@aver/aver";
    import { http } from "@aver/aver/protocols/http";
    const site = defineDomain({ name: "site", actions: { visit: action() } });
    const protocol = http({ app: () => () => new Response("x".repeat(300_000), { status: 418 }), debug: true });
    const { test } = suite(site, adapt(site, { protocol, actions: { visit: (api, path) => api.get(path) } }));
    test("unread", ({ when }) => when.visit("/debugged"));
    test("fails", async ({ when }) => { await when.visit("/tea"); throw new Error("no coffee"); });`,
}, async (p) => {
  const run = await p.bare(globalThis.Deno ? ["--sanitize-ops", "--sanitize-resources"] : []);
  run.fails(/HTTP exchanges:\n {2}GET http:.*\/tea → 418/, "/debugged → 418");
  assert.equal(run.tests("fail").join(), "fails [http]");
});

test("an exchange shows indented JSON on one line", async () => {
  const protocol = http({ app: () => () => new Response(`{\n  "ok": "a  b"\n}\n`) });
  const api = await protocol.setup();
  await api.get("/").text();
  const [{ text }] = await protocol.onTestFail(api);
  await protocol.teardown(api);
  assert.ok(text.endsWith(`< { "ok": "a  b" }`), text);
});

test("an app is disposed of once its server has stopped", async () => {
  for (const symbol of [Symbol.dispose, Symbol.asyncDispose]) {
    const app = {
      open: true,
      fetch: () => new Response(),
      [symbol]() {
        this.open = false;
      },
    };
    const protocol = http({ app: () => app });
    const ctx = await protocol.setup();
    assert.equal(app.open, true);
    await protocol.teardown(ctx);
    assert.equal(app.open, false);
  }
});
