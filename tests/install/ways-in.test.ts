import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { excludes, until } from "../support/harness.ts";
import {
  greenThenRed,
  hasNoRuntime,
  INIT,
  NPM,
  onNode,
  SPEC,
  typeCheck,
} from "../support/journey.ts";
import { ROOT } from "../support/project.ts";
import { startRegistry } from "../support/registry.ts";
import { binary, clone, denoPacked, emptyFolderTest, gitUrl, tarball } from "../support/release.ts";

emptyFolderTest("Deno, through a link, and a script with no runner", async (p) => {
  (await p.write({ "deno.json": "{}" }).exec(["deno", "link", ROOT])).passes();
  const aver = ["deno", "run", "-A", "jsr:@aver/aver/cli"];
  (await p.exec([...aver, ...INIT, "--assert", "node"])).passes("Created aver.config.ts");
  for (const check of [["fmt", "--check"], ["lint"], ["check"]]) {
    (await p.exec(["deno", ...check])).passes();
  }
  await greenThenRed(p, [["deno", "test"], ["deno", "task", "test"]]);

  const spec = p.read(SPEC);
  p.write({ [SPEC]: spec.replace(`hasItem({ name: "second"`, `hasItem({ name: "third"`) });
  const { out } = await p.exec(["deno", "task", "aver", "run", "--", "--no-check"]);
  const [rerun] = /(?<=^Rerun: )deno task aver run .*/m.exec(out);
  (await p.exec(["sh", "-c", `${rerun} -- --no-check`])).fails("✗ Then  hasItem(");

  p.write({
    [SPEC]: spec,
    "script.ts": `import { suite } from "@aver/aver";
      import { shoppingCartUnit } from "./adapters/shopping-cart.unit.ts";
      import { shoppingCartDomain } from "./domains/shopping-cart.ts";
      const { setup, act, assert, teardown } = suite(shoppingCartDomain, shoppingCartUnit);
      await setup();
      await act.addItem({ name: "tea" });
      await assert.hasItem({ name: Deno.args[0]! });
      await teardown();`,
  });
  (await p.exec(["deno", "run", "--check", "script.ts", "tea"])).passes();
  (await p.exec(["deno", "run", "script.ts", "coffee"])).fails("coffee is not among: tea");

  for (const protocol of ["http", "playwright"]) {
    (await p.exec([...aver, ...INIT, "--assert", "node", "--protocol", protocol])).passes(
      "Updated aver.config.ts",
    );
  }
  for (const check of [["fmt", "--check", "--ignore=script.ts"], ["lint"]]) {
    (await p.exec(["deno", ...check])).passes();
  }
  (await p.exec([...aver, "run"])).passes(
    "unit        1 passed",
    "http        1 passed",
    "playwright  1 passed",
  );
});

emptyFolderTest("Deno, from a clone in which nothing is installed", async (p) => {
  const init = [join(clone(p), "cli.ts"), ...INIT, "--assert", "node"];
  (await p.exec(["deno", "run", "-A", ...init])).passes();
  (await p.exec(["deno", "task", "aver", "run", "--", "--no-check"])).passes("unit  1 passed");
});

emptyFolderTest("Deno, from the tarball", async (p) => {
  p.write({ "aver/.keep": "", "project/.gitignore": "" });
  (await p.exec(["tar", "xzf", tarball(), "-C", "aver", "--strip-components=1"])).passes();
  const deno = (...args) => p.exec(["deno", ...args], { cwd: "project" });
  (await deno("run", "-A", "../aver/cli.ts", ...INIT, "--assert", "node")).passes();
  (await deno("task", "aver", "run", "--", "--no-check")).passes("unit  1 passed");
});

/** A signal to the installed command alone stops the run that it has started. */
async function stopsOnSignals(p) {
  p.write({
    "tests/slow.spec.ts":
      `import { test } from "bun:test"; import { approve } from "@aver/aver/approvals";
      test("slow", async () => { await approve("x"); console.log("half way"); await Bun.sleep(4000); });`,
  });
  for (const [signal, status] of [["SIGINT", 130], ["SIGTERM", 143]]) {
    const running = p.exec(["bunx", "aver", "approve"]);
    await until(() => running.output().includes("half way"));
    running.child.kill(signal);
    (await running).exits(status, `ended by ${signal}`);
    assert.deepEqual(p.list("tests/__approvals__"), []);
  }
}

for (const [source, locate] of Object.entries({ "the tarball": tarball, "a git URL": gitUrl })) {
  emptyFolderTest(`Bun, from ${source}`, async (p) => {
    (await p.write({ "package.json": "{}" }).exec(["bun", "add", "--dev", locate(p)])).passes();
    (await p.exec(["bunx", "aver", ...INIT])).passes("Created bunfig.toml", "bunx aver run");
    p.write({
      "entries.ts": ["approvals", "telemetry", "protocols/http"].map((entry) =>
        `import "@aver/aver/${entry}";`
      ).join("\n"),
    });
    await typeCheck(p);
    await greenThenRed(p, [["bun", "test"], ["bunx", "aver", "run"]]);
    hasNoRuntime(p);
    await stopsOnSignals(p);
  });
}

emptyFolderTest("Node with Vitest, from the tarball", (p) => onNode(p, tarball()));

