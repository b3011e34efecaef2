import assert from "node:assert/strict";
import { ADDS, config, counterProject, spec } from "../support/counter.ts";
import { HOST } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

// Vitest gets the config through its own "setupFiles".
if (HOST !== "vitest") {
  projectTest(
    "a bare runner finds the config from a subfolder, unless told not to",
    counterProject(ADDS),
    async (p) => {
      assert.deepEqual((await p.bare([], { cwd: "tests" })).passes().tests("pass"), [
        "adds [http]",
        "adds [unit]",
      ]);
      (await p.bare([], { env: { AVER_AUTOLOAD_CONFIG: "false" } })).fails(
        "No adapter is registered",
      );
    },
  );
}

if (HOST !== "vitest") {
  projectTest(
    "a config with a top-level await is told to be preloaded",
    counterProject(ADDS, {
      "aver.config.ts": `${config()}\nawait sleep(1);`,
    }),
    async (p) => {
      (await p.bare()).fails("has to be preloaded");
      (await p.bare(["--preload", "./aver.config.ts"])).passes("adds [http]");
      (await p.aver(["run"])).passes("adds [http]");
    },
  );
}

projectTest(
  "adapters may be registered after suite(), or in a hook",
  counterProject(`
  const alone = (name) => {
    const domain = aver.defineDomain({ name, actions: { go: aver.action() } });
    const make = (word) => aver.adapt(domain, { protocol: aver.unit(() => 0), actions: { go: () => log(word) } });
    return { make, test: aver.suite(domain).test };
  };
  const [early, late] = [alone("early"), alone("late")];
  aver.registerAdapter(early.make("replaced"));
  early.test("early", ({ when }) => when.go());
  late.test("late", ({ when }) => when.go());
  host.beforeEach(() => {
    aver.resetRegistry();
    aver.registerAdapter(early.make("replacement"));
    aver.registerAdapter(late.make("late"));
  });
`),
  async (p) => {
    assert.deepEqual((await p.bare()).passes().tests("pass"), [
      "early [unit]",
      "late [unresolved]",
    ]);
    assert.deepEqual(p.log(), ["replacement", "late"]);
  },
);

projectTest(
  "a bare runner counts coverage for each file, and says so",
  counterProject(ADDS, {
    "aver.config.ts": config(undefined, "coverage: { minPercentage: 75 }"),
  }),
  async (p) => {
    (await p.bare()).fails(
      `This file covers 50% of the vocabulary of "counter", below the minimum of 75%. Never called: "run", "total".`,
      "counts coverage for each file",
    );
    (await p.write({
      "tests/a.test.ts": spec(`${ADDS} test("reads", ({ query }) => query.total());`),
    }).bare()).passes();
    (await p.bare([HOST === "deno" ? "--filter=adds" : "-t=adds"])).passes();
  },
);

const SHARED = `adapter("unit", { beforeAll: () => log("start"), afterAll: () => log("stop") })`;

projectTest(
  "a shared resource starts once for a file, on need, and stops",
  counterProject(
    `
  describe("group", () => { test("one", () => log("one")); });
  test("two", () => log("two"));
  const base = aver.getAdapters()[0];
  const wrapped = { ...base, protocol: aver.withFixture(base.protocol, {}) };
  aver.suite(counter, wrapped).test("three", () => log("three"));
`,
    {
      "aver.config.ts": config(
        SHARED,
        `globalSetup() { log("global"); return () => log("global down"); }`,
      ),
      "tests/b.test.ts": spec(`test.skip("none", () => {});`),
    },
  ),
  async (p) => {
    (await p.bare()).passes();
    assert.deepEqual(p.log(), ["global", "start", "one", "two", "three", "stop", "global down"]);
  },
);

