import assert from "node:assert/strict";
import { config, counterProject, spec } from "../support/counter.ts";
import { excludes } from "../support/harness.ts";
import { plainSpec } from "../support/plain.ts";
import { projectTest } from "../support/project.ts";

const HOME = "tests/__approvals__";
const APPROVE = { env: { AVER_APPROVE: "1" } };

projectTest("review shows what is pending, and accepts or rejects it", {
  "tests/a.test.ts": plainSpec(
    `test("The invoice", () => approve({ total: Number(process.env.TOTAL) }));`,
  ),
  [`${HOME}/the-invoice/approval.approved.json`]: `{\n  "total": 5\n}\n`,
}, async (p) => {
  const approved = "the-invoice/approval.approved.json";
  const changed = { env: { TOTAL: "6" } };
  await p.bare([], changed);
  (await p.aver(["review"])).exits(2, `+   "total": 6`, "Add --accept, --reject or --skip");
  (await p.aver(["review", "--skip"])).passes("1 skipped");
  (await p.aver(["review", "--reject"])).passes("1 rejected");
  assert.deepEqual(p.list(HOME), [approved]);
  await p.bare([], changed);
  (await p.aver(["review", "--accept", `${HOME}/the-invoice`])).passes("1 accepted");
  assert.deepEqual(p.list(HOME), [approved]);
  (await p.bare([], changed)).passes();
});

const TOTAL = (options = "") =>
  `describe("sums", () => test("adds", async ({ when, query }) => { await when.add(1); await approve(await query.total(), ${options}); }));`;
const SKEWED = { "aver.config.ts": config(`adapter("unit"), adapter("http", {}, 1)`) };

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

const LONG = "counts ".repeat(20);

projectTest("Aver for Node's names leave out groups, are cut, and keep scalars as text", {
  "tests/a.test.ts": plainSpec(`const describe = host?.describe ?? ((name, fn) => test(name, fn));
  describe("Cart", async (t) => {
    const it = host?.test ?? t.step;
    await it("Größe & price", () => approve(Number(process.env.N ?? 5)));
    await it("日本語", () => approve(null, { name: "!" }));
    await it("${LONG}", () => approve(true));
  });`),
  "tests/b.test.ts": spec(
    `describe("sums", () => test("adds up", async ({ query }) => approve([await query.total()])));`,
  ),
  "counter.ts": counterProject("")["counter.ts"],
  "aver.config.ts": config(),
  [`${HOME}/gr-e-price/approval.approved.txt`]: "5",
  [`${HOME}/approval/approval.approved.txt`]: "null",
  [`${HOME}/${LONG.replaceAll(" ", "-").slice(0, 80)}/approval.approved.txt`]: "true",
  [`${HOME}/adds-up/approval.approved.json`]: "[\n  0\n]",
}, async (p) => {
  excludes((await p.aver(["run"])).passes().out, "Obsolete");
  (await p.bare([], { env: { N: "6" } })).fails("gr-e-price/approval.approved.txt", "- 5\n+ 6");
});

projectTest(
  "a test in a group never adopts the baseline of a test of the same name outside it",
  counterProject(`describe("admins", () => test("see", () => approve("same")));`, {
    "tests/z.test.ts": spec(`test("see", () => approve("same"));`),
    [`${HOME}/see/approval.approved.txt`]: "same",
  }),
  async (p) => {
    for (const args of [["run"], ["run", "tests/a.test.ts"]]) {
      (await p.aver(args)).fails("Baseline missing", `but that belongs to the test "see"`);
    }
  },
);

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
