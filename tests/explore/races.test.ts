import assert from "node:assert/strict";
import express from "express";
import { action, adapt, defineDomain, interleave, query, refusal, unit } from "../../mod.ts";
import { http } from "../../protocols/http/mod.ts";
import { server } from "../../protocols/server/mod.ts";
import { explore } from "../../src/explore/explore.ts";
import { races } from "../../src/explore/races/races.ts";
import { serve } from "../../src/host/serve.ts";
import { requestFor } from "../support/explore.ts";
import { test } from "../support/harness.ts";
import { app, inProcess, mutex, overHttp, service, Shelf } from "../support/loans.ts";
import { ROOT } from "../support/project.ts";

const run = (adapter, options, more) =>
  races(
    requestFor([adapter], { runs: 6, timeBudget: 30_000, maxFindings: 1, ...options }, {
      where: "races()",
      ...more,
    }),
  );
const wrapped = (style) => service(style, interleave(new Shelf()));
const quick = (style) => service(style, new Shelf(() => {}));
const DOUBLE_LOAN = /borrow\(\) and borrow\(\) at once end as neither order does, after 1 step\./;

/** Runs the regression test that a failure has printed. */
function pasted(adapter, failure) {
  const source = /^races\([^]*?^\}\);/m.exec(failure)[0];
  return new Function("races", `return ${source}`)((_name, body) => run(adapter, {}, { body }));
}

/** A domain of two actions with no payloads, and one query. */
function twoActions(make, left, right, look = () => 0) {
  const domain = defineDomain({
    name: "two",
    actions: { left: action(), right: action() },
    queries: { look: query() },
  });
  return adapt(domain, { protocol: unit(make), actions: { left, right }, queries: { look } });
}

const counter = () => {
  let n = 0;
  // deno-lint-ignore require-await
  return interleave({ get: async () => n, set: async (to) => void (n = to) });
};

test("a double loan is shrunk, and told with both orders, the schedule and a test to paste", async () => {
  const { failure } = await run(inProcess(() => wrapped("racy")));
  assert.equal(
    failure.replaceAll("Dune", "Emma"),
    `On adapter "unit", borrow() and borrow() at once end as neither order does, after 1 step.

  1. stock({ title: "Emma" })
  A. borrow({ title: "Emma", member: "a" })
  B. borrow({ title: "Emma", member: "a" })

  A then B  A accepted           B refused: no-copy
  B then A  A refused: no-copy   B accepted
  at once   A accepted           B accepted

  A                                            │ B
  get("Emma") → {}                             │
                                               │ get("Emma") → {}
                                               │ put("Emma", { borrower: "a" }, false) → true
  put("Emma", { borrower: "a" }, false) → true │

As a regression test:

races("borrow and borrow at once", async ({ given, when, together }) => {
  await given.stock({ title: "Emma" });
  await together(
    () => when.borrow({ title: "Emma", member: "a" }),
    () => when.borrow({ title: "Emma", member: "a" }),
  );
});

Seed: 1
Replay: again 1`,
  );
  assert.match((await pasted(inProcess(() => wrapped("racy")), failure)).failure, DOUBLE_LOAN);
  for (const style of ["locked", "optimistic"]) {
    assert.equal(
      (await pasted(overHttp({ app: () => app(wrapped(style)) }), failure)).failure,
      undefined,
    );
  }
});

function onExpress(library) {
  return express().use(express.json()).post(
    "/:name",
    (request, response) =>
      library[request.params.name](request.body).then(
        (result) => response.json(result ?? {}),
        ({ reason }) => response.status(409).json({ reason }),
      ),
  );
}

for (
  const [way, adapterOf] of Object.entries({
    "in process, on storage that takes only microtasks": (style) => inProcess(() => quick(style)),
    "by holding requests, on that storage": (style) => overHttp({ app: () => app(quick(style)) }),
    "by pausing calls behind Hono": (style) => overHttp({ app: () => app(wrapped(style)) }),
    "by pausing calls behind Express": (style) =>
      overHttp({ app: () => onExpress(wrapped(style)) }),
  })
) {
  test(`a race is found ${way}, and locks of both kinds are sound`, async () => {
    assert.match((await run(adapterOf("racy"))).failure, DOUBLE_LOAN);
    for (const style of ["locked", "optimistic"]) {
      const { failure, effort } = await run(adapterOf(style), { runs: 3 });
      assert.equal(failure, undefined);
      assert.match(effort[0], /^Pairs tried: [1-3], in \d+ schedules? and [1-9]\d* timed starts?$/);
    }
  });
}

test("a system that is as slow as a browser is raced with no actors", async () => {
  const slow = () => new Promise((resolve) => setTimeout(resolve, 17));
  const { failure } = await run(inProcess(() => service("racy", new Shelf(slow))), { runs: 3 });
  assert.match(failure, /borrow\(\) and borrow\(\) at once end as neither order does/);
});