emptyFolderTest("a plain approval in Jest", async (p) => {
  p.write({
    "package.json": "{}",
    "a.test.js": `const { approve } = require("@aver/aver/approvals");
      describe("the", () => test("invoice", async () => { await approve({ total: process.env.TOTAL, at: new Date(0) }); await approve("second"); }));
      test("forgotten", () => { if (process.env.FORGET) approve("x"); });`,
  });
  // Bun installs Jest's many packages in a fraction of npm's time. Node runs it.
  (await p.exec(["bun", "add", "--dev", tarball(), "jest@30"]))
    .passes();
  const jest = (env) =>
    p.exec(["node", "node_modules/jest/bin/jest.js"], { env: { TOTAL: "5", ...env } });
  (await jest()).fails("Baseline missing: __approvals__/the-invoice/approval.approved.json");
  (await jest({ AVER_APPROVE: "1", FORGET: "1" })).fails("approve() was never awaited");
  assert.deepEqual(JSON.parse(p.read("__approvals__/the-invoice/approval.approved.json")), {
    at: { "<Date>": "1970-01-01T00:00:00.000Z" },
    total: "5",
  });
  assert.equal(p.read("__approvals__/the-invoice/approval.2.approved.txt"), "second");
  (await jest()).passes();
  (await jest({ TOTAL: "6" })).fails(`+   "total": "6"`);
});

emptyFolderTest("CI, with one executable and no runtime", async (p) => {
  const bare = { env: { PATH: p.path("nothing") } };
  (await p.exec([binary(), "--version"], bare)).passes(/^\d+\.\d+\.\d+\n$/);
  (await p.exec([binary(), ...INIT, "--protocol", "http"], bare)).passes("Created vendor/aver");
  await greenThenRed(p, [[binary(), "run"]], bare);
  hasNoRuntime(p);
  p.write({
    "tests/plain.spec.ts":
      `import { test } from "bun:test"; import { approve } from "@aver/aver/approvals"; test("report", () => approve("text"));`,
  });
  (await p.exec([binary(), "run"], bare)).fails("Baseline missing");
  (await p.exec([binary(), "approve"], bare)).passes("Baselines created");
  (await p.exec([binary(), "run"], bare)).passes();
});

emptyFolderTest("deno compile takes the executable's whole module graph", async (p) => {
  binary();
  // With Deno itself as the base, this needs no download, and makes a file that is not meant to run.
  const env = { DENORT_BIN: join(ROOT, "node_modules/deno/deno") };
  const compile = [
    "deno",
    "compile",
    "-A",
    "--config",
    join(ROOT, "dist/binary/deno.json"),
    "--output",
    "aver",
    join(ROOT, "dist/binary/main.js"),
  ];
  const run = (await p.exec(compile, { env })).passes("package.js");
  excludes(run.out, "playwright-core", "vitest/");
  assert.ok(existsSync(p.path("aver")));
});

// So that the imports which are published name their versions, as in the release workflow.
const BY_DENO_JSON = { DENO_NO_PACKAGE_JSON: "1" };

emptyFolderTest("Deno, from a registry, with and without a package.json", async (p) => {
  const registry = await startRegistry(p.path(".git/registry"));
  const env = { JSR_URL: `http://127.0.0.1:${registry.port}` };
  try {
    const publish = [
      "deno",
      "publish",
      "--token=x",
      "--allow-dirty",
      "--no-check",
      "--no-provenance",
      `--config=${ROOT}deno.json`,
    ];
    (await p.exec(publish, { env: { ...env, ...BY_DENO_JSON } })).passes("Successfully published");
    for (
      const [cwd, files] of Object.entries({ plain: {}, mixed: { "mixed/package.json": "{}" } })
    ) {
      p.write({ [`${cwd}/.gitignore`]: "", ...files });
      const init = ["deno", "run", "-A", "jsr:@aver/aver/cli", ...INIT, "--assert", "node"];
      (await p.exec(init, { env, cwd })).passes("deno task aver run");
      const run = () => p.exec(["deno", "task", "aver", "run"], { env, cwd });
      (await run()).passes("unit  1 passed");
      const spec = `${cwd}/${SPEC}`;
      p.write({
        [spec]: p.read(spec).replace(`hasItem({ name: "second"`, `hasItem({ name: "third"`),
      });
      (await run()).fails(
        `✗ Then  hasItem({ name: "third" })  ← ${SPEC}:`,
        "Rerun: deno task aver run",
      );
    }
  } finally {
    await registry.stop();
  }
});

for (
  const [runtime, add, script] of [["bun", ["bun", "add"], "bun run aver"], ["node", [
    "npm",
    "install",
  ], "npm run aver --"]]
) {
  emptyFolderTest(`${runtime}, from a package with no bin`, async (p) => {
    (await p.write({ "package.json": "{}" }).exec([...add, "-D", denoPacked()], NPM)).passes();
    const { out } = (await p.exec([runtime, "node_modules/@aver/aver/cli.js", ...INIT], NPM))
      .passes(`Run the tests with: ${script} run`);
    await typeCheck(p);
    (await p.exec(`${script} run`.split(" "))).passes("unit  1 passed");
    p.write({
      [SPEC]: p.read(SPEC).replace(`hasItem({ name: "second"`, `hasItem({ name: "third"`),
    });
    const red = (await p.exec(`${script} run`.split(" "))).fails(`← ${SPEC}:`);
    excludes(out + red.out, "x aver");
    (await p.exec(["sh", "-c", /(?<=Rerun: ).*/.exec(red.out)[0]])).fails("✗ Then  hasItem(");
  });
}