projectTest(
  "a suite from a shared module serves every file",
  counterProject("", {
    "aver.config.ts": config(SHARED),
    "suite.ts":
      `import { suite } from "@aver/aver"; import { counter } from "./counter.ts"; export const { test } = suite(counter);`,
    ...Object.fromEntries(["a", "b"].map((name) => [
      `tests/${name}.test.ts`,
      `import { test } from "../suite.ts"; import { log } from "../counter.ts"; test("x", () => log("test"));`,
    ])),
  }),
  async (p) => {
    (await p.bare()).passes();
    assert.deepEqual(p.log(), ["start", "test", "stop", "start", "test", "stop"]);
  },
);

projectTest(
  "a shared resource that fails to start or to stop fails the run",
  counterProject(ADDS + ADDS, {
    "aver.config.ts": config(
      `adapter("unit", { beforeAll() { log("start"); throw new Error("no port"); } })`,
    ),
  }),
  async (p) => {
    assert.equal((await p.bare()).fails("no port").tests("fail").length, 2);
    assert.deepEqual(p.log(), ["start"]);
    p.write({
      "aver.config.ts": config(`adapter("unit", { afterAll() { throw new Error("stuck"); } })`),
    });
    (await p.bare()).fails("stuck");
    (await p.aver(["run"])).fails("tests/a.test.ts: stuck");
  },
);

projectTest(
  "hooks and the test context tell which scenario is running",
  counterProject(`
  const seen = (hook) => (_ctx, { trace, error, ...meta }) => log(JSON.stringify([hook, meta, trace?.length]));
  const hooks = { onTestStart: seen("start"), onTestEnd: seen("end"), extensions: { own: 7 } };
  const s = aver.suite(counter, adapter("wire", hooks));
  s.describe("group", () => s.test("x", ({ when }) => when.run(async () => {
    await sleep(1);
    const { testName, protocolName, extensions, trace } = aver.getTestContext();
    log(JSON.stringify([testName, protocolName, extensions, trace.length]));
  })));
  plain("outside", () => log(String(aver.getTestContext())));
`),
  async (p) => {
    (await p.bare()).passes();
    const meta = {
      testName: "group > x",
      domainName: "counter",
      adapterName: "counter",
      protocolName: "wire",
    };
    assert.deepEqual(p.log(), [
      JSON.stringify(["start", meta, null]),
      JSON.stringify(["group > x", "wire", { own: 7 }, 1]),
      JSON.stringify(["end", { ...meta, status: "pass" }, 1]),
      "undefined",
    ]);
  },
);

if (HOST === "deno") {
  projectTest("Deno is told which permissions to give", counterProject(ADDS), async (p) => {
    const withFlags = (...flags) => p.exec(["deno", "test", "--no-check", ...flags]);
    for (const flags of [[], ["--allow-read"], ["--allow-env"]]) {
      (await withFlags(...flags)).fails("--allow-read --allow-env");
    }
    (await withFlags("--allow-read=.", "--allow-env")).passes("adds [http]");
    p.write({ "tests/a.test.ts": spec(`aver.suite(counter, adapter("unit")).${ADDS}`) });
    (await withFlags("--sanitize-ops", "--sanitize-resources")).passes("adds [unit]");
  });

  projectTest(
    "Deno attributes a test to the user's line",
    counterProject(`\n\n${ADDS}`),
    async (p) => {
      (await p.bare(["--reporter=junit"])).passes(
        /name="adds \[unit\]" classname="\.\/tests\/a\.test\.ts"[^>]* line="2"/,
      );
    },
  );
} else {
  projectTest(
    "scenarios inside the runner's own groups share one resource",
    counterProject(
      `
    host.describe("a", () => { test("x", () => log("a")); });
    host.describe("b", () => { test("x", () => log("b")); test("y", () => log("c")); });
  `,
      { "aver.config.ts": config(SHARED) },
    ),
    async (p) => {
      (await p.aver(["run"])).passes("unit  3 passed");
      assert.deepEqual(p.log(), ["start", "a", "stop", "start", "b", "c", "stop"]);
    },
  );
}
