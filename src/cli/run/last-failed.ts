import { SEPARATOR } from "../../host/host.ts";
import { relativeTo } from "../../host/paths.ts";
import type { PlainEvent } from "../../record/format.ts";
import { readRun } from "../../record/reader.ts";
import { isFlaky } from "../../report/scenarios.ts";
import { judge } from "../../report/verdict.ts";
import { literalPattern, oneLine } from "../../text/escape.ts";
import { count } from "../../text/show.ts";
import { UserError } from "../../text/user-error.ts";
import type { RunOptions } from "./options.ts";
import { lastRecord } from "./record-folder.ts";
import { narrows } from "./share.ts";

/** The filter goes into a command line and a variable, which have limits. */
const LONGEST_FILTER = 10_000;

/** Narrows a run to what failed in the last one, and says what that is. It gives nothing where that one passed. */
export function lastFailed(options: RunOptions): RunOptions | undefined {
  const { project, selection, runner } = options;
  if (selection.filter !== undefined) {
    throw new UserError("--last-failed is a filter itself. Leave out --filter.");
  }
  const last = judge(readRun([lastRecord(project.root)]));
  if (last.verdict.passed) return void console.log("Nothing failed in the last run.");

  const failed = [
    ...last.tests.map((test) => ({ ...test, name: `${test.name} [${oneLine(test.adapter)}]` })),
    // Deno selects a test with all its steps.
    ...last.plain.map((test) =>
      runner.name === "deno" ? { ...test, name: test.name.split(SEPARATOR)[0]! } : test
    ),
  ].filter(({ status }) => status === "fail");
  const names = [...new Set(failed.map(({ name }) => name))];
  // Elsewhere a scenario may stand in a group of the host's, which the record does not name.
  const start = runner.name === "deno" ? "^" : "(^| )";
  const pattern = `/${start}(${names.map(literalPattern).join("|")})$/`;
  const broken = [
    ...last.problems.map(({ file }) => file),
    ...last.plain.filter(isNoTest).map(({ file }) => file),
  ];
  // Any other reason, such as a cut-off or a lack of coverage, is the whole run's.
  const flaky = last.parts[0]!.header.failOnFlaky ? last.tests.filter(isFlaky) : [];
  const explained = last.verdict.reasons.length === last.problems.length + flaky.length &&
    last.verdict.typos.length === 0 && !broken.includes(undefined);
  const wanted = new Set(
    explained
      ? [...broken, ...[...failed, ...flaky].map(({ file }) => file)]
      : last.parts[0]!.header.files,
  );
  const files = project.files.filter((file) => wanted.has(relativeTo(project.root, file)));
  if (files.length === 0) {
    throw new UserError(
      `What failed in the last run is not among these spec files. It was in ${
        [...wanted].join(", ")
      }.`,
    );
  }
  const byName = explained && broken.length + flaky.length === 0 &&
    pattern.length <= LONGEST_FILTER;
  const chooses =
    selection.adapters.length + selection.domains.length + selection.tags.length > 0 ||
    options.shard || narrows(options.passed);
  const isMeant = (file: string) =>
    project.whole || files.some((one) => relativeTo(project.root, one) === file);
  console.log(
    byName
      ? `Running the ${count(names.length, "test")} that failed in the last run.`
      : `Running all of ${
        count(files.length, "spec file")
      }, since more than single tests failed in the last run.`,
  );
  return {
    ...options,
    expected: byName && !chooses ? failed.filter(({ file }) => isMeant(file)) : [],
    project: { ...project, files, whole: project.whole && files.length === project.files.length },
    selection: { ...selection, filter: byName ? pattern : undefined },
  };
}

/** Whether a host has reported a failure of a file, or of its hooks, as a test. */
function isNoTest({ status, name, file }: PlainEvent): boolean {
  return status === "fail" &&
    (name.includes(file.split("/").at(-1)!) || /\((unnamed|unhandled error)\)$/.test(name));
}
