#!/usr/bin/env node
// The package's `aver` bin. Bun installs from git without building, so there may be no JavaScript.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";

const built = new URL("../dist/lib/cli.js", import.meta.url);
const source = new URL("../cli.ts", import.meta.url);

if (process.versions.bun) await import(source.href);
else if (existsSync(built)) await import(built.href);
else {
  const bun = spawn("bun", [fileURLToPath(source), ...process.argv.slice(2)], { stdio: "inherit" });
  // Bun has to hear of a signal, and to be waited for while it cleans up. Windows tells it itself.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => process.platform === "win32" || bun.kill(signal));
  }
  bun.on("exit", (code, signal) => process.exitCode = code ?? 128 + constants.signals[signal]);
  bun.on("error", () => {
    console.error("aver: this copy was installed without its build, and so needs Bun on PATH.");
    process.exitCode = 2;
  });
}
