import { existsSync, rmdirSync, rmSync } from "node:fs";
import { folderOf } from "../host/paths.ts";
import { readBytes } from "../host/read.ts";
import { permissionError, permits } from "../host/runtime.ts";
import { filesOf } from "./baseline.ts";

/** A file's bytes, or nothing where there is no such file. */
export function readIfThere(path: string): Uint8Array | undefined {
  if (!permits({ name: "read", path })) {
    throw permissionError("read baselines", "--allow-read --allow-write --allow-env");
  }
  try {
    return readBytes(path);
  } catch (error) {
    if (existsSync(path)) throw error;
  }
}

/** Removes a file, and its folder where that is then empty. */
export function remove(path: string): void {
  if (!existsSync(path)) return;
  if (!permits({ name: "write", path })) throw permissionError(`remove ${path}`, "--allow-write");
  rmSync(path, { force: true });
  try {
    rmdirSync(folderOf(path));
  } catch {
    // Other files are in it.
  }
}

/** Removes what a failed approval left beside a baseline. */
export function clearPending(path: string): void {
  const { received, diff } = filesOf(path);
  remove(received);
  remove(diff);
}
