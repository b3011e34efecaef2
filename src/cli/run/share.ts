import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { isFile } from "../../host/files.ts";
import { relativeTo } from "../../host/paths.ts";
import type { ProblemEvent } from "../../record/format.ts";
import type { LaunchOptions } from "../launch/launch.ts";

/** The hosts' own flags that leave files out, and those that leave out tests. */
const SKIPS_FILES =
  /^--(files-from|exclude|changed|related|shard|ignore|path-ignore-patterns|project|dir|no-run|bail|fail-fast)(=|$)/i;
const SKIPS_TESTS = /^-t|^--(filter|grep|test-?name-?pattern|only|tags-?filter)(=|$)/i;

/** Whether arguments for the host leave some tests out. */
export function narrows(passed: readonly string[]): boolean {
  return passed.some((arg) => SKIPS_FILES.test(arg) || SKIPS_TESTS.test(arg));
}

/** What the host is to run. The files are divided here, so that each shard knows which are its own. */
export function shareOf(options: LaunchOptions): LaunchOptions {
  const { project, shard, passed, selection: { adapters, domains } } = options;
  if (!shard || passed.some((arg) => arg.startsWith("--timings"))) return options;
  const files = project.files.filter((_, at) => at % shard.count === shard.index - 1);
  if (files.length > 0) return { ...options, shard: undefined, project: { ...project, files } };
  // An empty shard runs no test. It loads the files where it has names to check, and else any one.
  const loaded = adapters.length + domains.length > 0 ? project.files : project.files.slice(0, 1);
  return { ...options, shard: undefined, project: { ...project, files: loaded }, filter: "/.^/" };
}

/** A problem for the spec files that the host was given and never started on. */
export function unrunFiles(
  { project: { root, files }, runner, shard, passed, filter }: LaunchOptions,
  started: readonly string[],
): ProblemEvent[] {
  if (shard || filter || passed.some((arg) => SKIPS_FILES.test(arg))) return [];
  const real = (path: string) => isFile(path) ? realpathSync(path) : path;
  const ran = new Set(started.flatMap((name) => [real(resolve(name)), real(resolve(root, name))]));
  return files.filter((file) => !ran.has(real(file))).map((file) => ({
    type: "problem",
    file: relativeTo(root, file),
    message:
      `It was found, but ${runner.name} did not run it. If the host's settings leave it out on purpose, ` +
      `name the paths to run, or pass ${runner.ignoreFlag} after "--".`,
  }));
}
