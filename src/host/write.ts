import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { folderOf } from "./paths.ts";
import { permissionError, permits } from "./runtime.ts";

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

/** Makes the project's `.aver` folder, which git is told to ignore, and gives its path. */
export function stateFolder(root: string): string {
  mkdirSync(`${root}/.aver`, { recursive: true });
  writeFileSync(`${root}/.aver/.gitignore`, "*\n");
  return `${root}/.aver`;
}
