import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { toPath } from "../../host/paths.ts";
import { stateFolder } from "../../host/write.ts";
import { RUN_FILE, type RunEvent } from "../../record/format.ts";
import { UserError } from "../../text/user-error.ts";

/** How many earlier records stay, beside any that a run may still be writing. */
const KEPT = 4;
const MAY_BE_RUNNING_MS = 60 * 60 * 1000;

/** The file, in a project's `.aver`, that names the folder of its last record. */
const LAST = "last-run";

/** What a record's folder holds. Nothing else in it is ever removed. */
const OWN = /^(run\.jsonl|[\da-f-]{36}\.jsonl|attachments|staged|host\.xml)$/;

/** Makes the folder for a new record: within `chosen`, or else among the project's own. */
export function createRecordFolder(
  root: string,
  chosen: string | undefined,
  shard: RunEvent["shard"],
): string {
  const state = stateFolder(root);
  const folder = chosen === undefined
    ? ownFolder(`${state}/runs`)
    : chosenFolder(toPath(resolve(chosen)), shard);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${state}/${LAST}`, folder);
  return folder;
}

/** The folder of the project's last record. */
export function lastRecord(root: string): string {
  const pointer = `${root}/.aver/${LAST}`;
  const folder = existsSync(pointer) ? readFileSync(pointer, "utf8") : undefined;
  if (folder && existsSync(`${folder}/${RUN_FILE}`)) return folder;
  throw new UserError(
    `There is no record of a last run in ${root}. Use "aver run" first, or name a record's folder.`,
  );
}

/** The records in a folder and below it. */
export function recordsUnder(folder: string): string[] {
  if (!statSync(folder).isDirectory()) return [];
  const inner = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^(\..*|node_modules)$/.test(entry.name))
    .flatMap(({ name }) => recordsUnder(`${folder}/${name}`)).sort();
  return existsSync(`${folder}/${RUN_FILE}`) ? [folder, ...inner] : inner;
}

function ownFolder(runs: string): string {
  for (const name of existsSync(runs) ? readdirSync(runs).sort().slice(0, -KEPT) : []) {
    const age = Date.now() - (statSync(`${runs}/${name}`, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > MAY_BE_RUNNING_MS || !isAlive(Number(name.split("-").at(-1)))) {
      rmSync(`${runs}/${name}`, { recursive: true, force: true });
    }
  }
  return `${runs}/${new Date().toISOString().replace(/[-:]/g, "")}-${process.pid}`;
}

/** Each shard has a folder of its own, so that all can be copied into one. An earlier run's go. */
function chosenFolder(base: string, shard: RunEvent["shard"]): string {
  const own = shard ? `shard-${shard.index}-of-${shard.count}` : undefined;
  const names = existsSync(base) ? readdirSync(base) : [];
  const isRecord = names.includes(RUN_FILE);
  if (!isRecord && !shard && names.some((name) => OWN.test(name))) {
    throw new UserError(
      `--record: ${base} has files whose names a record needs. Choose an empty folder.`,
    );
  }
  for (const name of names) {
    const count = /^shard-\d+-of-(\d+)$/.exec(name)?.[1];
    const staleShard = count !== undefined && (name === own || Number(count) !== shard?.count) &&
      existsSync(`${base}/${name}/${RUN_FILE}`);
    if (staleShard || (isRecord && OWN.test(name))) {
      rmSync(`${base}/${name}`, { recursive: true, force: true });
    }
  }
  return own ? `${base}/${own}` : base;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
