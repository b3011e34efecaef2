import { readdirSync, readFileSync, rmSync } from "node:fs";
import { anyPlatform, APPROVALS, roleOf } from "../../approvals/baseline.ts";
import { SEPARATOR } from "../../host/host.ts";
import { folderOf, relativeTo } from "../../host/paths.ts";
import { writeAtomically } from "../../host/write.ts";
import type { Run } from "../../record/run.ts";
import { contestedBaselines } from "../../report/baselines.ts";
import { kebab, READABLE_LENGTH } from "../../text/file-name.ts";
import { filesUnder, type Project } from "../project.ts";

/** The files in one role, under the `__approvals__` folders below `folder`. */
export function approvalFiles(folder: string, role: string, ownOnly: boolean): string[] {
  return filesUnder(folder, folder, ownOnly ? new Set() : undefined)
    .filter((path) => folderOf(folderOf(path)).endsWith(`/${APPROVALS}`) && roleOf(path) === role)
    .sort();
}

/** Puts a run's staged baselines in place, and gives their paths. Those in dispute, and those of tests that failed, stay as they were. */
export function applyStaged(run: Run, root: string): Record<"created" | "changed", string[]> {
  const { folder, exit } = run.parts[0]!;
  const refused = run.approvals.filter(({ status }) => status === "refused").map(({ path }) =>
    path
  );
  const failed = new Set(
    [...run.tests, ...run.plain].filter(({ status }) =>
      status === "fail" || status === "known" || status === "unfinished"
    ).map(({ file, name }) => spaced(file, name)),
  );
  const ofFailures = run.approvals.filter(({ file, test }) => failed.has(spaced(file, test))).map((
    { path },
  ) => path);
  const blocked = new Set([...refused, ...ofFailures, ...contestedBaselines(run).keys()]);
  const latest = new Map(
    run.approvals.filter(({ staged }) => staged).map((event) => [event.path, event]),
  );
  const applied: Record<"created" | "changed", string[]> = { created: [], changed: [] };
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
  const files = new Set(run.parts[0]!.header.files);
  const homes = new Set([...files].map(folderOf));
  const idleFiles = new Set(idle.map(({ file }) => file));
  /** Whether the run has seen every test that could keep a baseline in this folder. */
  const isAccountedFor = (home: string) =>
    readdirSync(`${root}/${home}`).filter((name) => /\.[cm]?[jt]sx?$/.test(name)).every((name) => {
      const file = home ? `${home}/${name}` : name;
      const source = readFileSync(`${root}/${file}`, "utf8");
      // Another runner's tests, those that ".only" hides from the host's report, and a skipped
      // test's baseline under another name: the record shows none of these.
      if (!files.has(file)) {
        return homes.has(home) &&
          !/\b(test|it)(\.\w+)*\s*\(/.test(source);
      }
      const renames = /\b(testName|filePath)\b/.test(source) &&
        idleFiles.has(file);
      return reported.has(file) && !/\.only\b|\bonly:/.test(source) && !renames;
    });
  const unused = approvalFiles(root, "approved", config !== undefined)
    .map((path) => relativeTo(root, path)).filter((path) => !used.has(anyPlatform(path)));
  const homeOf = (path: string) => folderOf(folderOf(folderOf(path)));
  const accountedFor = new Set([...new Set(unused.map(homeOf))].filter(isAccountedFor));
  // By a name's start, since a skipped test may have steps, and a long name is cut. Aver for
  // Node leaves the groups out.
  const kept = new Set(
    idle.flatMap(({ file, name }) =>
      [name, name.split(SEPARATOR).at(-1)!].map((one) =>
        `${folderOf(file)}\0${kebab(kebab(one).slice(0, READABLE_LENGTH))}`
      )
    ),
  );
  return unused.filter((path) => {
    const [home, owner] = [homeOf(path), kebab(path.split("/").at(-2)!)];
    const starts = Array.from({ length: owner.length + 1 }, (_, length) => owner.slice(0, length));
    return accountedFor.has(home) && !starts.some((start) => kept.has(`${home}\0${start}`));
  });
}

/** A test's identity, whichever way its groups are joined. */
function spaced(file: string, name: string): string {
  return `${file}\0${name.replaceAll(SEPARATOR, " ")}`;
}
