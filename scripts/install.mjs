import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { has, ROOT, run } from "./processes.mjs";

/** Installs the locked packages, Deno and Bun among them, unless they are there already. */
export async function installPackages() {
  const stamp = join(ROOT, "node_modules", ".installed");
  const lock = createHash("sha256").update(readFileSync(join(ROOT, "package-lock.json"))).digest(
    "hex",
  );
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  console.log("Installing the project's packages, with Deno and Bun, into node_modules.");
  if (has("npm")) await run("npm", "ci", "--include=dev");
  else await run(process.execPath, "install", "--allow-scripts=npm:bun,npm:deno");
  writeFileSync(stamp, lock);
}
