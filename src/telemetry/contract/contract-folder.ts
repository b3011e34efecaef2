import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { toPath } from "../../host/paths.ts";
import { writeAtomically } from "../../host/write.ts";
import { kebab } from "../../text/file-name.ts";
import { groupBy } from "../../text/group.ts";
import { show } from "../../text/show.ts";
import { UserError } from "../../text/user-error.ts";
import { CONTRACT_ENDING, readContract } from "./contract-file.ts";
import type { Contract, ContractEntry, GivenContract } from "./extract.ts";

/** The contracts in a folder and in the folders within it, one for each domain. */
export function contractsIn(folder: string): Contract[] {
  const filesIn = (path: string, depth: number): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? depth < 2
        ? readdirSync(path).sort().flatMap((name) => filesIn(join(path, name), depth + 1))
        : []
      : depth > 0 && path.endsWith(CONTRACT_ENDING)
      ? [path]
      : [];
  return [...groupBy(filesIn(folder, 0).map(readContract), ({ domain }) => domain)].map((
    [domain, parts],
  ) => ({
    version: Math.max(...parts.map(({ version }) => version)),
    domain,
    entries: parts.flatMap(({ entries }) => entries),
  }));
}

/** Reads a file that holds one entry. */
export function entryIn(path: string): { domain: string; entry: ContractEntry } {
  const { domain, entries } = readContract(path);
  if (entries.length === 1) return { domain, entry: entries[0]! };
  throw new UserError(`${path} has ${entries.length} entries, and not one. Use readContracts().`);
}

function slugOf(testName: string): string {
  return kebab(testName.toLowerCase().replace(/[^a-z\d\s-]/g, ""));
}

/** Writes a file for each entry, and gives their paths. */
export function writeEntries({ domain, entries }: GivenContract, dir: string): string[] {
  if (/[\\/\0]|^\.{0,2}$/.test(domain)) {
    throw new TypeError(`writeContracts(): the domain ${show(domain)} cannot be a folder's name.`);
  }
  const files = groupBy(
    entries,
    ({ testName }) => join(dir, domain, slugOf(testName) + CONTRACT_ENDING),
  );
  for (const [path, [first, second]] of files) {
    if (!second) continue;
    throw new Error(
      `writeContracts(): ${show(first!.testName)} and ${
        show(second.testName)
      } would both be written to ${path}. Rename one of them.`,
    );
  }
  const extractedAt = new Date().toISOString();
  for (const [path, [entry]] of files) {
    const file = { version: 1, domain, testName: entry!.testName, extractedAt, entry };
    writeAtomically(toPath(path), `${JSON.stringify(file, null, 2)}\n`);
  }
  return [...files.keys()];
}
