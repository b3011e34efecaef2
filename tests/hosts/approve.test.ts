import assert from "node:assert/strict";
import { config, counterProject, spec } from "../support/counter.ts";
import { HOST } from "../support/harness.ts";
import { plainSpec } from "../support/plain.ts";
import { projectTest, SCRIPT } from "../support/project.ts";

const HOME = "tests/__approvals__";
const APPROVE = { env: { AVER_APPROVE: "1" } };
const OTHER = HOST === "bun" ? ["deno", "test", "-A", "--no-check"] : ["bun", "test"];

projectTest("a plain test goes through missing, approved and changed", {
  "tests/a.test.ts": plainSpec(
    `test("The invoice", async () => { await characterize({ total: Number(process.env.TOTAL ?? 5), at: new Date(0) }); });`,
  ),
}, async (p) => {
  const [approved, diff, received] = ["approved.json", "diff.json.txt", "received.json"].map((
    end,
  ) => `the-invoice/approval.${end}`);
  (await p.bare([], { env: { AVER_APPROVE: "0" } })).fails(
    `Baseline missing: ${HOME}/${approved}`,
    "aver approve tests/a.test.ts",
    "a.test.ts:7",
  );
  assert.deepEqual(p.list(HOME), [received]);

  (await p.aver(["approve"])).passes(`Baselines created\n  ${HOME}/${approved}`);
  assert.deepEqual(p.list(HOME), [approved]);
  (await p.exec(OTHER)).passes();

  const changed = { env: { TOTAL: "6" } };
  (await p.bare([], changed)).fails(`-   "total": 5\n+   "total": 6`, "aver review");
  assert.deepEqual(p.list(HOME), [approved, diff, received]);
  (await p.bare()).passes();
  assert.deepEqual(p.list(HOME), [approved]);

  (await p.aver(["approve"], changed)).passes(`Baselines changed\n  ${HOME}/${approved}`);
});

projectTest("approvals get their own files, the same ones on both runtimes", {
  "tests/a.test.ts": plainSpec(`
    const names = ["total > 10", "total < 10", "合計", "小計", "../../up", "x".repeat(300) + "a", "x".repeat(300) + "b"];
    for (const name of names) test(name, () => approve(name));
    for (const name of ["north", "south"]) group(name, { same: () => approve(name) });
    test("several", async () => { await approve("1"); await approve("2"); await approve("3", { name: "../3", fileExtension: ".md" }); });
    let tries = 0;
    const flaky = async () => { await approve("same"); if (tries++ === 0) throw new Error("once"); };
    host ? test("flaky", { retry: 1 }, flaky) : test({ name: "flaky", retry: 1, fn: flaky });`),
}, async (p) => {
  (await p.bare([], APPROVE)).passes();
  const files = p.list("tests").filter((name) => name !== "a.test.ts");
  assert.equal(files.length, 13);
  for (const file of files) {
    assert.match(file, /^__approvals__\/[a-z\d-]{1,80}\/[a-z\d.-]+\.approved\.(txt|md)$/);
  }
  assert.equal(p.read(`${HOME}/south-same/approval.approved.txt`), "south");
  assert.equal(p.read(`${HOME}/several/approval.2.approved.txt`), "2");
  (await p.exec(OTHER)).passes();
});

projectTest(
  "an approval that was never awaited fails, matching or not",
  counterProject(
    `
  plain("plain", () => { approve("same"); });
  test("scenario", () => { approve("same"); });
`,
    {
      "aver.config.ts": config(`adapter("unit")`),
      ...Object.fromEntries(
        ["plain", "scenario", "other"].map((
          name,
        ) => [`${HOME}/${name}/approval.approved.txt`, "same"]),
      ),
    },
  ),
  async (p) => {
    assert.deepEqual((await p.bare()).fails("approve() was never awaited").tests("fail"), [
      "plain",
      "scenario [unit]",
    ]);
    (await p.write({
      "tests/a.test.ts": plainSpec(`test("other", () => { approve("differs"); });`),
    }).bare()).fails();
  },
);

const SKEWED = { "aver.config.ts": config(`adapter("unit"), adapter("http", {}, 1)`) };

projectTest(
  "all of a scenario's mismatches are reported, and a retry adds no file",
  counterProject(
    `
  test("two", { retry: 1 }, async ({ when }) => { await when.run(() => approve("new one")); await approve("new two"); });
`,
    {
      [`${HOME}/two/approval.approved.txt`]: "old one",
      [`${HOME}/two/approval.2.approved.txt`]: "old two",
    },
  ),
  async (p) => {
    (await p.bare()).fails("+ new one", "+ new two", "✗ When  run(");
    assert.equal(p.list(HOME).length, 6);
  },
);

projectTest(
  "only a complete, green run finds obsolete baselines, and only --prune deletes them",
  counterProject(
    `
  test("kept", () => approve("x"));
  test.skip("Skipped scenario", () => approve("x"));
  (host.ignore ?? host.test.skip)("skipped > plain", () => approve("x"));
  plain("may fail", () => assert.ok(!process.env.FAIL));
`,
    {
      "tests/b.test.ts": spec(`plain("other", () => {});`),
      "legacy/jest-only.js": "",
      ...Object.fromEntries([
        `${HOME}/kept/approval`,
        `${HOME}/kept/renamed`,
        `${HOME}/skipped-scenario/approval`,
        `${HOME}/skipped-plain--0123456789ab/approval`,
        "gone/__approvals__/old/approval",
        "legacy/__approvals__/theirs/approval",
      ].map((stem) => [`${stem}.approved.txt`, "x"])),
    },
  ),
  async (p) => {
    const obsolete =
      `\n  gone/__approvals__/old/approval.approved.txt\n  ${HOME}/kept/renamed.approved.txt\n\n`;
    (await p.aver(["run"])).passes(`deletes them)${obsolete}`);
    const filters = [["--filter", "kept"], ["--adapter", "unit"], ["--shard", "1/2"], [
      "tests/a.test.ts",
    ]];
    // The command tells these by itself, so one is enough for the slowest host.
    for (const args of HOST === "vitest" ? filters.slice(0, 1) : filters) {
      (await p.aver(["approve", "--prune", ...args])).passes("Nothing was pruned");
    }
    (await p.aver(["approve", "--prune"], { env: { FAIL: "1" } })).fails(
      "Nothing was pruned: a failed run",
    );
    assert.equal(p.list(HOME).length, 4);
    (await p.aver(["approve", "--prune"])).passes(`deleted${obsolete}`);
    assert.deepEqual([p.list(HOME).length, p.list("gone").length, p.list("legacy").length], [
      3,
      0,
      2,
    ]);
  },
);

