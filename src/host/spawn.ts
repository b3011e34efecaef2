import { spawn } from "node:child_process";
import { isWindows } from "./runtime.ts";

/**
 * The `spawn` for a program that a user names. On Windows `npm` and its like are batch files, which
 * need a shell, and arguments that stay text there.
 */
export async function programSpawner(): Promise<typeof spawn> {
  if (!isWindows) return spawn;
  // @ts-ignore: the package has no types of its own.
  return (await import("cross-spawn")).default as typeof spawn;
}
