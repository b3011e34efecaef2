import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { http } from "../../protocols/http/mod.ts";
import { nodeFetch } from "../../src/host/node-fetch.ts";
import { test } from "../support/harness.ts";

/** Echoes a request. `?set=` sets a cookie, and `?to=` redirects. */
const echo = async (request) => {
  const { pathname, search, searchParams: query } = new URL(request.url);
  const headers = query.getAll("set").map((cookie) => ["set-cookie", cookie]);
  if (query.has("to")) {
    return new Response(null, {
      status: Number(query.get("status") ?? 302),
      headers: [...headers, ["location", query.get("to")]],
    });
  }
  const seen = {
    method: request.method,
    url: pathname + search,
    headers: Object.fromEntries(request.headers),
    body: await request.text(),
  };
  return Response.json(seen, { headers });
};

async function using(options, fn) {
  const protocol = http({ app: () => echo, ...options });
  const api = await protocol.setup();
  try {
    await fn(api);
  } finally {
    await protocol.teardown(api);
  }
}

test("a value is sent as it was given", () =>
  using({ defaultHeaders: { "x-user": "a", "x-none": undefined } }, async (api) => {
    const at = new Date(0);
    const seen = await api.post("/", { at, gone: undefined, n: null, own: { toJSON: () => 1 } }, {
      query: { at, ids: [1, 2n], no: undefined, own: { toString: () => "x" } },
      headers: { "x-user": undefined, "x-n": 1, "x-at": at, host: "shop.test" },
    }).json();
    assert.equal(seen.url, "/?at=1970-01-01T00%3A00%3A00.000Z&ids=1&ids=2&own=x");
    assert.equal(seen.body, `{"at":"1970-01-01T00:00:00.000Z","n":null,"own":1}`);
    assert.deepEqual(
      ["x-user", "x-none", "x-n", "x-at", "host"].map((name) => seen.headers[name]),
      [undefined, undefined, "1", at.toUTCString(), "shop.test"],
    );
    assert.equal((await api.get("/", { query: new Map([["a", 1]]) }).json()).url, "/?a=1");
    const twice = {};
    assert.equal((await api.post("/", [twice, twice]).json()).body, "[{},{}]");
  }));

test("a value that has no form in its place is refused by name", () =>
  using({}, async (api) => {
    const form = { headers: { "content-type": "application/x-www-form-urlencoded" } };
    const formless = [
      { state: "open" },
      Object.create(null),
      [[1]],
      new Map(),
      () => 1,
      Symbol("s"),
      Promise.resolve(),
      new Date(NaN),
      new Blob([]),
      new Uint8Array(1),
      "\ud800",
    ];
    for (const value of formless) {
      await assert.rejects(
        api.get("/a", { query: { filter: value } }),
        /GET \/a: the query's "filter" cannot be sent/,
      );
      await assert.rejects(
        api.get("/a", { headers: { "x-a": value } }),
        /GET \/a: the header "x-a" cannot be sent/,
      );
      await assert.rejects(
        api.post("/a", { field: value }, form),
        /the form's "field" cannot be sent/,
      );
    }
    for (const value of ["a\r\nb: c", "日本"]) {
      await assert.rejects(
        api.get("/", { headers: { a: value } }),
        /the header "a" cannot be sent/,
      );
    }
    assert.throws(
      () => api.headers.set("authorization", undefined),
      /"authorization" cannot be sent: it is undefined/,
    );
    const lost = [
      new Map([[1, 2]]),
      new Set([1]),
      NaN,
      1n,
      undefined,
      () => 1,
      Promise.resolve(),
      new Date(NaN),
      /a/,
      new Error("e"),
      new Blob([]),
      new Uint8Array(1),
      Readable.from([]),
      new (class {
        #n = 1;
        n() {
          return this.#n;
        }
      })(),
    ];
    for (const value of lost) {
      await assert.rejects(
        api.post("/a", { items: [0, value] }),
        /POST \/a: body.items\[1\] cannot be sent/,
      );
    }
    const circle = { a: {} };
    circle.a.b = circle;
    await assert.rejects(api.post("/", circle), /body.a.b cannot be sent: it is a circular/);
    await assert.rejects(api.get("/", { body: {} }), /a GET cannot have a body/);
    await assert.rejects(
      api.post("/", "é", { headers: { "content-length": "3" } }),
      /it is 3, and the body has 4 bytes/,
    );
  }));

test("standing cookies go beside the session's, and a request's own in their place", () =>
  using({ defaultHeaders: { cookie: "consent=yes; sid=none" } }, async (api) => {
    const cookie = async (options) => (await api.get("/", options).json()).headers.cookie;
    await api.get("/", { query: { set: "sid=1" } });
    assert.equal(await cookie(), "consent=yes; sid=1");
    assert.equal(await cookie({ headers: { cookie: "a=1" } }), "a=1");
    assert.equal(await cookie({ headers: { cookie: undefined } }), undefined);
  }));

test("a redirect is followed as a browser follows it", () =>
  using({}, (other) =>
    using({ defaultHeaders: { "x-key": "k" } }, async (api) => {
      const to = (to, status) => ({ query: { to, status } });
      await assert.rejects(
        api.get("/", to("file:///none")),
        /a "file:" address, which is not followed/,
      );
      await assert.rejects(api.get("/", to("http://")), /no URL/);
      const bytes = String.fromCharCode(...new TextEncoder().encode("/café?q=日"));
      assert.equal((await api.get("/", to(bytes)).json()).url, "/caf%C3%A9?q=%E6%97%A5");
      assert.equal((await api.get("/", to(other.baseUrl)).json()).headers["x-key"], undefined);
      const back = await api.get("/", to(`${other.baseUrl}/?to=${api.baseUrl}`));
      assert.deepEqual([back.redirected, (await back.json()).headers["x-key"]], [true, "k"]);
      const got = await api.post("/", {}, {
        ...to("/", 303),
        headers: { "content-language": "en" },
      }).json();
      assert.deepEqual([got.method, got.headers["content-language"], got.headers["content-type"]], [
        "GET",
        undefined,
        undefined,
      ]);
      await assert.rejects(
        api.post("/", new Blob(["a"]).stream(), to("/", 307)),
        /a stream cannot be sent again/,
      );
    })));

test("the stand-in for fetch carries every sort of body, both ways", async () => {
  const server = createServer(async (request, response) => {
    const body = (await Array.fromAsync(request)).join("");
    if (request.method === "DELETE") return response.writeHead(204).end();
    response.writeHead(201, { "content-encoding": "gzip", "set-cookie": ["a=1", "b=2"] });
    response.end(gzipSync(`${request.headers["content-type"]} ${body}`));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = new URL(`http://127.0.0.1:${server.address().port}/`);
  const form = new FormData();
  form.set("a", "é");
  try {
    const bodies = [["é", / é$/], [new URLSearchParams("a=1"), /urlencoded.* a=1$/], [
      form,
      /boundary=(\S+) --\1[^]*é/,
    ], [new Blob(["é"]).stream(), / é$/]];
    for (const [body, seen] of bodies) {
      const response = await nodeFetch(url, { method: "POST", body });
      assert.deepEqual([response.status, response.headers.getSetCookie()], [201, ["a=1", "b=2"]]);
      assert.match(await response.text(), seen);
    }
    assert.equal((await nodeFetch(url, { method: "DELETE" })).body, null);
  } finally {
    await once(server.close(), "close");
  }
});
