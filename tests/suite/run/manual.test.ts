import assert from "node:assert/strict";
import * as z from "zod";
import * as aver from "../../../mod.ts";
import * as internals from "../../../src/internals.ts";
import { errorOf, includes, test } from "../../support/harness.ts";

const { action, adapt, assertion, defineDomain, query, suite, unit } = aver;

const shop = defineDomain({
  name: "shop",
  actions: {
    order: action({ schema: z.object({ items: z.array(z.object({ qty: z.int().default(1) })) }) }),
    rename: action({ schema: z.string().refine((name) => Promise.resolve(name !== "taken")) }),
  },
  queries: {
    last: query({ returns: z.object({ qty: z.int().max(5) }).transform(({ qty }) => qty) }),
  },
  assertions: { isEmpty: assertion() },
});

const shopAdapter = (protocol = unit(() => [])) =>
  adapt(shop, {
    protocol,
    actions: { order: (orders, { items }) => orders.push(...items), rename() {} },
    queries: { last: (orders) => orders.at(-1) },
    assertions: { isEmpty: (orders) => orders.length === 0 },
  });

test("handlers get parsed payloads, and callers parsed results", async () => {
  const s = suite(shop, shopAdapter());
  await s.setup();
  assert.equal(await s.act.order({ items: [{}] }), undefined);
  assert.equal(await s.query.last(), 1);
  await s.teardown();
  const trace = s.getTrace().map((
    { kind, category, name, payload, result, status },
  ) => [kind, category, name, payload, result, status]);
  assert.deepEqual(trace, [
    ["action", "act", "order", { items: [{}] }, undefined, "pass"],
    ["query", "query", "last", undefined, 1, "pass"],
  ]);
});

test("a schema's refusal names the step and the field, and is no coverage", async () => {
  const s = suite(shop, shopAdapter());
  await s.setup();
  await assert.rejects(
    s.act.order({ items: [{}, { qty: "2" }] }),
    /payload of "order".*\n {2}payload\.items\[1\]\.qty: /,
  );
  await assert.rejects(s.act.rename("taken"), /payload of "rename"/);
  assert.equal(s.getCoverage().percentage, 0);
  await s.act.order({ items: [{ qty: 9 }] });
  await assert.rejects(s.query.last(), /result of "last".*\n {2}result\.qty: /);
  assert.deepEqual(s.getCoverage(), {
    domain: "shop",
    actions: { total: ["order", "rename"], called: ["order"] },
    queries: { total: ["last"], called: ["last"] },
    assertions: { total: ["isEmpty"], called: [] },
    percentage: 50,
  });
  await s.teardown();
});

test("an assertion that returns false fails", async () => {
  const s = suite(shop, shopAdapter());
  await s.setup();
  await s.assert.isEmpty();
  await s.act.order({ items: [{}] });
  await assert.rejects(s.assert.isEmpty(), /"isEmpty" returned false/);
  await s.teardown();
});

test("manual use out of order is refused, and teardown reports a forgotten await", async () => {
  let tornDown = 0;
  const s = suite(shop, shopAdapter({ ...unit(() => []), teardown: () => tornDown++ }));
  await assert.rejects(s.assert.isEmpty(), /Call the suite's setup\(\) first/);
  await s.setup();
  await assert.rejects(s.setup(), /called twice/);
  s.assert.isEmpty();
  await assert.rejects(s.teardown(), /assert\.isEmpty\(\) was never awaited/);
  await s.teardown();
  assert.equal(tornDown, 1);
});

test("a suite refuses another domain's adapter", () => {
  assert.throws(
    () => suite(defineDomain({ name: "other" }), shopAdapter()),
    /implements "shop", not "other"/,
  );
  assert.throws(() => suite({ trace: [shop, shopAdapter()] }), /none named "trace"/);
  assert.throws(() => suite(undefined), /must be a domain/);
});

test("the registry finds adapters through parents, and can be isolated", async () => {
  const adapter = shopAdapter();
  const grandchild = shop.extend("child", {}).extend("grandchild", {});
  await aver.withRegistry(async () => {
    const empty = aver.getRegistrySnapshot();
    aver.registerAdapter(adapter);
    aver.registerAdapter(adapter);
    await Promise.resolve();
    assert.deepEqual(aver.findAdapters(grandchild), [adapter]);
    assert.deepEqual(suite(grandchild).getPlannedTests("buys"), [{
      name: "buys [unit]",
      status: "register",
    }]);
    internals.registerDomain(grandchild);
    assert.deepEqual(internals.getDomains(), [shop, grandchild]);
    assert.throws(() => aver.withRegistry(() => assert.fail(String(aver.getAdapters().length))), {
      message: "0",
    });
    assert.equal(aver.findAdapter(shop), adapter);
    aver.restoreRegistrySnapshot(empty);
    assert.equal(internals.getDomain("shop"), undefined);
    aver.registerAdapter(adapter);
  });
  assert.equal(aver.findAdapter(shop), undefined);
});

test("test contexts that overlap stay apart", async () => {
  const nameAfter = (testName, ms) =>
    aver.runWithTestContext({ testName }, async () => {
      await new Promise((resolve) => setTimeout(resolve, ms));
      return aver.getTestContext().testName;
    });
  assert.deepEqual(await Promise.all([nameAfter("a", 10), nameAfter("b", 1)]), ["a", "b"]);
  assert.equal(aver.getTestContext(), undefined);
});

test("eventually retries until the check holds, and then gives its result", async () => {
  let tries = 0;
  assert.equal(await aver.eventually(() => ++tries === 3 && "ready", { interval: 1 }), "ready");
  const error = await errorOf(() =>
    aver.eventually(() => assert.equal(1, 2), { timeout: 30, interval: 5 })
  );
  includes(error.message, "1 !== 2", "gave up after 30 ms");
  await assert.rejects(
    aver.eventually(() => new Promise(() => {}), { timeout: 20 }),
    /did not return/,
  );
  await assert.rejects(aver.eventually(() => {}, { timeout: NaN }), /"timeout" must be/);
});
