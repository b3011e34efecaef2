import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { isFile } from "../../host/files.ts";
import { toPath } from "../../host/paths.ts";
import { stateFolder, writeAtomically } from "../../host/write.ts";
import { upwards } from "../project.ts";

const MOST_KEPT = 200;
const DAY_MS = 86_400_000;

/** Deno runs no module in a folder that its settings exclude. */
function excludesState(root: string): boolean {
  return [...upwards(root)].flatMap((folder) => [`${folder}/deno.json`, `${folder}/deno.jsonc`])
    .some((path) => isFile(path) && /["/]\.(aver|\*)/.test(readFileSync(path, "utf8")));
}

/**
 * Writes a module for Deno to run, and gives its path. That follows from its source, since Deno
 * would check all types again for a path that it has not seen.
 */
export function writeModule(root: string, name: string, source: string): string {
  const folder = `${
    excludesState(root) ? `${toPath(homedir())}/.cache/aver` : stateFolder(root)
  }/modules`;
  const path = `${folder}/${name}-${
    createHash("sha256").update(source).digest("hex").slice(0, 12)
  }.js`;
  if (existsSync(path)) return path;
  const others = existsSync(folder) ? readdirSync(folder) : [];
  for (const other of others.length > MOST_KEPT ? others : []) {
    const age = Date.now() -
      (statSync(`${folder}/${other}`, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > DAY_MS) rmSync(`${folder}/${other}`, { force: true });
  }
  writeAtomically(path, source);
  return path;
}
