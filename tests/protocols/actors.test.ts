import assert from "node:assert/strict";
import { createServer } from "node:http";
import process from "node:process";
import express from "express";
import Koa from "koa";
import {
  action,
  adapt,
  defineDomain,
  delegated,
  OPEN_SESSION,
  query,
  suite,
  unit,
  withFixture,
} from "../../mod.ts";
import { http } from "../../protocols/http/mod.ts";
import { errorOf, excludes, includes, test } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";
import { shopProject } from "../support/shop.ts";

const BOTH = `async ({ as, query }) => {
  await as("manager").given.order("tea");
  await as("clerk").when.refund().refused("forbidden");
  await as("manager").when.refund();
  assert.deepEqual(await Promise.all([as("clerk").query.me(), as("manager").query.me(), query.me()]), ["clerk", "manager", "nobody"]);
}`;

projectTest(
  "each actor has a session, and signs in once for a scenario or an instance",
  shopProject(`
  const more = { reuseSignIn: Boolean(process.env.REUSE) }, system = shop(), browser = ui(system, more);
  for (const test of [tests(api(system, more)), tests(browser)]) {
    test("one", ${BOTH});
    test("two", ${BOTH});
  }
  tests(browser)("storage", ({ as }) => as("clerk").when.run(async (page, { actor }) =>
    assert.deepEqual(await page.evaluate("[localStorage.name, sessionStorage.name]"), [actor, "clerk"])));
`),
  async (p) => {
    for (const [REUSE, logins] of [["", 9], ["1", 4]]) {
      (await p.bare([], { env: { REUSE } })).passes();
      assert.equal(p.log().filter((line) => line.startsWith("login")).length, logins);
    }
  },
);

projectTest(
  "givenVia sets up through the API, and a failure shows each actor and no login",
  shopProject(`
  import { approve } from "@aver/aver/approvals";
  const system = shop(), test = tests(ui(system, { givenVia: api(shop({ command: ["never-started"] })) }));
  test("red", async ({ as, given }) => {
    await given.order("jam");
    await as("manager").given.order("tea");
    await as("manager").given.refund();
    await as("clerk").when.order("pie");
    await as("manager").when.run(async (page) => page.evaluate("console.log(document.cookie)"));
    assert.deepEqual(await as("clerk").query.orders(), []);
  });
  test("pictures", ({ as }) => Promise.all(["manager", "clerk"].map((name) => as(name).when.run(async (page) => {
    await page.getByText("Hello " + name).waitFor();
    await approve.visual(name);
  }))));
`),
  async (p) => {
    const run = (await p.aver(["approve"])).fails(
      `✓ Given order("jam") (via http)\n  ✓ Given manager: order("tea") (via http)`,
      `✓ When  clerk: order("pie")\n`,
      `→ ["jam", "tea", "ui-pie"]`,
      "HTTP exchanges (manager, via http)",
      "x-badge: ***",
      "Screenshot (clerk)",
      "Screenshot (manager)",
      "log: who=***",
      "Server output",
    );
    (await p.aver(["report", "--html", "r.html"])).fails();
    const records = p.list(".aver/runs").map((name) => p.read(`.aver/runs/${name}`));
    for (const text of [run.out, p.read("r.html"), ...records]) excludes(text, "tok-");
    includes(
      p.read("r.html"),
      `"name":"order","calls":[["http",2],["playwright",1]]`,
      `"actor":"clerk"`,
    );
    assert.notEqual(
      ...["manager", "clerk"].map((name) => p.read(`__approvals__/pictures/${name}.approved.png`)),
    );
  },
);

projectTest(
  `pageErrors: "fail" fails a scenario, and --headed asks for a window`,
  shopProject(`
  const system = shop();
  const body = ({ as }) => as("clerk").when.run((page) => page.evaluate("void setTimeout(() => { throw new RangeError('late') })"));
  tests(ui(system, {}, { pageErrors: "fail" }))("strict", body);
  tests(ui(system))("lenient", body);
`),
  async (p) => {
    const run = (await p.bare()).fails(
      "Uncaught in the page of clerk: RangeError: late",
      "Screenshot (clerk)",
    );
    assert.deepEqual(run.tests("pass"), ["lenient [playwright]"]);
    const env = { DISPLAY: "", WAYLAND_DISPLAY: "" };
    if (process.platform === "linux") {
      (await p.aver(["run", "--headed", "--filter", "lenient"], {
        env,
      })).fails(/X ?server|DISPLAY/i);
    }
  },
);

const club = (actors) => defineDomain({ name: "club", actors, actions: { run: action() } });
const handlers = { actions: { run: (ctx, fn, ...rest) => fn(ctx, ...rest) } };

async function using(domain, config, fn) {
  const steps = suite(domain, adapt(domain, { protocol: unit(() => []), ...handlers, ...config }));
  await steps.setup();
  try {
    await fn(steps);
  } finally {
    await steps.teardown();
  }
}

