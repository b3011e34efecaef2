import assert from "node:assert/strict";
import { Hono } from "hono";
import { action, adapt, defineDomain, eventually, suite } from "../../mod.ts";
import { http, HttpError } from "../../protocols/http/mod.ts";
import { errorOf, excludes, includes, test } from "../support/harness.ts";
import { copyExample, projectTest } from "../support/project.ts";

const app = () =>
  new Hono()
    .post("/:status", async (c) => c.json(await c.req.json(), Number(c.req.param("status"))))
    .get("/empty", (c) => c.body(null, 204))
    .get("/page", (c) => c.html("<p>"))
    .get("/hang", () => new Promise(() => {}));

async function using(fn) {
  const domain = defineDomain({
    name: "api",
    actions: { declared: action({ refusals: ["full"] }), bare: action() },
  });
  const run = (api, work) => work(api);
  const protocol = http({ app });
  const steps = suite(domain, adapt(domain, { protocol, actions: { declared: run, bare: run } }));
  await steps.setup();
  try {
    await fn(steps.act, protocol);
  } finally {
    await steps.teardown();
  }
}

test("a call's json, text and orThrow throw from 400 on, and the call itself does not", () =>
  using((act) =>
    act.bare(async (api) => {
      assert.deepEqual([
        await api.post("/201", [1]).json(),
        await api.post("/200", 1).text(),
        await api.get("/empty").json(),
      ], [[1], "1", undefined]);
      assert.deepEqual([
        (await api.post("/409", 1)).status,
        (await api.post("/202", 1).orThrow()).status,
      ], [409, 202]);
      for (const method of ["json", "text", "orThrow"]) {
        const error = await errorOf(() =>
          api.post("/400?token=abcdefgh", { password: "opensesame" })[method]()
        );
        assert.ok(error instanceof HttpError);
        assert.deepEqual([error.status, error.body], [400, { password: "opensesame" }]);
        assert.equal(error.message, `POST ${api.baseUrl}/400?token=*** → 400: {"password":"***"}`);
      }
      await assert.rejects(api.get("/page").json(), /GET .*\/page: the reply is not JSON: <p>/);
    })
  ));

test("a 4xx with a declared reason is a refusal, and a 5xx never is", () =>
  using(async (act) => {
    for (const field of ["reason", "code", "error"]) {
      await act.declared((api) => api.post("/409", { [field]: "full" }).orThrow()).refused("full");
    }
    await act.bare((api) => api.post("/404", {}).orThrow()).refused(/404/);
    const own = () => {
      throw new Error("No.");
    };
    const crashes = [
      ["declared", (api) => api.post("/500", { reason: "full" }).orThrow(), "answered with a 500"],
      [
        "declared",
        (api) => api.post("/409", { reason: "other" }).orThrow(),
        "none of the declared",
      ],
      ["bare", (api) => api.post("/503", {}).then(own), "answered with a 503"],
      ["bare", (api) => api.get("/hang", { timeout: 10 }).catch(own), "timed out after 10 ms"],
      ["bare", (api) => api.get("/page").json(), "not JSON"],
    ];
    for (const [name, work, why] of crashes) {
      includes((await errorOf(() => act[name](work).refused())).message, "it crashed", why);
    }
  }));

test("the polls of an eventually leave room for the other exchanges", () =>
  using((act, protocol) =>
    act.bare(async (api) => {
      await api.post("/201", "useful");
      let polls = 0;
      await eventually(async () => {
        await api.get("/empty", { query: { at: 1e12 + polls } });
        await api.get("/page");
        return ++polls === 30;
      }, { interval: 0 });
      const [{ text }] = await protocol.onTestFail(api);
      includes(text, `"useful"`, "(the same 2 requests 28 more times)");
      excludes(text, "earlier request");
    })
  ));

const PLANTED = {
  "a 500": ["src/app.ts", "}, 409)", "}, 500)", ["http", "playwright"], "answered with a 500"],
  "a TypeError": [
    "src/library.ts",
    /throw new Refusal\("limit-reached".*/,
    "member.limit.exceed();",
    ["http", "playwright", "unit"],
    "engine raised a TypeError",
  ],
  "a missing button": [
    "src/page.ts",
    `form.ariaBusy = "false";`,
    `$& if (fields.title === "Middlemarch" && path === "/loans") event.submitter.remove();`,
    ["playwright"],
    "it timed out",
  ],
};

for (const [what, [file, from, to, red, why]] of Object.entries(PLANTED)) {
  projectTest(`${what} in place of a refusal is red in the example`, {}, async (p) => {
    const adapter = "adapters/lending.playwright.ts";
    copyExample(p).write({
      [file]: p.read(file).replace(from, to),
      [adapter]: p.read(adapter).replace(
        "telemetry });",
        `telemetry, timeout: ${red.length > 1 ? 10_000 : 3000} });`,
      ),
    });
    const run = await p.aver(["run", "tests/borrowing.spec.ts", "--filter", "three books"]);
    run.fails(`was to be refused for "limit-reached", but it crashed`, why);
    assert.deepEqual(run.tests("fail").map((name) => /\[(\w+)\]/.exec(name)[1]), red);
    excludes(run.out, "[2m", "[22m");
  });
}
