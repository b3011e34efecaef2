// The entry of every `npm run …` and `deno task …`. It is plain JavaScript with no dependencies,
// because it runs on a fresh clone, under Node or Deno, before anything is installed.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { installBrowser, installExample, installPackages } from "./install.mjs";
import { ROOT, run, runTogether } from "./processes.mjs";

const ENTRIES = Object.values(JSON.parse(readFileSync(`${ROOT}deno.json`, "utf8")).exports);

const script = (...args) => run(...globalThis.Deno ? ["deno", "run", "-A"] : ["node"], ...args);

const build = () => script("scripts/build.mjs");

async function prepareBinary() {
  await build();
  await run("bun", "scripts/binary.ts");
}

async function onBothRuntimes(...args) {
  await run("deno", "run", "-A", "cli.ts", "run", ...args, "--runner", "deno");
  await run("bun", "cli.ts", "run", ...args, "--runner", "bun");
}

/** Runs some of the tests, and no other check. Those that install the package run on Bun alone. */
async function testPart(paths) {
  const installs = paths.some((path) => /tests.install/.test(path));
  if (installs) await build();
  await runTogether(
    ["bun", "test", ...paths.map((path) => resolve(ROOT, path))],
    ...installs ? [] : [["deno", "test", "-A", "--no-check", ...paths]],
  );
}

const TASKS = {
  async demo() {
    await installBrowser();
    await run("deno", "run", "-A", "cli.ts", "run", "examples/lending", "--runner", "deno");
    await run(
      "bun",
      "cli.ts",
      "run",
      "examples/lending",
      "--runner",
      "bun",
      "--html",
      "dist/report.html",
    );
  },
  // It ends red: the two file systems do differ.
  async "demo:filesystem"() {
    await installExample("examples/filesystem/packages");
    await run("deno", "run", "-A", "cli.ts", "run", "examples/filesystem", "--runner", "deno");
  },
  async "demo:node-red"() {
    await installBrowser();
    await installExample("examples/node-red/app");
    await onBothRuntimes("examples/node-red", "--parallel");
  },
  async test(...paths) {
    await installBrowser();
    if (paths.length > 0) return testPart(paths);
    await run("deno", "fmt", "--check");
    await run("deno", "lint");
    await run("deno", "doc", "--lint", ...ENTRIES);
    await script("scripts/page.mjs", "--check");
    await build();
    const inThirds = (...command) => [1, 2, 3].map((n) => [...command, `--shard=${n}/3`]);
    // The longest first, so that every core has work to the end.
    await runTogether(
      ["bun", "test", "./tests/install"],
      ["bun", "test", "--path-ignore-patterns=tests/install/**"],
      ...inThirds("deno", "test", "-A", "--no-check", "tests", "--ignore=tests/install"),
      ...inThirds("bun", "test", "--preload=./tests/support/on-vitest.ts", "./tests/hosts"),
      [
        "deno",
        "test",
        "-A",
        "--no-check",
        "--preload=./tests/support/no-isolate.ts",
        "tests/hosts",
      ],
      ["deno", "test", "-A", "--doc", "mod.ts", "src", "protocols"],
      ["deno", "check", "--quiet", ...ENTRIES, "examples", "bench"],
      // Apart, so that the DOM's types reach no other code.
      ["deno", "check", "--quiet", "src/report/page"],
      ["deno", "publish", "--dry-run", "--allow-dirty", "--quiet", "--no-check"],
    );
  },
  "test:std": () =>
    run("deno", "test", "-A", "--no-check", "--config", "tests/std/deno.json", "tests/std/lane.ts"),
  page: () => script("scripts/page.mjs"),
  async pack() {
    await build();
    await run("npm", "pack", "--ignore-scripts", "--loglevel=warn", "--pack-destination", "dist");
  },
  async compile(...flags) {
    await prepareBinary();
    await run(
      "deno",
      "compile",
      "-A",
      "--config",
      "dist/binary/deno.json",
      "--output",
      "dist/aver",
      ...flags,
      "dist/binary/main.js",
    );
  },
  async "compile:bun"(...flags) {
    await prepareBinary();
    await run(
      "bun",
      "build",
      "--compile",
      "--outfile",
      "dist/aver",
      ...flags,
      "dist/binary/main.js",
    );
  },
  async bench(...names) {
    await installBrowser();
    await run("bun", "bench/main.ts", ...names);
  },
};

const [name, ...args] = process.argv.slice(2);
try {
  if (!Object.hasOwn(TASKS, name)) {
    throw new Error(`The tasks are: ${Object.keys(TASKS).join(", ")}.`);
  }
  await installPackages();
  await TASKS[name](...args);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
