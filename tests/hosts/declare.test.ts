import assert from "node:assert/strict";
import { nameRow } from "../../src/suite/declare/each.ts";
import { ADDS, config, counterProject, spec } from "../support/counter.ts";
import { excludes, HOST, test } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const ONE = { "aver.config.ts": config(`adapter("unit")`) };

projectTest(
  "a scenario becomes one test for each adapter, on a new context",
  counterProject(ADDS + ADDS.replace("adds", "again")),
  async (p) => {
    assert.deepEqual((await p.bare()).passes().tests("pass"), [
      "adds [http]",
      "adds [unit]",
      "again [http]",
      "again [unit]",
    ]);
  },
);

projectTest(
  "skip, todo, skipIf, each and nested groups behave alike on every host",
  counterProject(
    `
  const never = () => { throw new Error("ran"); };
  test.skip("skipped", never);
  test.todo("later");
  test.todo("later with a body", never);
  test.skipIf(1)("skipped if",
 never);
  test.skipIf(0)("not skipped", () => {});
  test.runIf(0)("not run", never);
  test.runIf(1).for([7])("run for %s", (_steps, n) => assert.equal(n, 7));
  test.concurrent("at once", async ({ when }) => { await when.add(2); assert.equal(aver.getTestContext().protocolContext.total, 2); });
  assert.throws(() => test.extend({}), /withFixture/);
  test.each([{ n: 1 }, { n: 2 }])("adds $n", async ({ when, then }, { n }) => { await when.add(n); await then.totalIs(n); log(n); });
  test.skip.each([1])("row %s", never);
  describe("outer", () => { describe("inner", () => { rest.it("deep", () => {}); }); test("shallow", () => {}); });
  describe.skip("off", () => { test("inside", never); });
  test("twice", () => {}); test("twice", () => {});
  test("two\\nlines", () => {});
`,
    ONE,
  ),
  async (p) => {
    const run = (await p.bare()).passes();
    const named = (...names) => names.map((name) => `${name} [unit]`).sort();
    assert.deepEqual(
      run.tests("pass"),
      named(
        "not skipped",
        "run for 7",
        "at once",
        "adds 1",
        "adds 2",
        "outer > inner > deep",
        "outer > shallow",
        "twice",
        "twice (2)",
        "two\\nlines",
      ),
    );
    assert.deepEqual(
      run.tests("skip"),
      named(
        "skipped",
        "later",
        "later with a body",
        "skipped if",
        "not run",
        "row 1",
        "off > inside",
      ),
    );
    assert.deepEqual(p.log(), ["1", "2"]);
  },
);

projectTest(
  "only narrows its file, and CI refuses it",
  counterProject(
    `test.only("chosen", () => log("chosen")); test("other", () => log("other"));`,
    ONE,
  ),
  async (p) => {
    (await p.bare([], { env: HOST === "vitest" ? {} : { CI: "false" } })).passes();
    assert.deepEqual(p.log(), ["chosen"]);
    (await p.bare([], { env: { CI: "true" } })).fails(
      `"chosen" is marked ".only", which CI refuses`,
    );
  },
);

projectTest(
  "the adapters option chooses protocols, and a typo in it fails",
  counterProject(`test("web only", { adapters: ["http"] }, () => {});`),
  async (p) => {
    assert.deepEqual((await p.bare()).passes().tests("pass"), ["web only [http]"]);
    p.write({ "tests/a.test.ts": spec(`test("web only", { adapters: ["htpp"] }, () => {});`) });
    (await p.bare()).fails(`Unknown adapter "htpp". Did you mean "http"?`, "a.test.ts:2");
  },
);

projectTest(
  "a retry starts again on a new context",
  counterProject(
    `
  let runs = 0;
  test("flaky", { retry: 2 }, async ({ when, then }) => { await when.add(1); await then.totalIs(1); assert.equal(++runs, 3); });
  test("broken", { retry: 1 }, () => { log("attempt"); throw new Error("no"); });
`,
    ONE,
  ),
  async (p) => {
    const run = (await p.aver(["run"])).fails(
      "on each of 2 attempts",
      /Passed only on a retry\n {2}flaky \[unit\]/,
    );
    assert.deepEqual(run.tests("fail"), ["broken [unit]"]);
    assert.deepEqual(p.log(), ["attempt", "attempt"]);
  },
);

projectTest(
  "a scenario may outlast the host's own time-out",
  counterProject(`test("slow", () => sleep(300));`, ONE),
  async (p) => {
    (await p.bare({ deno: [], bun: ["--timeout=50"], vitest: ["--testTimeout=50"] }[HOST])).passes(
      "slow [unit]",
    );
  },
);

projectTest(
  "a bad declaration names its mistake",
  counterProject(`
  const say = (fn) => { try { fn(); } catch (error) { log(error.message); } };
  say(() => test("a", { timout: 1 }, () => {}));
  say(() => test("a", { retry: -1 }, () => {}));
  say(() => test("a"));
  say(() => test("a", () => {}, 100));
  say(() => test.each([]));
  say(() => test.skipIf(() => false));
  describe("late", async () => {});
`),
  async (p) => {
    (await p.bare()).fails(`describe("late"): the body must not be async`);
    const expected = [
      /Unknown key "timout". Did you mean "timeout"/,
      /"retry" must be a whole number.* -1/,
      /the body must be a function/,
      /options go before the body/,
      /rows must be an array that is not empty/,
      /would always skip/,
    ];
    const lines = p.log();
    assert.equal(lines.length, expected.length);
    expected.forEach((pattern, index) => assert.match(lines[index], pattern));
  },
);

projectTest(
  "several domains share one scenario and one trace",
  counterProject(`
  const other = aver.defineDomain({ name: "bell", actions: { ring: aver.action() } });
  const hooks = (name) => ({ setup: () => (log("up " + name), { total: 0 }), teardown: () => log("down " + name) });
  const bell = aver.adapt(other, { protocol: { name: "wire", ...hooks("bell") }, actions: { ring() {} } });
  aver.suite({ sums: [counter, adapter("unit", hooks("sums"))], door: [other, bell] }).test("both", async ({ sums, door, trace }) => {
    await sums.given.add(2);
    await door.when.ring();
    log(trace().map((step) => step.domainName + "." + step.name));
    await sums.then.totalIs(3);
  });
`),
  async (p) => {
    (await p.bare()).fails("both [unit+wire]", "✓ When  bell.ring()", "✗ Then  counter.totalIs(3)");
    assert.deepEqual(p.log(), [
      "up sums",
      "up bell",
      "counter.add,bell.ring",
      "down bell",
      "down sums",
    ]);
    const filtered = await p.bare([], { env: { AVER_ADAPTER: "unit" } });
    assert.deepEqual(filtered.tests("skip"), ["both [unit+wire]"]);
    excludes(filtered.out, "totalIs");
  },
);

test("a row's name takes fields, items and the index", () => {
  assert.equal(nameRow("$a.b and $c cost $5", { a: { b: "x" }, c: [1n] }, 0), "x and [1n] cost $5");
  assert.equal(nameRow("%# %s+%d=$2 100%%", [1, 2, 3], 7), "7 1+2=3 100%");
  assert.equal(nameRow("$a", { a: "$& %s" }, 0), "$& %s");
});
