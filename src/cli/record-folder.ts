import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import process from "node:process";

/** How many earlier records stay, beside any that a run may still be writing. */
const KEPT = 4;
const MAY_BE_RUNNING_MS = 60 * 60 * 1000;

/** The project's records, oldest first. */
export function recordFolders(root: string): string[] {
  const runs = `${root}/.aver/runs`;
  return existsSync(runs) ? readdirSync(runs).sort().map((name) => `${runs}/${name}`) : [];
}

/** Makes the folder for a new run's record, and clears away old ones. */
export function createRecordFolder(root: string): string {
  for (const old of recordFolders(root).slice(0, -KEPT)) {
    const age = Date.now() - (statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > MAY_BE_RUNNING_MS || !isAlive(Number(old.split("-").at(-1)))) {
      rmSync(old, { recursive: true, force: true });
    }
  }
  const folder = `${root}/.aver/runs/${
    new Date().toISOString().replace(/[-:]/g, "")
  }-${process.pid}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${root}/.aver/.gitignore`, "*\n");
  return folder;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
