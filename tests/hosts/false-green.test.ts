import assert from "node:assert/strict";
import { ADDS, config, counterProject, spec } from "../support/counter.ts";
import { includes } from "../support/harness.ts";
import { projectTest, SCRIPT } from "../support/project.ts";

const ONE = { "aver.config.ts": config(`adapter("unit")`) };

projectTest(
  "a step that was never awaited fails, however it settles",
  counterProject(
    `
  test("passing", ({ when }) => { when.add(1); });
  test("failing", async ({ then }) => { then.totalIs(5); await sleep(20); });
  test("slow", ({ when }) => { when.run(() => sleep(400)); });
  test("endless", ({ when }) => { when.run(() => new Promise(() => {})); });
  test("first of two", async ({ when, then }) => { when.add(1); await then.totalIs(1); });
  test("forEach", ({ when }) => { [1, 2].forEach(async (n) => { await when.add(n); }); });
  test("swallowed", ({ then }) => { then.totalIs(5).catch(() => {}); });
  test("query", ({ query }) => { assert.ok(query.total()); });
  test("eventually", () => { aver.eventually(() => {}); });
  test("false", async ({ query }) => await query.total() === 5);
  test("generator", async function* () {});
  test("not called", async ({ then }) => { await then.totalIs; });
`,
    ONE,
  ),
  async (p) => {
    const run = (await p.bare()).fails(
      `when.add() was never awaited. Put "await" before it.`,
      /then\.totalIs\(\) was never awaited.*\nIt failed with: Expected values/,
      "eventually() was never awaited",
      "then.totalIs was awaited but not called",
    );
    assert.deepEqual(run.tests("pass"), []);
    assert.equal(run.tests("fail").length, 12);
  },
);

projectTest(
  "every honest way of awaiting a step passes",
  counterProject(
    `
  test("all", async ({ when, then }) => { await Promise.all([when.add(1), when.add(2)]); await then.totalIs(3); });
  test("returned", ({ when }) => when.add(1));
  test("chained", ({ when, then }) => when.add(1).then(() => then.totalIs(1)));
  test("kept", async ({ when }) => { const first = when.add(1); await sleep(5); await first; });
  test("caught", async ({ then }) => { try { await then.totalIs(9); } catch { /* expected */ } });
  test("rejects", ({ then }) => assert.rejects(then.totalIs(9)));
  test("host's expect", async ({ then, query }) => {
    await host.expect?.(then.totalIs(9)).rejects.toThrow();
    await host.expect?.(query.total()).resolves.toBe(0);
  });
  test("polled", ({ then }) => aver.eventually(() => then.totalIs(0)));
`,
    ONE,
  ),
  async (p) => {
    assert.equal((await p.bare()).passes().tests("pass").length, 8);
  },
);

projectTest(
  "a step that is called after its scenario fails the file",
  counterProject(
    `
  test("early", ({ when }) => { setTimeout(() => when.add(1), 5); });
  test("next", () => sleep(100));
`,
    ONE,
  ),
  async (p) => {
    (await p.bare()).fails("when.add() ran after its scenario had ended");
    (await p.aver(["run"])).fails("tests/a.test.ts: when.add() ran after its scenario had ended");
  },
);

projectTest(
  "a step that cannot be served fails even where the body catches the error",
  counterProject(
    `
  test("typo", ({ when }) => assert.rejects(when.addd(1)));
  const more = counter.extend("more", { actions: { reset: aver.action() } });
  aver.suite(more).test("inherited", ({ when }) => when.add(1));
  aver.suite(more).test("extended", ({ when }) => assert.rejects(when.reset()));
`,
    ONE,
  ),
  async (p) => {
    const run = (await p.bare()).fails(
      `Unknown action "addd". Did you mean "add"?`,
      `Cannot run "reset": adapter "unit" of domain "counter" has no handler for it.`,
    );
    assert.deepEqual(run.tests("pass"), ["inherited [unit]"]);
  },
);

projectTest("a mistyped variable lists the valid names", counterProject(ADDS), async (p) => {
  (await p.bare([], { env: { AVER_ADAPTER: "htpp" } })).fails(
    `AVER_ADAPTER: Unknown adapter "htpp". Did you mean "http"? Valid names: "http", "unit".`,
  );
  (await p.bare([], { env: { AVER_DOMAIN: "typo" } })).fails(
    `Unknown domain "typo". Valid names: "counter".`,
  );
  assert.deepEqual((await p.bare([], { env: { AVER_ADAPTER: "http" } })).passes().tests("pass"), [
    "adds [http]",
  ]);
});

projectTest(
  "a domain that lacks the chosen adapter is skipped",
  counterProject(`
  ${ADDS}
  aver.suite(counter, adapter("unit")).test("direct", () => log("ran"));
`),
  async (p) => {
    const run = (await p.bare([], { env: { AVER_ADAPTER: "http" } })).passes();
    assert.deepEqual(run.tests("skip"), ["direct [http]"]);
    assert.deepEqual(p.log(), []);
  },
);

