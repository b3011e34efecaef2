import { remove } from "../approvals/store.ts";
import { relativeTo } from "../host/paths.ts";
import type { Run } from "../record/run.ts";
import { section, terminalSummary } from "../report/summary.ts";
import { verdictOf, whyPartial } from "../report/verdict.ts";
import { UserError } from "../text/user-error.ts";
import type { Command } from "./arguments.ts";
import { applyStaged, obsoleteBaselines } from "./baselines.ts";
import { launch } from "./launch.ts";
import { recordedRun } from "./recorded-run.ts";
import { checkReportPaths, REPORT_FLAGS, writeReports } from "./reports.ts";
import { RUN_FLAGS, type RunOptions, runOptions } from "./run-options.ts";
import { terminalPaint } from "./terminal.ts";

export const command: Command = {
  usage: "aver run [paths] [flags] [-- flags for the host]",
  about: "Runs the spec files on the project's test runner, records the run and sums it up.",
  flags: {
    ...RUN_FLAGS,
    watch: { help: "Run again whenever a file changes" },
    ...REPORT_FLAGS,
    record: { value: "DIR", help: `Keep the run's record there, for "aver report"` },
  },
  async run(args) {
    checkReportPaths(args);
    const options = runOptions(args);
    if (options.watch) {
      const needless = [...Object.keys(REPORT_FLAGS), "record"].find(args.has);
      if (needless) throw new UserError(`--${needless} needs a run that ends, and so not --watch.`);
      return watch(options);
    }
    const { run, status } = await runAndSumUp(options, false);
    await writeReports(run, args);
    return status;
  },
};

/** Runs the tests, deals with their baselines and prints the summary. */
export async function runAndSumUp(
  options: RunOptions,
  prune: boolean,
): Promise<{ run: Run; status: number }> {
  const { project } = options;
  for (const folder of project.nested) {
    console.error(`Leaving out ${relativeTo(project.root, folder)}: it has its own config.`);
  }
  const run = await recordedRun(options);
  const status = exitStatus(run);
  const paint = terminalPaint();
  const sections: string[] = [];
  const list = (title: string, paths: string[]) =>
    sections.push(...section(paint.bold(title), paths, Infinity));
  if (options.approve) {
    const { created, changed } = applyStaged(run, project.root);
    list("Baselines created", created);
    list("Baselines changed", changed);
    if (created.length + changed.length === 0) sections.push("No baseline was created or changed.");
  }
  const doubt = status === 0 ? whyPartial(run) : "a failed run";
  const obsolete = doubt ? [] : obsoleteBaselines(run, project);
  for (const path of prune ? obsolete : []) remove(`${project.root}/${path}`);
  if (prune && doubt) {
    sections.push(`Nothing was pruned: ${doubt} cannot show that a baseline is obsolete.`);
  }
  list(
    prune
      ? "Obsolete baselines deleted"
      : `Obsolete baselines ("aver approve --prune" deletes them)`,
    obsolete,
  );
  console.log(`\n${terminalSummary(run, paint, sections)}`);
  return { run, status };
}

/** The host's own status where it failed, and otherwise Aver's verdict. */
function exitStatus(run: Run): number {
  const host = run.parts.find(({ exit }) => exit?.code)?.exit?.code;
  const { passed, typos } = verdictOf(run);
  return host ?? (passed ? 0 : typos.length > 0 ? 2 : 1);
}

async function watch(options: RunOptions): Promise<number> {
  const { code, problems } = await launch(options, {});
  for (const problem of problems) console.error(problem);
  return code || problems.length;
}