projectTest("a script has to name its test", {
  "script.mjs": `import { approve } from "@aver/aver/approvals";
    await approve("x").catch((error) => console.log(error.message));
    await approve("x", { testName: "by hand", filePath: "specs/any.ts" });`,
}, async (p) => {
  (await p.exec([...SCRIPT, "script.mjs"], APPROVE)).passes("Pass { testName, filePath }");
  assert.deepEqual(p.list("specs"), ["__approvals__/by-hand/approval.approved.txt"]);
});

if (HOST === "deno") {
  projectTest("every form of Deno.test is known by name, and keeps its place", {
    "a.test.ts": `import { approve } from "@aver/aver/approvals";
      Deno.test(function named() { return approve("x"); });
      Deno.test({ name: "object" }, () => approve("x"));
      Deno.test("options", { sanitizeOps: true, sanitizeResources: true }, () => approve("x"));
      Deno.test.each([[1]])("row %d", () => approve("x"));
      Deno.test.ignore("ignored", () => approve("x"));
      Deno.test("outer", (t) => t.step({ name: "step", fn: () => approve("x") }));`,
  }, async (p) => {
    (await p.exec(["deno", "test", "--no-check"])).fails(
      "--allow-read --allow-write --allow-env",
      "named => ./a.test.ts:2",
    );
    (await p.bare([], APPROVE)).passes();
    assert.deepEqual(p.list("__approvals__").map((file) => file.split("/")[0]), [
      "named",
      "object",
      "options",
      "outer-step",
      "row-1",
    ]);
  });
}

projectTest("pruning spares what the run could not account for", {
  "only/a.test.ts": plainSpec(`test.only("one", () => {}); test("two", () => approve("x"));`),
  "named/a.test.ts": plainSpec(
    `(test.ignore ?? test.skip)("off", () => approve("x", { testName: "two" })); test("on", () => {});`,
  ),
  "unseen/a.test.ts": plainSpec(`test("on", () => {});`),
  "unseen/checks.ts": plainSpec(`test("two", () => approve("x"));`),
  ...Object.fromEntries(
    ["only", "named", "unseen"].map((
      home,
    ) => [`${home}/__approvals__/two/approval.approved.txt`, "x"]),
  ),
}, async (p) => {
  // Deno fails a run for a plain test's "only", and would so hide the other two cases.
  if (HOST === "deno") {
    p.write({
      "only/a.test.ts": plainSpec(
        `test("one", (t) => t.step({ name: "off", ignore: true, fn() {} }));`,
      ),
      "only/__approvals__/one-off/approval.approved.txt": "x",
    });
  }
  (await p.aver(["approve", "--prune"])).passes();
  assert.deepEqual(
    ["only", "named", "unseen"].map((home) => p.list(`${home}/__approvals__`).length),
    [1, 1, 1],
  );
});

projectTest(
  "a test that fails approves nothing, and a chosen name hides no disagreement",
  counterProject(
    `
  test("fails", async () => { await approve("garbage"); assert.fail(); });
  test("named", async ({ when, query }) => { await when.add(1); await approve(await query.total(), { testName: "golden" }); });
  plain("two", async () => { for (const text of "ab") await approve(text, { testName: "pair" }); });
`,
    { ...SKEWED, [`${HOME}/fails/approval.approved.txt`]: "good" },
  ),
  async (p) => {
    (await p.aver(["approve"])).fails("disagree");
    assert.equal(p.read(`${HOME}/fails/approval.approved.txt`), "good");
    assert.deepEqual(p.list(HOME), [
      "fails/approval.approved.txt",
      "pair/approval.2.approved.txt",
      "pair/approval.approved.txt",
    ]);
    (await p.bare()).fails("there is nothing to review");
    assert.deepEqual(p.list(`${HOME}/golden`), []);
  },
);

projectTest(
  "two tests of a bare run that claim one baseline leave it as it was",
  counterProject(
    `
  plain("report", () => approve("first"));
  test("report", () => approve("second"));
`,
    {
      "aver.config.ts": config(`adapter("unit")`),
      [`${HOME}/report/approval.approved.txt`]: "old",
    },
  ),
  async (p) => {
    (await p.bare([], APPROVE)).fails();
    assert.equal(p.read(`${HOME}/report/approval.approved.txt`), "old");
  },
);

// Only Bun runs several files in one process, where they can know of each other.
if (HOST === "bun") {
  projectTest("so do two files of a bare run", {
    "tests/a.test.ts": plainSpec(`test("report", () => approve("from a"));`),
    "tests/b.test.ts": plainSpec(`test("report", () => approve("from b"));`),
    [`${HOME}/report/approval.approved.txt`]: "old",
  }, async (p) => {
    (await p.bare([], APPROVE)).fails("Two tests claim the baseline");
    assert.equal(p.read(`${HOME}/report/approval.approved.txt`), "old");
  });
}
