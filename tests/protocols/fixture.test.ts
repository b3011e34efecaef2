import assert from "node:assert/strict";
import { unit, withFixture } from "../../mod.ts";
import { errorOf, includes, test } from "../support/harness.ts";

/** A wrapped protocol that logs its calls, of which those in `failing` throw. */
function wrapped(...failing) {
  const calls = [];
  const hook = (name) => (ctx) => {
    calls.push(ctx ? `${name}(${ctx})` : name);
    if (failing.includes(name)) throw new Error(`${name} broke`);
    return "ctx";
  };
  const protocol = withFixture(
    { name: "p", setup: hook("setup"), teardown: hook("teardown") },
    { before: hook("before"), afterSetup: hook("afterSetup"), after: hook("after") },
  );
  return { calls, cycle: async () => await protocol.teardown(await protocol.setup()) };
}

const ALL = ["before", "setup", "afterSetup(ctx)", "teardown(ctx)", "after"];

test("a fixture runs around setup and teardown", async () => {
  const { calls, cycle } = wrapped();
  await cycle();
  assert.deepEqual(calls, ALL);
});

test("whatever started is cleaned up, and the first error stays first", async () => {
  const late = wrapped("afterSetup", "teardown", "after");
  includes(
    (await errorOf(late.cycle)).message,
    /^afterSetup broke[^]*teardown broke[^]*after broke/,
  );
  assert.deepEqual(late.calls, ALL);
  const early = wrapped("setup");
  await assert.rejects(early.cycle, /setup broke/);
  assert.deepEqual(early.calls, ["before", "setup", "after"]);
});

test("a fixture keeps a class's hooks, extensions and collector", async () => {
  class Wire {
    name = "wire";
    #secret = "kept";
    telemetry = { getSpans: () => [], reset() {} };
    setup() {}
    teardown() {}
    onTestFail() {
      return this.#secret;
    }
    get extensions() {
      return { secret: this.#secret };
    }
  }
  const inner = new Wire();
  const outer = withFixture(inner, {});
  assert.deepEqual([outer.name, await outer.onTestFail(), outer.extensions.secret], [
    "wire",
    "kept",
    "kept",
  ]);
  assert.equal(outer.telemetry, inner.telemetry);
});

test("a fixture keeps the protocol's own members, and reads its getters each time", () => {
  let calls = 0;
  const inner = {
    ...unit(() => 1, "named"),
    get calls() {
      return ++calls;
    },
    twice() {
      return this.calls * 2;
    },
  };
  const outer = withFixture(withFixture(inner, {}), {});
  assert.deepEqual([outer.name, outer.calls, outer.calls, outer.twice()], ["named", 1, 2, 6]);
});
