import assert from "node:assert/strict";
import { ADDS, config, counterProject, spec } from "../support/counter.ts";
import { excludes, HOST } from "../support/harness.ts";
import { plainSpec } from "../support/plain.ts";
import { projectTest, ROOT, SCRIPT } from "../support/project.ts";

const BROKEN = { env: { BROKEN: "1" } };

projectTest(
  "--last-failed runs what failed, and says so where nothing did",
  counterProject(
    `describe("sums (all)", () => { test("adds", async ({ when, then }) => { log("adds"); await when.add(1); await then.totalIs(1); }); });
    test("adds", () => log("other"));`,
    {
      "aver.config.ts": config(`adapter("unit"), adapter("http", {}, process.env.BROKEN ? 1 : 0)`),
      "tests/b.test.ts": plainSpec(
        `group("plain", { breaks() { if (process.env.BROKEN) throw new Error("no"); } }); test("fine", () => {});`,
      ),
      "tests/c.test.ts": spec(
        `if (process.env.UNLOADABLE) throw new Error("no"); test("c", () => log("c"));`,
      ),
    },
  ),
  async (p) => {
    (await p.aver(["run", "--last-failed"])).exits(2, "There is no record of a last run");
    (await p.aver(["run"], BROKEN)).fails();
    p.log();
    (await p.aver(["run", "--last-failed"])).passes(
      "Running the 2 tests",
      /http +1 passed\n +\(plain tests\) +[12] passed\n/,
    );
    assert.deepEqual(p.log(), ["adds"]);
    (await p.aver(["run", "--last-failed"])).passes("Nothing failed in the last run.");
    (await p.aver(["run"], { env: { UNLOADABLE: "1" } })).fails();
    p.log();
    (await p.aver(["run", "--last-failed"])).passes("Running all of");
    assert.ok(p.log().includes("c"));
  },
);

projectTest(
  "--repeat says how often each scenario failed, and --fail-on-flaky refuses a late pass",
  counterProject(
    `${ADDS}
    let runs = 0, tries = 0;
    test("sometimes", () => assert.notEqual(++runs % 4, 2));
    test("late", { retry: 1 }, () => assert.ok(tries++ > 0));`,
    { "aver.config.ts": config(`adapter("unit")`) },
  ),
  async (p) => {
    (await p.aver(["run", "--repeat", "8"])).fails(
      "Repeats\n  sometimes [unit] (tests/a.test.ts:4) failed 2 of 8 times\n  1 test never failed in 8 runs",
      "Passed only on a retry\n  late [unit]",
      /Rerun: .* --repeat 8/,
    );
    (await p.aver(["run", "--fail-on-flaky"])).fails(
      "late [unit] (tests/a.test.ts:5) passed only on a retry",
    );
    (await p.aver(["report"])).fails("--fail-on-flaky refuses");
  },
);

if (HOST === "deno") {
  projectTest("a mistake in the types of the config's adapters is a warning", {
    "aver.config.ts": `import "./adapter.ts";`,
    "adapter.ts": `export const n: number = "one";`,
    "a.test.ts": `Deno.test("plain", () => {});`,
  }, async (p) => {
    const run = (...flags) => p.exec([...SCRIPT, `${ROOT}cli.ts`, "run", ...flags]);
    (await run()).passes("do not type-check", "pass --no-check", "TS2322", "at adapter.ts:1:14");
    excludes((await run("--no-check")).passes().out, "TS2322");
  });
}