test("a search whose time goes on starting its server says what to do", async () => {
  const source = `import { app, service } from ${JSON.stringify(`${ROOT}/tests/support/loans.ts`)};
    await Bun.sleep(300);
    Bun.serve({ hostname: "127.0.0.1", fetch: app(service("locked")).fetch });`;
  const adapter = overHttp({ server: server({ command: ["bun", "-e", source], per: "scenario" }) });
  const { warnings } = await explore(requestFor([adapter], { timeBudget: 1000 }));
  assert.match(warnings.join(), /Starting or resetting the server took \d+ of its \d+ s.*"reset"/);
});

test("calls are paused behind a server in this process that is not Aver's", async () => {
  let current;
  const { port, stop } = await serve((request) => current.fetch(request));
  const baseUrl = () => (current = app(wrapped("racy")), `http://127.0.0.1:${port}`);
  const { failure } = await run(overHttp({ baseUrl })).finally(stop);
  assert.match(failure, DOUBLE_LOAN);
  assert.match(failure, /│ put\(/);
});

test("a race is found in a server that a command starts", async () => {
  const source = `import { app, service, Shelf } from ${
    JSON.stringify(`${ROOT}/tests/support/loans.ts`)
  };
    let current;
    const reset = () => (current = app(service("racy", new Shelf(() => Bun.sleep(1)))), new Response());
    Bun.serve({ hostname: "127.0.0.1", fetch: (request) => request.method === "GET" ? reset() : current.fetch(request) });`;
  const adapter = overHttp({
    server: server({
      command: ["bun", "-e", source],
      reset: async ({ baseUrl }) => (await fetch(baseUrl)).text(),
    }),
  });
  await adapter.protocol.beforeAll();
  const { failure, effort } = await run(adapter).finally(
    adapter.protocol.afterAll,
  );
  assert.match(failure, /borrow\(\) and borrow\(\) at once end as neither/);
  assert.match(effort.join("\n"), /No store is wrapped in interleave\(\)/);
});

test("a lost update shows in a query, and its pasted test looks at just that", async () => {
  const add = async (store) => await store.set(await store.get() + 1);
  const look = async (store) => ({ id: Math.random(), total: await store.get() });
  const adapter = twoActions(counter, add, () => {}, look);
  const { failure } = await run(adapter, { normalize: { look: ({ total }) => total } });
  assert.match(
    failure,
    /look\(\)\n +A then B .*total: 2 }\n +B then A .*total: 2 }\n +at once .*total: 1 }/,
  );
  assert.match(failure, /return \[Object\(await query\.look\(\)\)\.total\];/);
  assert.match(
    (await pasted(adapter, failure)).failure,
    /the body returns\n +A then B +\[2\]\n.*\n +at once +\[1\]/,
  );

  const unhidden = await run(adapter);
  assert.match(
    unhidden.failure,
    /^Adapter "unit" is nondeterministic[^]*once [^]*then [^]*"normalize"/,
  );
});

test("a refusal that leaves a trace is a race, and an invariant is checked after the pair", async () => {
  const make = () => ({ store: counter(), busy: false });
  const once = async (ctx) => {
    const n = await ctx.store.get();
    if (ctx.busy) throw (ctx.spoilt = true, refusal("busy"));
    ctx.busy = true;
    await ctx.store.set(n);
    ctx.busy = false;
  };
  const adapter = twoActions(make, once, () => {}, ({ spoilt }) => Boolean(spoilt));
  const { failure } = await run(adapter);
  assert.match(failure, /at once .*refused: busy[^]*at once +true/);
  assert.match((await pasted(adapter, failure)).failure, /end as neither order does/);
  assert.equal((await run(adapter, { queries: [] })).failure, undefined);
  const invariants = { "it is unspoilt": async ({ query }) => !await query.look() };
  assert.match(
    (await run(adapter, { queries: [], invariants })).failure,
    /at once +"it is unspoilt" breaks/,
  );
});

test("locks in opposite orders never end, and waiting for a lock is no deadlock", async () => {
  const make = () => ({ store: counter(), a: mutex(), b: mutex() });
  const taking = (first, second) => (ctx) =>
    ctx[first](() => ctx.store.get().then(() => ctx[second](ctx.store.get)));
  const { failure } = await run(twoActions(make, taking("a", "b"), taking("b", "a")), {
    timeout: 600,
  });
  assert.match(
    failure,
    /(left|right)\(\) at once never end[^]*A still waiting after \d+ ms +B still waiting/,
  );
  assert.equal(
    (await run(twoActions(make, taking("a", "b"), taking("a", "b")))).failure,
    undefined,
  );

  const polling = async (ctx) => {
    while (await ctx.store.get(), ctx.held);
    ctx.held = true;
    await ctx.store.set(await ctx.store.get() + 1);
    ctx.held = false;
  };
  assert.equal(
    (await run(twoActions(make, polling, polling, ({ store }) => store.get()))).failure,
    undefined,
  );
});

test("a pair that hangs behind HTTP is reported, and its server stopped", async () => {
  const hanging = () => {
    const library = wrapped("locked");
    let inside = 0;
    return app({
      ...library,
      borrow: (payload) =>
        ++inside > 1 ? new Promise(() => {}) : library.borrow(payload).finally(() => inside--),
    });
  };
  assert.match(
    (await run(overHttp({ app: hanging }), { timeout: 1500 })).failure,
    /borrow\(\) at once never end/,
  );
});