test("actors share a context, unless the protocol opens sessions", async () => {
  await using(
    club(true),
    { signIn: (ctx, actor) => ctx.push(`in ${actor}`) },
    async ({ act, as }) => {
      for (const steps of [as("a").act, as("b").act, as("a").act, act]) {
        await steps.run((ctx, { actor }) => ctx.push(actor));
      }
      await act.run((ctx) => assert.deepEqual(ctx, ["in a", "a", "in b", "b", "a", undefined]));
    },
  );
  await using(club(), {}, ({ act }) => act.run((...args) => assert.equal(args.length, 1)));
  const log = [];
  const own = {
    name: "own",
    setup: () => "system",
    teardown: () => log.push("teardown"),
    [OPEN_SESSION]: (ctx, actor) => ({
      context: `${actor} on ${ctx}`,
      close: () => log.push(`close ${actor}`),
    }),
  };
  await using(
    club(true),
    { protocol: withFixture(own, { after: () => log.push("after") }) },
    async ({ as }) => {
      for (const actor of "ab") await as(actor).act.run((ctx) => log.push(ctx));
    },
  );
  assert.deepEqual(log, ["a on system", "b on system", "close b", "close a", "teardown", "after"]);
});

test("an unknown actor, a failed signIn and an idle option are errors, and no refusals", async () => {
  const message = async (domain, config) =>
    (await errorOf(() =>
      using(domain, config, ({ as }) => as("clark").given.run(() => {}).refused())
    )).message;
  const served = http({ app: () => () => new Response() });
  const other = (protocol, domain = club(true)) => ({
    givenVia: adapt(domain, { protocol, ...handlers }),
  });
  includes(await message(club(["clerk"])), "never reached the system", `Did you mean "clerk"?`);
  includes(await message(club()), `has no actors`);
  includes(
    await message(club(true), { signIn: () => assert.fail("locked out") }),
    "locked out",
    `could not sign in "clark"`,
  );
  includes(await message(club(), { signIn() {} }), `the domain has no "actors"`);
  includes(await message(club(true), { reuseSignIn: true }), `no "signIn"`);
  includes(await message(club(true), other(served)), "that has no address");
  includes(
    await message(club(true), { protocol: served, ...other(unit(() => 0)) }),
    `protocol "unit" would set up another`,
  );
  includes(
    await message(
      club(true),
      other(served, defineDomain({ name: "pub", actions: { run: action() } })),
    ),
    `is an adapter of "pub"`,
  );
});

test("givenVia joins the scenario's app, and leaves before and after to it", async () => {
  const log = [];
  const fixture = (name) =>
    withFixture(
      http({ app: () => () => new Response(name) }),
      Object.fromEntries(
        ["before", "afterSetup", "after"].map((hook) => [hook, () => log.push(`${hook} ${name}`)]),
      ),
    );
  const domain = club(true);
  await using(
    domain,
    {
      protocol: fixture("own"),
      givenVia: adapt(domain, { protocol: fixture("via"), ...handlers }),
    },
    ({ as }) => as("a").given.run(async (api) => log.push(`reached ${await api.get("/").text()}`)),
  );
  assert.deepEqual(log, [
    "before own",
    "afterSetup own",
    "afterSetup via",
    "reached own",
    "after own",
  ]);
});

test("a delegated step goes through givenVia, from a when, a query and a default", async () => {
  const log = [];
  const domain = defineDomain({
    name: "shelf",
    actors: true,
    actions: { add: action(), restock: action() },
    queries: { who: query() },
  }).withDefaults({ actions: { restock: ({ act }) => act.add("inner") } });
  const protocol = http({ app: () => () => new Response() });
  const api = adapt(domain, {
    protocol: { ...protocol, name: "api" },
    signIn: (api, actor) => log.push(`sign in ${actor}`) && api.headers.set("who", actor),
    actions: { add: (api, item) => log.push(`${api.headers.get("who")} adds ${item}`) },
    queries: { who: (api) => api.headers.get("who") },
  });
  const left = { protocol, actions: { add: delegated }, queries: { who: delegated } };
  const page = adapt(domain, { ...left, givenVia: api });
  const { setup, as, teardown, getTrace } = suite(domain, page);
  await setup();
  await as("a").when.add("tea");
  await as("a").when.restock();
  assert.equal(await as("b").query.who(), "b");
  assert.deepEqual(getTrace().map(({ via }) => via), ["api", undefined, "api", "api"]);
  await teardown();
  assert.deepEqual(log, ["sign in a", "a adds tea", "a adds inner", "sign in b"]);

  for (const givenVia of [undefined, page]) {
    assert.throws(() => adapt(domain, { ...left, givenVia }), /delegates "add", and has no/);
  }
  assert.throws(() => adapt(domain, { protocol, givenVia: api }), /or "delegated" in its place/);
});

test("app takes Express, Koa and http.Server, and defaultHeaders a function", async () => {
  const apps = [
    () => express().get("/", (request, response) => response.send(request.headers["x-n"])),
    () => new Koa().use((c) => c.body = c.get("x-n")),
    () => createServer((request, response) => response.end(request.headers["x-n"])),
    () =>
      Object.assign((request, _more) => new Response(request.headers.get("x-n")), { listen() {} }),
  ];
  for (const app of apps) {
    let n = 0, address;
    const protocol = http({
      app,
      defaultHeaders: ({ actor }) => Promise.resolve({ "x-n": `${actor} ${++n}` }),
    });
    await using(club(true), { protocol }, ({ as }) =>
      as("a").act.run(async (api) => {
        address = api.baseUrl;
        assert.deepEqual([await api.get("/").text(), await api.get("/").text()], ["a 1", "a 2"]);
        api.headers.set("x-n", "own");
        assert.equal(await api.get("/").text(), "own");
      }));
    await assert.rejects(fetch(address));
  }
});
