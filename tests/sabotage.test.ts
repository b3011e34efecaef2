// Breaks the example application, its config and its baselines, one way at a time. Each break has
// to turn the run red for its own reason, lose no baseline, and leave no process behind.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import process from "node:process";
import { processesWith } from "./support/browser.ts";
import { HOST, until } from "./support/harness.ts";
import { copyExample, projectTest } from "./support/project.ts";

const BASELINE = "tests/__approvals__/an-account/approval.approved.json";
const APPROVED = `{\n  "fineCents": 0,\n  "loans": []\n}\n`;
const [LIBRARY, APP, CONFIG, SPEC, HTTP, DOMAIN] = [
  "src/library.ts",
  "src/app.ts",
  "aver.config.ts",
  "tests/all.spec.ts",
  "adapters/lending.http.ts",
  "domains/lending.ts",
];

function prepare(p) {
  copyExample(p);
  // One spec file and no browser, so that the many runs are quick.
  const [borrowing, fines] = ["borrowing", "fines"].map((name) => p.read(`tests/${name}.spec.ts`));
  rmSync(p.path("tests"), { recursive: true });
  return p.write({
    [SPEC]: `import { approve } from "@aver/aver/approvals";\n${borrowing}${
      fines.slice(fines.indexOf("const options"))
    }
      test("an account", async ({ given, query }) => { await given.enrol({ member: "new" }); await approve(await query.account({ member: "new" })); });`,
    [BASELINE]: APPROVED,
    [CONFIG]: p.read(CONFIG).replace(/.*playwright\.ts.*\n/, "").replace(
      ", playwrightAdapter]",
      "], coverage: { minPercentage: 100 }, telemetry: { timeout: 100 }",
    ),
  });
}

const edit = (file, from, to) => (p) => {
  const before = p.read(file);
  assert.notEqual(before.replace(from, to), before, `${file} has no ${from}`);
  p.write({ [file]: before.replace(from, to) });
};
const put = (file, content) => (p) => p.write({ [file]: content });
const remove = (file) => (p) => rmSync(p.path(file), { recursive: true });
const onLend = (code) => edit(LIBRARY, "book.copies--;", `book.copies--; ${code}`);

/** Breaks whose course depends on the runtime or its runner. */
const ON_EACH_HOST = {
  "the loan limit is off by one": [
    edit(LIBRARY, ">= MAX_LOANS", "> MAX_LOANS"),
    `refused for "limit-reached", but it was accepted`,
  ],
  "the library throws as it loads": [
    edit(
      LIBRARY,
      "export const LOAN_DAYS",
      `throw new Error("no licence");\nexport const LOAN_DAYS`,
    ),
    "no licence",
  ],
  "the library has a syntax error": [
    edit(LIBRARY, "export class Library {", "export class Library {{"),
    "library.ts",
  ],
  "a module is gone": [remove("src/tracing.ts"), "tracing.ts"],
  "the library exits with 0": [onLend("process.exit(0);"), /exit|incomplete/i],
  "the library kills its process": [
    onLend(`process.kill(process.pid, "SIGKILL");`),
    "ended by SIGKILL",
  ],
  "the library leaves a rejection unhandled": [
    onLend(`Promise.reject(new Error("lost mail"));`),
    "lost mail",
  ],
  "the library throws from a timer": [
    onLend(`setTimeout(() => { throw new Error("late fault"); });`),
    "late fault",
  ],
  "the API hangs": [
    (p) =>
      [
        edit(APP, `app.get("/shelf", (c) =>`, `app.get("/shelf", (c) => new Promise(() => {}) ??`),
        edit(HTTP, "telemetry }),", "telemetry, timeout: 500 }),"),
      ].map((one) => one(p)),
    "timed out after 500 ms",
  ],
  "the API drops the trace context": [
    edit(
      APP,
      "continueTrace(c.req.header(), next)",
      "continueTrace({}, () => import('@opentelemetry/api').then((api) => api.context.with(api.ROOT_CONTEXT, next)))",
    ),
    "not in the step's trace",
  ],
  "a handler forgets to await": [
    edit(HTTP, `=> api.post("/loans"`, `=> void api.post("/loans"`),
    "[http]",
  ],
  "the config is gone": [remove(CONFIG), "No adapter is registered"],
  "the config is empty": [put(CONFIG, ""), "No adapter is registered"],
  "the config has a typo": [edit(CONFIG, "coverage:", "coverge:"), `Did you mean "coverage"?`],
  "the config exits with 0": [
    edit(CONFIG, "export default", "process.exit(0);\nexport default"),
    /exit/i,
  ],
  "globalSetup exits with 0": [
    edit(CONFIG, "coverage:", "globalSetup: () => process.exit(0), coverage:"),
    "globalSetup failed",
  ],
  "a spec forgets an await": [
    edit(SPEC, "await then.hasOnLoan", "then.hasOnLoan"),
    "never awaited",
  ],
  "a spec forgets to await its approval": [
    edit(SPEC, "await approve(", "approve("),
    "never awaited",
  ],
  "a spec keeps an .only": [
    edit(SPEC, `test("an account"`, `test.only("an account"`),
    "CI refuses",
  ],
  "a spec skips everything": [
    edit(
      SPEC,
      "const { beforeEach, describe, test } = suite(lending);",
      "const s = suite(lending), { beforeEach, describe } = s, test = Object.assign(s.test.skip, { fails: s.test.skip });",
    ),
    "Never called",
  ],
  "only a plain test is left": [
    put(SPEC, `(globalThis.Deno ?? process.getBuiltinModule("bun:test")).test("plain", () => {});`),
    "is 0%, below the minimum",
  ],
  "a spec is emptied": [put(SPEC, ""), "No test ran"],
  "a spec throws after its scenarios": [
    edit(SPEC, /$/, `\nthrow new Error("half loaded");`),
    "half loaded",
  ],
  "a baseline is a folder": [
    (p) => (remove(BASELINE)(p), put(`${BASELINE}/x`, "")(p)),
    "approval.approved.json",
  ],
};