test("a crash of two at once is a finding, and one of a single step is left to explore", async () => {
  const make = () => ({ store: counter(), cache: {} });
  const use = async (ctx) => {
    if (ctx.cache) ctx.cache.hits = await ctx.store.get().then(() => ctx.cache.hits);
  };
  const drop = async (ctx) => void (await ctx.store.get(), ctx.cache = undefined);
  assert.match(
    (await run(twoActions(make, use, drop))).failure,
    /at once make left\(\) crash[^]*crashed, as/,
  );
  const { failure, warnings, effort } = await run(
    twoActions(make, use, (ctx) => ctx.missing.field),
  );
  assert.equal(failure, undefined);
  assert.match(warnings[0], /one step at a time.*right\(\)/);
  assert.ok(effort.includes("Never paired: right"));
});

test("a 5xx is laid on the one of two racing requests that got it", async () => {
  const touchy = () => {
    let [inside, disturbed] = [0, false];
    return async ({ url }) => {
      if (url.endsWith("/right")) {
        disturbed = inside > 0;
        return new Response(null, { status: disturbed ? 500 : 204 });
      }
      inside++;
      await new Promise((resolve) => setTimeout(resolve, 20));
      inside--;
      return new Response(null, { status: disturbed ? 409 : 204 });
    };
  };
  const post = (path) => async (api) => void await api.post(path).orThrow();
  const adapter = adapt(twoActions(() => 0, () => {}, () => {}).domain, {
    protocol: http({ app: touchy }),
    actions: { left: post("/left"), right: post("/right") },
    queries: { look: () => 0 },
  });
  const { failure } = await run(adapter);
  assert.match(failure, /at once make right\(\) crash/);
  assert.match(failure, /at once +(A refused.*B crashed|A crashed.*B refused)/);
});

test("it fails where nothing could be raced, and sets a known race aside", async () => {
  const never = () => Promise.reject(refusal("no"));
  assert.match(
    (await run(twoActions(counter, never, never))).failure,
    /^There was nothing to race/,
  );
  const known = {
    "we lend twice": ({ kind, steps }) => kind === "race" && steps.at(-1).name === "borrow",
  };
  const { failure, effort } = await run(inProcess(() => wrapped("racy")), { known });
  assert.equal(failure, undefined);
  assert.match(effort.join("\n"), /Known, "we lend twice": On adapter "unit", borrow/);
});

test("a written race has to call together() rightly, and to pass with one step at a time", async () => {
  const adapter = twoActions(counter, () => {}, () => Promise.reject(refusal("no")));
  const written = (body) => run(adapter, {}, { body });
  await assert.rejects(written(() => {}), /has to await together/);
  await assert.rejects(written(({ when, together }) => together(when.left)), /with two functions/);
  await assert.rejects(
    written(({ when, together }) => void together(when.left, when.left)),
    /await/,
  );
  await assert.rejects(
    written(({ when, together }) => together(when.left, () => null.typo)),
    TypeError,
  );
  await assert.rejects(
    written(async ({ when, together }) =>
      assert.fail(`got ${(await together(when.left, when.left)).length}`)
    ),
    /got 2/,
  );
  assert.match(
    (await written(({ when, together }) => together(when.right, when.right))).failure,
    /nothing to race/,
  );
});

test("interleave() changes nothing outside races", async () => {
  const promise = Promise.resolve(1);
  const rows = [{ id: 1 }];
  const store = Object.freeze({
    rows,
    size: () => 2,
    get: () => promise,
    shelf: new Shelf(),
    self() {
      return this;
    },
  });
  const same = interleave(store);
  assert.equal(same.get(), promise);
  assert.equal(same.size(), 2);
  assert.equal(same.rows, rows);
  assert.equal(same.get, same.get);
  assert.equal(same.self(), same);
  assert.equal(interleave(same), same);
  assert.deepEqual(Object.keys(same), Object.keys(store));
  assert.ok(same.shelf instanceof Shelf);
  assert.equal(await same.shelf.put("a", {}), true);
  assert.equal(interleave(new Map([[1, 2]])).get(1), 2);
  assert.throws(
    () => interleave(promise),
    /interleave\(\): the store must be an object with async methods/,
  );
});

test("calls are paused in collections, in transactions, and in methods that only return a promise", async () => {
  const parts = () => {
    let n = 0;
    const rows = { get: () => Promise.resolve(n), set: (to) => Promise.resolve(void (n = to)) };
    return interleave({
      tables: { rows },
      transaction: async (work) => await work(rows),
      peek: () => n,
    });
  };
  const add = async (rows) => await rows.set(await rows.get() + 1);
  for (
    const [act, call] of [[(db) => add(db.tables.rows), "tables.rows.set"], [
      (db) => db.transaction(add),
      "transaction.set",
    ]]
  ) {
    const { failure } = await run(twoActions(parts, act, () => {}, (db) => db.peek()));
    assert.ok(failure.includes(`│ ${call}(1)`), failure);
  }
});
