import { readFileSync, realpathSync } from "node:fs";
import { basename, relative } from "node:path";
import process from "node:process";
import { isFile } from "../host/files.ts";
import { explicitPath, toPath } from "../host/paths.ts";
import { findOnPath } from "../host/programs.ts";
import { bun, deno } from "../host/runtime.ts";
import { hasBin } from "./installed.ts";
import { RUNNERS } from "./runners/all.ts";

/** The runtime that this command runs on. */
export const RUNTIME: string = deno ? "deno" : bun ? "bun" : "node";

/** Whether this command is a single-file executable. */
export const COMPILED: boolean = deno
  ? deno.build.standalone
  : /\$bunfs|~BUN/.test(bun?.main ?? "");

/** Whether `bunx` or `bun run` started it. */
export const LAUNCHED_BY_BUN: boolean = process.env.npm_config_user_agent?.startsWith("bun/") ??
  false;

/** The words that start this command again from the working directory. */
export function selfCommand(): string[] {
  const near = (path: string) => {
    const short = toPath(relative(process.cwd(), path));
    return short.length < path.length ? short : path;
  };
  if (COMPILED) {
    const name = basename(process.execPath, ".exe");
    const found = findOnPath(name);
    return [
      found && realpathSync(found) === process.execPath
        ? name
        : explicitPath(near(process.execPath)),
    ];
  }
  const main = toPath(deno?.mainModule ?? bun?.main ?? process.argv[1]!);
  if (deno && hasAverTask()) return ["deno", "task", "aver"];
  if (/^(jsr|npm|https?):/.test(main)) return ["deno", "run", "-A", main];
  if (deno) return ["deno", "run", "-A", near(main)];
  const onBun = Boolean(bun) || LAUNCHED_BY_BUN;
  // Without a bin, "npx aver" would fetch some other package of that name.
  if (main.includes("/node_modules/") && hasBin(process.cwd())) {
    return [onBun ? "bunx" : "npx", "aver"];
  }
  if (hasAverScript()) return onBun ? ["bun", "run", "aver"] : ["npm", "run", "aver", "--"];
  return [RUNTIME, near(main)];
}

/** Whether the working directory has the task that `aver init` writes. */
function hasAverTask(): boolean {
  const settings = RUNNERS.deno!.settings.find(isFile);
  return settings !== undefined &&
    /"aver"\s*:\s*"deno run [^"]*\/cli"/.test(readFileSync(settings, "utf8"));
}

/** Whether it has the script that `aver init` writes for a package with no bin. */
function hasAverScript(): boolean {
  return isFile("package.json") &&
    /"aver"\s*:\s*"(bun|node) [^"]*node_modules\/[^"]*cli\.js"/.test(
      readFileSync("package.json", "utf8"),
    );
}