projectTest(
  "a bad config fails every file, and says why",
  counterProject(ADDS, { "tests/b.test.ts": spec(ADDS) }),
  async (p) => {
    const cases = [
      [`throw new Error("no database");`, "no database"],
      [config(undefined, "coverag: {}"), `Unknown key "coverag". Did you mean "coverage"?`],
      [config(undefined, "coverage: { min: 1 }"), `Unknown key "min"`],
      [config(`adapter("unit"), adapter("unit")`), `two adapters with the protocol name "unit"`],
      [config(""), `No adapter is registered for domain "counter"`],
    ];
    for (const [source, ...messages] of cases) {
      const run = (await p.write({ "aver.config.ts": source }).bare()).fails(...messages);
      assert.deepEqual(run.tests("pass"), []);
    }
  },
);

projectTest(
  "every hook's error fails the test, and every teardown still runs",
  counterProject(`
  const boom = (what) => () => { throw new Error(what + " broke"); };
  const on = (name, hooks, body = () => {}) =>
    aver.suite(counter, adapter(name, { teardown: () => log(name), ...hooks })).test("x", body);
  on("start", { onTestStart: boom("start") }, () => log("body"));
  on("end", { onTestEnd: boom("end") });
  on("fail", { onTestFail: boom("evidence") }, boom("first body"));
  on("setup", { setup: boom("setup") });
  on("down", { teardown: boom("lone teardown") });
  on("both", { teardown: boom("teardown") }, boom("second body"));
`),
  async (p) => {
    const run = (await p.bare()).fails(
      "start broke",
      "end broke",
      "setup broke",
      "lone teardown broke",
    );
    includes(
      run.out,
      /first body broke[^]*Also, in onTestFail\(\):\s+evidence broke/,
      /second body broke[^]*Also, in teardown\(\):\s+teardown broke/,
    );
    assert.equal(run.tests("fail").length, 6);
    assert.deepEqual(p.log(), ["start", "end", "fail"]);
  },
);

projectTest(
  "teardownFailureMode warn lets only a teardown's error pass",
  counterProject(ADDS, {
    "aver.config.ts": config(
      `adapter("unit", { teardown() { throw new Error("untidy"); } })`,
      `teardownFailureMode: "warn"`,
    ),
  }),
  async (p) => {
    (await p.bare()).passes("Warning: the teardown of adds [unit] failed: untidy");
    (await p.write({ "tests/a.test.ts": spec(ADDS.replace("add(1)", "add(2)")) }).bare()).fails();
  },
);

projectTest(
  "a time-out names what hung, and tears down",
  counterProject(`
  const never = () => new Promise(() => {});
  const on = (name, hooks) => aver.suite(counter, adapter(name, { teardown: () => log(name), ...hooks })).test;
  on("step")("x", { timeout: 50 }, async ({ when }) => { await when.add(1); await when.run(never); });
  on("body")("x", { timeout: 50 }, async ({ when }) => { await when.add(1); await never(); });
  on("busy")("x", { timeout: 10 }, () => { for (const end = Date.now() + 40; Date.now() < end;); });
  on("late setup", { setup: () => sleep(100) })("x", { timeout: 20 }, () => log("body ran"));
  on("last")("x", () => sleep(300));
`),
  async (p) => {
    const run = (await p.bare()).fails(
      "Timed out after 50 ms in when.run()",
      "in the scenario's body, after when.add()",
      "Timed out after 10 ms",
      "in the protocol's setup()",
    );
    assert.deepEqual(run.tests("pass"), ["x [last]"]);
    assert.deepEqual(p.log(), ["step", "body", "busy", "late setup", "last"]);
  },
);

projectTest("a spec file run as a script says that no runner is running", {
  "a.mjs": `import { adapt, defineDomain, suite, unit } from "@aver/aver";
    const domain = defineDomain({ name: "empty" });
    suite(domain, adapt(domain, { protocol: unit(() => 0) })).test("never runs", () => {});`,
}, async (p) => {
  (await p.exec([...SCRIPT, "a.mjs"])).fails("no test runner is running");
});

projectTest(
  "a file with none of the chosen domain's scenarios is no failure",
  counterProject(ADDS, {
    "aver.config.ts": config().replace(
      "export default",
      `import { registerDomain } from "@aver/aver/internals"; import { more } from "./more.ts"; registerDomain(more); export default`,
    ),
    "more.ts":
      `import { counter } from "./counter.ts"; export const more = counter.extend("more", {});`,
    "tests/b.test.ts": spec(
      `import { more } from "../more.ts"; aver.suite(more).test("chosen", () => {});`,
    ),
  }),
  async (p) => {
    const run = (await p.bare([], { env: { AVER_DOMAIN: "more" } })).passes();
    assert.deepEqual(run.tests("pass"), ["chosen [http]", "chosen [unit]"]);
  },
);
