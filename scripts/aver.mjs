#!/usr/bin/env node
// The package's `aver` bin. Bun installs from git without building, so there may be no JavaScript.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";

const built = new URL("../dist/lib/cli.js", import.meta.url);
const source = new URL("../cli.ts", import.meta.url);

if (process.versions.bun) await import(source.href);
else if (existsSync(built)) await import(built.href);
else {
  // Bun gets a Ctrl-C too, and has to be waited for while it cleans up.
  process.on("SIGINT", () => {});
  const { status, error } = spawnSync("bun", [fileURLToPath(source), ...process.argv.slice(2)], {
    stdio: "inherit",
  });
  if (error) {
    console.error("aver: this copy was installed without its build, and so needs Bun on PATH.");
  }
  process.exitCode = status ?? 2;
}