/** Breaks that reach the runner as any failure does. They run on Bun, which starts quickest. */
const ON_ONE_HOST = {
  "a fine starts a day early": [
    edit(LIBRARY, "this.#today - due", "this.#today - due + 1"),
    "✗ Then  owes(",
  ],
  "a result loses a field": [
    edit(LIBRARY, "{ loans, fineCents }", "{ loans }"),
    "result.fineCents",
  ],
  "a route is gone": [edit(APP, `command("/payments"`, `command("/paid"`), "/payments → 404"],
  "a route does nothing": [
    edit(APP, "library.payFine(b.member)", "b"),
    "passes on unit; fails on http",
  ],
  "the API swallows refusals": [
    edit(APP, "error.message }, 409", "error.message }, 200"),
    "passes on unit; fails on http",
  ],
  "the app cannot start": [
    edit(APP, "const app = new Hono();", `throw new Error("no port"); const app = new Hono();`),
    "failed in the protocol's setup()",
  ],
  "scenarios share one library": [
    edit(APP, "= new Library()", "= (globalThis.one ??= new Library())"),
    "already a member",
  ],
  "a handler is gone": [edit(HTTP, /.*payFine:.*\n/, ""), `no handler for "payFine"`],
  "an operation is never called": [
    (p) =>
      [DOMAIN, HTTP, "adapters/lending.unit.ts"].map((file) =>
        edit(file, "actions: {", `actions: { renew: ${file === DOMAIN ? "action()" : "() => {}"},`)(
          p,
        )
      ),
    `Never called: "renew"`,
  ],
  "a span's declaration has a typo": [edit(DOMAIN, "causes:", "cause:"), `Unknown key "cause"`],
  "a collector's key has a typo": [
    edit("adapters/lending.unit.ts", "), telemetry }", "), telemetery: telemetry }"),
    `Did you mean "telemetry"?`,
  ],
  "the config lists no adapter": [
    edit(CONFIG, "[unitAdapter, httpAdapter]", "[]"),
    "No adapter is registered",
  ],
  "the config lists undefined": [
    edit(CONFIG, "[unitAdapter,", "[undefined,"),
    "adapters[0] must be an adapter",
  ],
  "a baseline is gone": [remove(BASELINE), "Baseline missing"],
  "a baseline is empty": [put(BASELINE, ""), "differs from its baseline"],
  "a baseline is cut short": [put(BASELINE, APPROVED.slice(0, 20)), "differs from its baseline"],
  "a baseline has a merge conflict": [
    put(BASELINE, `<<<<<<< a\n${APPROVED}=======\n${APPROVED}>>>>>>> b\n`),
    "merge-conflict markers",
  ],
  "a baseline is binary": [put(BASELINE, new Uint8Array([0x89, 0xff, 0xc0, 1])), "not UTF-8"],
  "a baseline has a key twice": [
    put(BASELINE, APPROVED.replace("{", `{ "fineCents": 9,`)),
    "differs from its baseline",
  ],
};

const baselines = (p) =>
  p.list("tests/__approvals__").filter((name) => name.includes(".approved.")).map((
    name,
  ) => [name, p.read(`tests/__approvals__/${name}`)]);
const noneLeft = (p) =>
  process.platform === "linux" &&
  until(() => processesWith(p.path("log")).length === 0, "the processes to end");

projectTest("unbroken, the project passes", {}, async (p) => {
  (await prepare(p).aver(["run"], { env: { CI: "1" } })).passes("http  10 passed");
});

const breaks = { ...ON_EACH_HOST, ...HOST === "bun" && ON_ONE_HOST };

for (const [name, [damage, reason]] of Object.entries(breaks)) {
  projectTest(`the run is red where ${name}`, {}, async (p) => {
    damage(prepare(p));
    const before = baselines(p);
    const run = await p.aver(["run"], { env: { CI: "1" } });
    run.exits(run.code || 1, reason, "\nFailed\n");
    assert.deepEqual(baselines(p), before);
    await noneLeft(p);
  });
}

for (
  const [signal, whole] of [["SIGINT", true], ["SIGTERM", false], ["SIGKILL", true], [
    "SIGKILL",
    false,
  ]]
) {
  projectTest(
    `${signal} to ${whole ? "all of" : "only"} an approving command changes no baseline`,
    {},
    async (p) => {
      prepare(p).write({
        [BASELINE]: "old",
        [SPEC]: `${
          p.read(SPEC)
        } test("waits", { adapters: ["unit"] }, () => { console.log("half way"); return new Promise((resolve) => setTimeout(resolve, 3000)); });`,
      });
      const running = p.aver(["approve", "--prune"], { detached: true });
      await until(() => running.output().includes("half way"));
      process.kill(whole ? -running.child.pid : running.child.pid, signal);
      await noneLeft(p);
      assert.notEqual((await running).code, 0);
      assert.deepEqual(baselines(p), [["an-account/approval.approved.json", "old"]]);
      (await p.aver(["report"])).fails("The run is incomplete");
    },
  );
}
