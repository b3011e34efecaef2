// The entry of every `npm run …` and `deno task …`. It is plain JavaScript with no dependencies,
// because it runs on a fresh clone, under Node or Deno, before anything is installed.
import process from "node:process";
import { installBrowser, installPackages } from "./install.mjs";
import { run, runTogether } from "./processes.mjs";

const SOURCE = ["mod.ts", "cli.ts", "src", "protocols", "examples", "bench"];

const TASKS = {
  async demo() {
    await installBrowser();
    await run("deno", "run", "-A", "cli.ts", "run", "examples/lending", "--runner", "deno");
    await run("bun", "cli.ts", "run", "examples/lending", "--runner", "bun");
  },
  async test() {
    await installBrowser();
    await run("deno", "fmt", "--check");
    await run("deno", "lint");
    await run("deno", "check", "--quiet", ...SOURCE);
    await runTogether(
      ["deno", "test", "-A", "--no-check", "tests"],
      ["bun", "test", "./tests"],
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
