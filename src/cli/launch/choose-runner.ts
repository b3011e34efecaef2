import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { findOnPath } from "../../host/programs.ts";
import { unknownName } from "../../text/suggest.ts";
import { UserError } from "../../text/user-error.ts";
import { upwards } from "../project.ts";
import { RUNNERS } from "../runners/all.ts";
import type { Runner } from "../runners/runner.ts";
import { COMPILED, LAUNCHED_BY_BUN, RUNTIME } from "../self.ts";

/** A program to start, and the variables that it needs. */
export interface Executable {
  readonly path: string;
  readonly env?: Readonly<Record<string, string>>;
}

/** The host that `--runner` names, else the project's, else the one that this command runs on. */
export function chooseRunner(name: string | undefined, root: string): Runner {
  if (name !== undefined) {
    if (Object.hasOwn(RUNNERS, name)) return RUNNERS[name]!;
    throw new UserError(unknownName("runner", name, Object.keys(RUNNERS)));
  }
  const all = Object.values(RUNNERS);
  // "bunx aver" starts Node, for the sake of the script's first line.
  const runtime = LAUNCHED_BY_BUN && RUNTIME === "node" ? "bun" : RUNTIME;
  const native = (some: Runner[]) => some.find(({ program }) => program === runtime) ?? some[0]!;
  for (const folder of upwards(root)) {
    const has = (files: readonly string[]) => files.some((file) => existsSync(join(folder, file)));
    const usesVitest = has(["package.json"]) &&
      /"vitest"\s*:/.test(readFileSync(join(folder, "package.json"), "utf8"));
    const marked = [
      all.filter(({ settings }) => has(settings)),
      usesVitest ? [RUNNERS.vitest!] : [],
      all.filter(({ lockFiles }) => has(lockFiles)),
    ].find((runners) => runners.length > 0);
    if (marked) return native(marked);
  }
  return native(all);
}

/** Finds a host's program: this very runtime, the project's own copy, or the one on PATH. */
export function findExecutable({ program }: Runner, root: string): Executable {
  if (program === RUNTIME && !COMPILED) return { path: process.execPath };
  const local = [...upwards(root)].flatMap((folder) =>
    // On Windows, npm's .bin holds scripts that need a shell, so look inside the packages too.
    [".bin", program, `${program}/bin`].map((inside) => join(folder, "node_modules", inside))
  );
  const path = findOnPath(program, local);
  if (path) return { path };
  // An executable that Bun compiled holds all of Bun, and acts as Bun when this is set.
  if (program === "bun" && RUNTIME === "bun") {
    return { path: process.execPath, env: { BUN_BE_BUN: "1" } };
  }
  throw new UserError(
    `Cannot run the tests: "${program}" is not on PATH. Install it, or choose another host ` +
      `with --runner ${Object.keys(RUNNERS).join("|")}.`,
  );
}
