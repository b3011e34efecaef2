import assert from "node:assert/strict";
import process from "node:process";
import { ADDS, config, counterProject, spec } from "../support/counter.ts";
import { excludes, HOST, until } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const BANNERS = { deno: "running 2 tests", bun: "bun test v", vitest: " RUN " };
const READS =
  `describe("group", () => test("reads", { tags: ["slow"] }, async ({ query, when }) => { await query.total(); await when.run(() => {}); }));`;
const TWO_FILES = counterProject(ADDS, { "tests/deep/../b.spec.ts": spec(READS) });

projectTest(
  "the summary has results, disagreements and coverage",
  counterProject(
    `
  ${ADDS}
  test("nothing", ({ then }) => then.totalIs(0));
  test.skip("off", () => {}); test.todo("later");
  plain("beside", () => {});
`,
    { "aver.config.ts": config(`adapter("unit"), adapter("http", {}, 1)`) },
  ),
  async (p) => {
    (await p.aver(["run"])).fails(`
Results by adapter
  unit           2 passed, 1 skipped, 1 to do
  http           1 passed, 1 failed, 1 skipped, 1 to do
  (plain tests)  1 passed

Adapters disagree
  adds (tests/a.test.ts:2)
    passes on unit; fails on http

Vocabulary coverage
  counter  50% (2 of 4), never called: run, total

Failed
  1 test failed.
`);
  },
);

projectTest("flags and variables select tests", TWO_FILES, async (p) => {
  const selected = async (args, options) =>
    (await p.aver(["run", ...args], options)).passes().tests("pass");
  assert.deepEqual(await selected(["--adapter", "http"], { env: { AVER_ADAPTER: "unit" } }), [
    "adds [http]",
    "group > reads [http]",
  ]);
  assert.deepEqual(
    await selected(["--tag=slow", "--domain", "counter"], { env: { AVER_ADAPTER: "unit" } }),
    ["group > reads [unit]"],
  );
  assert.deepEqual(await selected(["--filter", "group > reads [h"]), ["group > reads [http]"]);
  assert.deepEqual(await selected(["--filter", "/^a.*t\\]$/"]), ["adds [unit]"]);
  assert.deepEqual(await selected(["a.test.ts"], { cwd: "tests" }), ["adds [http]", "adds [unit]"]);
});

projectTest(
  "a run in which no test ran fails, unless it is an empty shard",
  counterProject(ADDS),
  async (p) => {
    (await p.aver(["run", "--filter", "absent"])).fails("No test ran");
    (await p.aver(["run", "--shard", "2/2"])).passes("This shard has no test.");
    (await p.write({ "tests/a.test.ts": spec(`${ADDS}\ntest("empty", () => {});`) }).aver(["run"]))
      .passes(
        "Passed without calling a step\n  empty (tests/a.test.ts:3)\n\n",
      );
    (await p.write({ "tests/a.test.ts": spec(`test.skip("off", () => {});`) }).aver(["run"])).fails(
      "No test ran",
    );
    (await p.write({ "tests/a.test.ts": spec(`plain("alone", () => {});`) }).aver(["run"])).passes(
      "(plain tests)  1 passed",
    );
    (await p.aver(["run", "--adapter", "unit"])).fails("No scenario ran");
  },
);

projectTest("coverage counts across the files of a whole run, and of no other", {
  ...TWO_FILES,
  "aver.config.ts": config(undefined, "coverage: { minPercentage: 100 }"),
}, async (p) => {
  (await p.aver(["run", "--parallel"])).passes("counter  100% (4 of 4)");
  (await p.aver(["run", "tests/a.test.ts"])).passes("not enforced in a filtered run");
  (await p.aver(["run", "--shard", "1/2"])).passes("not enforced in one shard");
  p.write({ "tests/b.spec.ts": spec(ADDS) });
  (await p.aver(["run", "tests"])).fails(
    `coverage of "counter" is 50%, below the minimum of 100%. Never called: "run", "total".`,
  );
  p.write({
    "tests/a.test.ts": spec(`plain("alone", () => {});`),
    "tests/b.spec.ts": spec(`plain("too", () => {});`),
  });
  (await p.aver(["run"])).fails(`coverage of "counter" is 0%`);
});

projectTest(
  "imports may name .js or no extension, on either host",
  counterProject(ADDS, {
    "aver.config.ts": config().replace("./counter.ts", "./counter.js"),
    "tests/a.test.ts": spec(ADDS).replace("../counter.ts", "../counter"),
  }),
  async (p) => {
    (await p.aver(["run"])).passes(
      BANNERS[HOST],
      "http  1 passed",
    );
    const other = HOST === "bun" ? ["deno", "--", "--no-check"] : ["bun"];
    (await p.aver(["run", "--runner", ...other])).passes(
      BANNERS[other[0]],
    );
  },
);

