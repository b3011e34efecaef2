import assert from "node:assert/strict";
import { config, counterProject, spec } from "../support/counter.ts";
import { excludes, HOST } from "../support/harness.ts";
import { projectTest, SCRIPT } from "../support/project.ts";

const HOME = "tests/__approvals__";
const APPROVE = { env: { AVER_APPROVE: "1" } };
const OTHER = HOST === "bun" ? ["deno", "test", "-A", "--no-check"] : ["bun", "test"];

/** A spec file that knows nothing of domains. */
const plainSpec = (body) =>
  `import { approve, characterize } from "@aver/aver/approvals"; import process from "node:process";
const host = globalThis.Deno ? undefined : await import(process.isBun ? "bun:" + "test" : "vit" + "est");
const test = host?.test ?? Deno.test;
const group = (name, tests) => host
  ? host.describe(name, () => Object.entries(tests).forEach(([name, fn]) => test(name, fn)))
  : test(name, async (t) => { for (const [name, fn] of Object.entries(tests)) await t.step(name, fn); });
${body}`;

projectTest("a plain test goes through missing, approved, changed and reviewed", {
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

  await p.bare([], changed);
  (await p.aver(["review"])).exits(2, `+   "total": 6`, "Add --accept, --reject or --skip");
  (await p.aver(["review", "--skip"])).passes("1 skipped");
  (await p.aver(["review", "--reject"])).passes("1 rejected");
  assert.deepEqual(p.list(HOME), [approved]);
  await p.bare([], changed);
  (await p.aver(["review", "--accept", `${HOME}/the-invoice`])).passes("1 accepted");
  assert.deepEqual(p.list(HOME), [approved]);
  (await p.bare([], changed)).passes();
  (await p.aver(["approve"])).passes(`Baselines changed\n  ${HOME}/${approved}`);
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

projectTest("a baseline under Aver for Node's slug is found, and serves one test only", {
  "tests/a.test.ts": plainSpec(
    `test("it's total > 10!", () => approve({ a: 1 }, { name: "My_Report" }));`,
  ),
  [`${HOME}/it-s-total-10/my-report.approved.json`]: `{\n  "a": 1\n}`,
}, async (p) => {
  excludes((await p.aver(["run"])).passes().out, "Obsolete");
  p.write({
    "tests/a.test.ts": p.read("tests/a.test.ts") +
      `test("it's total < 10!", () => approve({ a: 1 }, { name: "My_Report" }));`,
  });
  (await p.bare()).fails("Two tests claim the baseline", `Run "aver approve" to give each its own`);
  (await p.aver(["approve", "--prune"])).passes(
    "deleted\n  tests/__approvals__/it-s-total-10/my-report.approved.json",
  );
  (await p.bare()).passes();
});

projectTest("two spec files that claim one baseline are both named, and it stays as it was", {
  "tests/a.test.ts": plainSpec(`test("report", () => approve("from a"));`),
  "tests/b.test.ts": plainSpec(`test("report", () => approve("from b"));`),
  [`${HOME}/report/approval.approved.txt`]: "from b",
}, async (p) => {
  for (const args of [["run"], ["approve"], ["approve", "--parallel"]]) {
    (await p.aver(args)).fails(
      "Several tests claim the baseline",
      `"report" in tests/a.test.ts`,
      `"report" in tests/b.test.ts`,
    );
    assert.equal(p.read(`${HOME}/report/approval.approved.txt`), "from b");
  }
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

const TOTAL = (options = "") =>
  `describe("sums", () => test("adds", async ({ when, query }) => { await when.add(1); await approve(await query.total(), ${options}); }));`;
const SKEWED = { "aver.config.ts": config(`adapter("unit"), adapter("http", {}, 1)`) };

projectTest(
  "adapters share a baseline, and approve nothing where they disagree",
  counterProject(TOTAL(), SKEWED),
  async (p) => {
    const baseline = `${HOME}/sums-adds/approval.approved.json`;
    for (const approving of [() => p.bare([], APPROVE), () => p.aver(["approve"])]) {
      (await approving()).fails(`Adapters "unit" (-) and "http" (+) disagree`, "- 1\n+ 2");
      assert.deepEqual(p.list(HOME), []);
    }
    for (const old of ["0\n", "1\n", "2\n"]) {
      (await p.write({ [baseline]: old }).bare([], APPROVE)).fails("Nothing was approved");
      assert.equal(p.read(baseline), old);
    }
    (await p.bare()).fails();
    assert.equal(p.read(baseline.replace("approved", "received")), "1\n");
    (await p.write({ [baseline]: "1\n" }).bare()).fails(`Adapter "unit" matches this baseline`);

    p.write({ "tests/a.test.ts": spec(TOTAL("{ perAdapter: true }")) });
    (await p.aver(["approve"])).passes(
      "approval@http.approved.json",
      "approval@unit.approved.json",
    );
    (await p.bare()).passes();
  },
);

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
    for (
      const args of [["--adapter", "unit"], ["--shard", "1/2"], ["tests/a.test.ts"], [
        "--filter",
        "kept",
      ]]
    ) {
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
