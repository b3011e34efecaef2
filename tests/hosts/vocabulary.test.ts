import assert from "node:assert/strict";
import { config, counterProject } from "../support/counter.ts";
import { excludes, includes } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const ONE = { "aver.config.ts": config(`adapter("unit")`) };
const REPORTS = [
  "--html",
  "r.html",
  "--junit",
  "r.xml",
  "--markdown",
  "r.md",
  "--record",
  "record",
];

projectTest(
  "beforeEach is scoped to its group and suite, and is part of the story",
  counterProject(
    `
  const { beforeEach } = rest;
  test("outer", ({ then }) => then.totalIs(1));
  beforeEach(({ given }) => given.add(1));
  describe("inner", () => {
    beforeEach(({ given }) => given.add(10));
    test("both", ({ then }) => then.totalIs(11));
    test("story", ({ then }) => then.totalIs(0));
  });
  describe("broken", () => { beforeEach(({ then }) => then.totalIs(5)); test("never", () => log("ran")); });
  aver.suite(counter).test("another suite", ({ then }) => then.totalIs(0));
`,
    ONE,
  ),
  async (p) => {
    const run = (await p.bare()).fails(
      "  ✓ Given add(1)\n  ✓ Given add(10)\n  ✗ Then  totalIs(0)",
      "failed in beforeEach()",
    );
    assert.deepEqual([run.tests("pass").length, run.tests("fail").length, p.log()], [3, 2, []]);
  },
);

projectTest(
  "test.fails counts apart, and is red where it passes or is itself broken",
  counterProject(
    `
  test.fails("known", ({ then }) => then.totalIs(1));
  test.fails("red: mended", ({ then }) => then.totalIs(0));
  test.fails("red: typo", ({ then }) => then.totalsIs(0));
  test.fails("red: unawaited", ({ then }) => { then.totalIs(1); });
  aver.suite(counter, adapter("unit", { setup: () => assert.fail("no port") })).test.fails("red: setup", () => {});
  describe("red", () => { rest.beforeEach(() => assert.fail("no seed")); test.fails("hook", () => {}); });
`,
    ONE,
  ),
  async (p) => {
    (await p.aver(["run"])).fails(
      "unit  5 failed, 1 failed as known",
      `take ".fails" away`,
      `"test.fails" does not cover this`,
    );
    (await p.aver(["run", "--filter", "known", ...REPORTS])).passes(
      "Known bugs\n  known [unit] (tests/a.test.ts",
    );
    includes(p.read("r.xml"), `<skipped message="known bug"/>`);
  },
);

projectTest(
  "a story shows refusals as passed, nests defaults and folds polls",
  counterProject(
    `
  const desk = aver.defineDomain({
    name: "desk",
    actions: { lend: aver.action({ refusals: ["no-copy", "closed"] }) },
    queries: { count: aver.query() },
    assertions: { has: aver.assertion() },
  }).withDefaults({ assertions: { has: async ({ query }, n) => assert.equal(await query.count(), n) } });
  let polls = 0;
  aver.suite(desk, aver.adapt(desk, {
    protocol: aver.unit(() => 0),
    actions: { lend() { throw aver.refusal("no-copy"); } },
    queries: { count: () => ++polls },
  })).test("told", async ({ when, then, query }) => {
    await when.lend(new File(["abc"], "a.txt")).refused("no-copy");
    await aver.eventually(async () => await query.count() === 50, { interval: 0 });
    await then.has(0);
  });
  test("coloured", () => { throw new Error("\\x1b[2mdim\\x1b[22m words"); });
`,
    ONE,
  ),
  async (p) => {
    const run = await p.aver(["run", ...REPORTS]);
    run.fails(
      [
        `  ✓ When  lend(File("a.txt", 3 bytes)) → refused: no-copy`,
        "  ✓ Query count() → 1",
        "  (the same step 48 more times)",
        "  ✓ Query count() → 50",
        "  ✗ Then  has(0)",
      ].join("\n"),
      "\n    ✓ Query count() → 51",
      "Refusals that no scenario has seen\n  desk.lend  closed",
      "desk     100%",
      "dim words",
    );
    excludes(run.out, "\x1b");
    includes(p.read("r.xml"), "→ refused: no-copy");
  },
);

projectTest(
  "secrets are masked in all that is printed or stored, and not in the trace",
  counterProject(
    `
  const [password, licence, token] = ["pa ss\\"", "lic", "tok"].map((start) => start + "-" + 6 * 7e5);
  test("signs in", async ({ query, trace }) => {
    await query.total({ note: "was " + password, key: "colour-scheme" });
    await query.total({ user: "reader", password, auth: { tokens: [token] }, pin: 12 * 101 });
    await query.total(new Map([["apiKey", token + "2"], ["x", licence]]));
    log(trace()[1].payload.password === password);
    assert.deepEqual({ said: password }, { said: encodeURIComponent(password) + licence });
  });
`,
    {
      "aver.config.ts": config(
        `adapter("unit", { onTestFail: () => [{ name: "Note", text: "tok-" + 6 * 7e5 }, { name: "Page", path: "page.txt" }] })`,
        `secrets: ["lic-" + 6 * 7e5, undefined]`,
      ),
      "page.txt": "It has lic-4200000.",
    },
  ),
  async (p) => {
    const run = (await p.aver(["run", ...REPORTS])).fails(
      `total({ note: "was ***", key: "colour-scheme" })`,
      `{ user: "reader", password: "***", auth: { tokens: ["***"] }, pin: "***" }`,
    );
    const stored = ["r.html", "r.xml", "r.md", ...p.list("record").map((name) => `record/${name}`)]
      .map((name) => p.read(name));
    for (const text of [run.out, ...stored]) excludes(text, "4200000");
    assert.deepEqual(p.log(), ["true"]);
  },
);
