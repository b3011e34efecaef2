import { readdirSync, readFileSync, rmSync } from "node:fs";
import { anyPlatform, APPROVALS, roleOf } from "../approvals/baseline.ts";
import { writeAtomically } from "../approvals/store.ts";
import { folderOf, relativeTo } from "../host/paths.ts";
import type { Run } from "../record/run.ts";
import { contestedBaselines } from "../report/baselines.ts";
import { kebab, READABLE_LENGTH } from "../text/file-name.ts";
import { filesUnder, type Project } from "./project.ts";

/** The files in one role, under the `__approvals__` folders below `folder`. */
export function approvalFiles(folder: string, role: string, ownOnly: boolean): string[] {
  return filesUnder(folder, folder, ownOnly ? new Set() : undefined)
    .filter((path) => folderOf(folderOf(path)).endsWith(`/${APPROVALS}`) && roleOf(path) === role)
    .sort();
}

/** Puts a run's staged baselines in place, and gives their paths. Those in dispute stay as they were. */
export function applyStaged(run: Run, root: string): Record<"created" | "changed", string[]> {
  const { folder, exit } = run.parts[0]!;
  const refused = run.approvals.filter(({ status }) => status === "refused").map(({ path }) =>
    path
  );
  const blocked = new Set([...refused, ...contestedBaselines(run).keys()]);
  const latest = new Map(
    run.approvals.filter(({ staged }) => staged).map((event) => [event.path, event]),
  );
  const applied = { created: [] as string[], changed: [] as string[] };
  for (const { path, status, staged } of exit?.signal ? [] : latest.values()) {
    if (blocked.has(path)) continue;
    writeAtomically(
      /^(\/|\w:)/.test(path) ? path : `${root}/${path}`,
      readFileSync(`${folder}/${staged}`),
    );
    applied[status === "created" ? "created" : "changed"].push(path);
  }
  rmSync(`${folder}/staged`, { recursive: true, force: true });
  return applied;
}

/** The baselines that a complete, green run shows to belong to no test. */
export function obsoleteBaselines(run: Run, { root, config }: Project): string[] {
  const used = new Set(run.approvals.map(({ path }) => anyPlatform(path)));
  const tests = [...run.tests, ...run.plain];
  const reported = new Set(tests.map(({ file }) => file));
  const idle = tests.filter(({ status }) => status !== "pass");
  const { files } = run.parts[0]!.header;
  return approvalFiles(root, "approved", config !== undefined).map((path) => relativeTo(root, path))
    .filter((path) => {
      if (used.has(anyPlatform(path))) return false;
      const home = folderOf(folderOf(folderOf(path)));
      const specs = files.filter((file) => folderOf(file) === home);
      // A file that the host passed over, or that is no spec file to us, may own it.
      const allSeen = specs.length > 0
        ? specs.every((file) => reported.has(file))
        : !readdirSync(`${root}/${home}`).some((name) => /\.[cm]?[jt]sx?$/.test(name));
      const owner = kebab(path.split("/").at(-2)!);
      // By its start, since a skipped test may have steps, and a long name is cut.
      const kept = ({ file, name }: (typeof idle)[number]) =>
        folderOf(file) === home && owner.startsWith(kebab(kebab(name).slice(0, READABLE_LENGTH)));
      return allSeen && !idle.some(kept);
    });
}
