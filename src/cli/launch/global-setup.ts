import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { sleep } from "../../scenario/clock.ts";
import type { Child } from "./children.ts";

/**
 * The program that keeps a `globalSetup` alive. It runs on the host's runtime, because the command
 * may be a binary or on another runtime, and cannot import the project's code. It tears down when
 * its input closes, which happens even where the command is killed outright.
 */
function keeperSource(config: string, ready: string, importer: string): string {
  return `import { renameSync, writeFileSync } from "node:fs";
import process from "node:process";

function ignoreSignals() {
  for (const signal of process.platform === "win32" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.removeAllListeners(signal).on(signal, () => {});
  }
}

ignoreSignals();
const closed = new Promise((resolve) => process.stdin.on("end", resolve).resume());
const before = { ...process.env };
const exported = await (${importer})(${JSON.stringify(pathToFileURL(config).href)});
ignoreSignals(); // Vitest has added listeners that exit.
const config = globalThis[Symbol.for("aver.state.v1")]?.config?.current ?? exported.default;
const teardown = await config?.globalSetup?.();
const names = Object.keys({ ...before, ...process.env });
const changed = names.filter((name) => before[name] !== process.env[name]);
const ready = ${JSON.stringify(ready)};
writeFileSync(ready + ".part", JSON.stringify(changed.map((name) => [name, process.env[name]])), { mode: 0o600 });
renameSync(ready + ".part", ready);
await closed;
if (typeof teardown === "function") await teardown();
process.exit(0);
`;
}

/** A `globalSetup` that has run. */
export interface RunningSetup {
  /** The environment variables that it changed, or nothing where it failed. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Runs its teardown, and says whether that succeeded. */
  stop(): Promise<boolean>;
}

/** Whether the config's text shows a `globalSetup`. Looking saves starting a process to ask. */
export function mentionsGlobalSetup(config: string): boolean {
  return readFileSync(config, "utf8").includes("globalSetup");
}

/** Runs the config's `globalSetup` in a process that `start` makes of a script in `folder`. */
export async function startGlobalSetup(
  config: string,
  folder: string,
  importer: string | undefined,
  start: (script: string) => Child,
): Promise<RunningSetup> {
  const script = join(folder, "global-setup.mjs");
  const ready = join(folder, "global-setup.env");
  writeFileSync(script, keeperSource(config, ready, importer ?? "(url) => import(url)"));
  const keeper = start(script);
  let exited = false;
  const exit = keeper.exit.finally(() => exited = true);
  while (!exited && !existsSync(ready)) await sleep(5);
  const changes: Array<[string, string | null]> | undefined = existsSync(ready)
    ? JSON.parse(readFileSync(ready, "utf8"))
    : undefined;
  // The variables may be secrets.
  rmSync(ready, { force: true });
  return {
    env: changes && Object.fromEntries(changes.map(([name, value]) => [name, value ?? undefined])),
    async stop() {
      keeper.process.stdin?.on("error", () => {}).end();
      return (await exit).code === 0;
    },
  };
}
