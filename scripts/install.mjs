import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { has, ROOT, run } from "./processes.mjs";

/** Calls `install`, unless the packages of the lock file in `folder` are there already. */
async function unlessInstalled(folder, install) {
  const stamp = join(ROOT, folder, "node_modules", ".installed");
  const lock = createHash("sha256").update(readFileSync(join(ROOT, folder, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  await install();
  writeFileSync(stamp, lock);
}

/** Installs the locked packages, Deno and Bun among them. */
export function installPackages() {
  return unlessInstalled(".", () => {
    console.log("Installing the project's packages, with Deno and Bun, into node_modules.");
    return has("npm")
      ? run("npm", "ci", "--include=dev")
      : run(process.execPath, "install", "--allow-scripts=npm:bun,npm:deno");
  });
}

/** Installs the locked packages of an example that has its own. */
export function installExample(folder) {
  return unlessInstalled(folder, () => run("npm", "ci", "--prefix", folder, "--loglevel=error"));
}

/** Installs a Chromium, unless Playwright has its own or one is on PATH. */
export async function installBrowser() {
  const { chromium } = await import("playwright");
  const names = ["chromium", "chromium-browser", "google-chrome"];
  if (process.env.AVER_BROWSER_PATH || existsSync(chromium.executablePath()) || names.some(has)) {
    return;
  }
  const debian = existsSync("/etc/os-release") &&
    /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));
  if (!debian) {
    console.log(
      "No Chromium was found. Installing Playwright's own, with the libraries that it needs.",
    );
    return run("bun", "node_modules/playwright/cli.js", "install", "--with-deps", "chromium");
  }
  console.log("No Chromium was found. Installing Debian's chromium and chromium-headless-shell.");
  const apt = [
    ...process.getuid() === 0 ? [] : ["sudo"],
    "env",
    "DEBIAN_FRONTEND=noninteractive",
    "apt-get",
  ];
  await run(...apt, "update", "-qq");
  await run(
    ...apt,
    "install",
    "-qq",
    "--no-install-recommends",
    "chromium",
    "chromium-headless-shell",
    "fonts-liberation",
  );
}
