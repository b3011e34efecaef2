import assert from "node:assert/strict";
import { action, adapt, assertion, defineDomain, implement, query, unit } from "../../mod.ts";
import { errorOf, includes, test } from "../support/harness.ts";

const cart = defineDomain({ name: "cart", actions: { add: action(), toString: action() } });

test("an extended domain has its parent's vocabulary, and leaves the parent alone", () => {
  const ui = cart.extend("cart-ui", { assertions: { spins: assertion() } });
  assert.equal(ui.parent, cart);
  assert.deepEqual(Object.values(ui.vocabulary).map(Object.keys), [["add", "toString"], [], [
    "spins",
  ]]);
  assert.deepEqual(cart.vocabulary.assertions, {});
  assert.throws(
    () => cart.extend("twin", { actions: { add: action() } }),
    /actions\.add is inherited from "cart"/,
  );
});

test("a mistake in a domain is named", () => {
  assert.throws(() => defineDomain({ actions: {} }), /"name" must be a string/);
  assert.throws(() => defineDomain({ name: "x", action: {} }), /Did you mean "actions"/);
  assert.throws(
    () => defineDomain({ name: "x", actions: { a: action } }),
    /actions\.a must be made by calling action\(\)/,
  );
  assert.throws(() => defineDomain({ name: "x", actions: { a: query() } }), /calling action\(\)/);
  assert.throws(() => action({ schema: {} }), /"schema" must be a zod schema/);
  assert.throws(() => assertion({ returns: {} }), /Unknown key "returns"/);
  assert.throws(() => action({ refusals: "full" }), /"refusals" must be an array of one or more/);
  assert.throws(() => cart.extend({ actions: {} }), /the new domain's name/);
});

test("an adapter is told every handler that it lacks or has too many", async () => {
  const error = await errorOf(() => adapt(cart, { protocol: unit(() => 0), actions: { ad() {} } }));
  includes(
    error.message,
    `no handler for "add"`,
    `no handler for "toString"`,
    `"ad" under actions, which the domain lacks. Did you mean "add"?`,
  );
  assert.throws(() => adapt(cart, { protocol: unit }), /the protocol, such as unit/);
  assert.throws(
    () => adapt(cart, { protocol: { name: "x", setup() {} } }),
    /"teardown" must be a function/,
  );
  assert.equal(implement, adapt);
});

test("unit() refuses a second argument, and says how to clean up", async () => {
  includes(
    (await errorOf(() => unit(() => 0, { teardown() {} }))).message,
    "...unit(factory), teardown",
  );
});

test("a protocol may have members of its own, but none that is nearly a hook", () => {
  const bare = defineDomain({ name: "bare" });
  const having = (members) => () => adapt(bare, { protocol: { ...unit(() => 0), ...members } });
  assert.throws(
    having({ tearDown() {} }),
    /ignore the protocol's "tearDown". Did you mean "teardown"/,
  );
  assert.throws(having({ onTestFial() {} }), /Did you mean "onTestFail"/);
  assert.throws(having({ telemetery: { getSpans() {} } }), /Did you mean "telemetry"/);
  assert.doesNotThrow(
    having({ teardowns: [], teardownDb() {}, _teardown() {}, removeAll() {}, onStepEnd() {} }),
  );
  const protocol = Object.create({ ...unit(() => 0), afterall() {} });
  assert.throws(() => adapt(bare, { protocol }), /Did you mean "afterAll"/);
});