projectTest(
  "the host's arguments and exit status pass through",
  counterProject(`${ADDS} plain("exits", () => {});`),
  async (p) => {
    const flags = {
      deno: ["--junit-path", "own.xml"],
      bun: ["--reporter=junit", "--reporter-outfile=own.xml"],
      vitest: ["--reporter=junit", "--outputFile=own.xml"],
    }[HOST];
    (await p.aver(["run", "--", ...flags])).passes("(plain tests)  1 passed");
    assert.match(p.read("own.xml"), /adds \[unit\]/);
    p.write({
      "tests/a.test.ts": spec(`${ADDS} test("dies", () => process.kill(process.pid, "SIGKILL"));`),
    });
    (await p.aver(["run"])).exits(
      137,
      "unit  1 passed, 1 unfinished",
      "The run is incomplete: it was ended by SIGKILL",
    );
  },
);

projectTest(
  "a process that exits with 0 half way is no pass",
  counterProject(`${ADDS} test("quits", () => process.exit(0));`),
  async (p) => {
    (await p.aver(["run"])).fails("Failed");
    p.write({
      "tests/a.test.ts": spec(ADDS),
      "tests/b.test.ts": spec(`plain("quits", () => process.exit(0));`),
    });
    (await p.aver(["run"])).fails("Failed");
  },
);

projectTest("a name that selects nothing fails the run", TWO_FILES, async (p) => {
  (await p.aver(["run", "--adapter", "htpp"])).exits(2, `Did you mean "http"?`);
});

const SETUP =
  `globalSetup() { log("up"); process.env.ADDRESS = "here"; return async () => { await sleep(20); log("down"); }; }`;
const SEES = `test("sees", () => assert.equal(process.env.ADDRESS, "here"));`;

projectTest(
  "globalSetup runs once for all workers, and is torn down after a failure",
  counterProject(SEES, {
    "aver.config.ts": config(undefined, SETUP),
    "tests/b.spec.ts": spec(`${SEES} test("fails", () => assert.fail());`),
  }),
  async (p) => {
    (await p.aver(["run", "--parallel"])).fails("unit  2 passed, 1 failed");
    assert.deepEqual(p.log(), ["up", "down"]);
    p.write({
      "base.ts": config(undefined, SETUP),
      "aver.config.ts": `export { default } from "./base.ts";`,
    });
    (await p.aver(["run", "tests/a.test.ts"])).passes("unit  1 passed");
    assert.deepEqual(p.log(), ["up", "down"]);
  },
);

projectTest(
  "a failure in globalSetup or its teardown fails the run",
  counterProject(`test("x", () => log("ran"));`),
  async (p) => {
    p.write({
      "aver.config.ts": config(undefined, `globalSetup() { throw new Error("no database"); }`),
    });
    (await p.aver(["run"])).fails("no database", "globalSetup failed");
    assert.deepEqual(p.log(), []);
    p.write({
      "aver.config.ts": config(
        undefined,
        `globalSetup: () => () => { throw new Error("still up"); }`,
      ),
    });
    (await p.aver(["run"])).fails("still up", "The teardown of globalSetup failed");
  },
);

projectTest(
  "globalSetup is torn down after Ctrl-C, and after a kill",
  counterProject(`test("waits", () => { console.log("waiting"); return sleep(20_000); });`, {
    "aver.config.ts": config(undefined, SETUP),
  }),
  async (p) => {
    const interrupt = async (send) => {
      const running = p.aver(["run"], { detached: true });
      await until(() => running.output().includes("waiting"));
      await send(running.child.pid);
      const result = await running;
      assert.deepEqual(p.log(), ["up", "down"]);
      return result;
    };
    (await interrupt((pid) => process.kill(-pid, "SIGINT"))).exits(130, "ended by SIGINT");
    (await interrupt((pid) => process.kill(pid, "SIGTERM"))).exits(143);
    await interrupt(async (pid) => {
      process.kill(pid, "SIGKILL");
      await until(() => p.read("log").includes("down"));
      process.kill(-pid, "SIGKILL");
    });
  },
);

projectTest(
  "watch runs again after a change, and sums up each run",
  counterProject(`test("x", () => log("first"));`),
  async (p) => {
    const running = p.aver(["run", "--watch", "--adapter", "unit"]);
    try {
      await until(() => /unit +1 passed[^]*\nPassed/.test(running.output()));
      await until(async () => {
        p.write({ "tests/a.test.ts": spec(`test("x", () => { log("second"); assert.fail(); });`) });
        await new Promise((resolve) => setTimeout(resolve, 1000));
        return p.read("log").includes("second");
      });
      await until(() => /\nPassed[^]*unit +1 failed\n/.test(running.output()));
    } finally {
      process.kill(running.child.pid, "SIGINT");
    }
    excludes((await running).exits(130).out, "[http]");
  },
);

projectTest(
  "a scenario that only the host fails is named in the summary",
  counterProject(`
  host.afterEach(() => { throw new Error("untidy"); }); ${ADDS}
`),
  async (p) => {
    (await p.aver(["run", "--adapter", "unit"])).fails(
      /Failed\n[^]*The host failed adds \[unit\][^]*untidy/,
    );
  },
);
