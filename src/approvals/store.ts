import { existsSync, mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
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

/** Writes a file so that a reader, or a kill, finds either all of the old or all of the new. */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  if (!permits({ name: "write", path })) throw permissionError(`write ${path}`, "--allow-write");
  mkdirSync(folderOf(path), { recursive: true });
  const temporary = `${folderOf(path)}/.${crypto.randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, content);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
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
