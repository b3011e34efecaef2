import assert from "node:assert/strict";
import {
  action,
  adapt,
  assertion,
  defineDomain,
  findAdapters,
  query,
  refusal,
  registerAdapter,
  suite,
  unit,
  withRegistry,
} from "../../mod.ts";
import { errorOf, includes, test } from "../support/harness.ts";

const plain = defineDomain({
  name: "jar",
  actions: { add: action({ refusals: ["full"] }), addTwo: action({ refusals: ["full"] }) },
  queries: { size: query() },
  assertions: { holds: assertion(), isEmpty: assertion() },
});

const jar = plain.withDefaults({
  actions: {
    async addTwo({ act }) {
      await act.add();
      await act.add();
    },
  },
  assertions: { holds: async ({ query }, n) => await query.size() === n },
}).withDefaults({ assertions: { isEmpty: ({ assert }) => assert.holds(0) } });

const add = (items) => {
  if (items.push(1) > 3) throw refusal("full");
};

const adapter = (domain, more) =>
  adapt(domain, {
    protocol: unit(() => []),
    actions: { add },
    queries: { size: (items) => items.length },
    ...more,
  });

async function using(domain, on, fn) {
  const steps = suite(domain, on);
  await steps.setup();
  try {
    await fn(steps);
  } finally {
    await steps.teardown();
  }
}

test("a default runs in the adapter's own steps, nested under it", () =>
  using(jar, adapter(jar), async (steps) => {
    await steps.assert.isEmpty();
    await steps.act.addTwo();
    await steps.act.addTwo().refused("full");
    assert.deepEqual(
      steps.getTrace().map(({ name, depth = 0, status }) => `${depth} ${name} ${status}`),
      ["0 isEmpty", "1 holds", "2 size", "0 addTwo", "1 add", "1 add", "0 addTwo", "1 add", "1 add"]
        .map((line) => `${line} pass`),
    );
    await assert.rejects(steps.assert.holds(1), /returned false/);
  }));

test("an adapter's own handler comes first, inside other defaults too", () =>
  using(
    jar,
    adapter(jar, { assertions: { holds: () => assert.fail("own") } }),
    (steps) => assert.rejects(steps.assert.isEmpty(), /own/),
  ));

test("an inner step's crash is no refusal of the outer one", () =>
  using(
    jar,
    adapter(jar, { actions: { add: () => assert.fail("broken") } }),
    (steps) => assert.rejects(steps.act.addTwo().refused(), /it crashed/),
  ));

test("defaults survive extend, and let a parent's adapter serve new words", () => {
  const child = jar.extend("big jar", { assertions: { isFull: assertion() } })
    .withDefaults({ assertions: { isFull: ({ assert }) => assert.holds(2) } });
  return Promise.all([adapter(jar), adapter(child)].map((on) =>
    using(child, on, async (steps) => {
      await steps.act.addTwo();
      await steps.assert.isFull();
      await assert.rejects(steps.assert.isEmpty(), /returned false/);
    })
  ));
});

test("a default that ends up calling itself is an error that shows the way", async () => {
  const round = jar.withDefaults({ assertions: { holds: ({ assert }) => assert.isEmpty() } });
  const { message } = await errorOf(() =>
    using(round, adapter(round), (steps) => steps.assert.holds(1))
  );
  includes(message, `The default of "holds" calls itself: holds → isEmpty → holds.`);
});

test("a default that forgets an await fails", () => {
  const lax = jar.withDefaults({ assertions: { isEmpty: ({ assert }) => void assert.holds(5) } });
  return assert.rejects(
    using(lax, adapter(lax), (steps) => steps.assert.isEmpty()),
    /assert.holds\(\) was never awaited/,
  );
});

test("withDefaults leaves its domain as it was, and shares its adapters", () => {
  assert.throws(() => adapter(plain), /no handler for "addTwo"/);
  assert.throws(() => plain.withDefaults({ assertions: { hold() {} } }), /Did you mean "holds"/);
  assert.throws(() => plain.withDefaults({ assertions: { holds: 1 } }), /must be a function/);
  withRegistry(() => {
    registerAdapter(adapter(jar));
    registerAdapter(
      adapter(plain, {
        protocol: { ...unit(() => []), name: "whole" },
        actions: { add, addTwo() {} },
        assertions: { holds() {}, isEmpty() {} },
      }),
    );
    assert.deepEqual([findAdapters(jar).length, findAdapters(plain).length], [2, 2]);
  });
});
