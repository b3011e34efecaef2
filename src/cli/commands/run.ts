import { UserError } from "../../text/user-error.ts";
import type { Command } from "../arguments.ts";
import { launch } from "../launch/launch.ts";
import { RUN_FLAGS, type RunOptions, runOptions } from "../run/options.ts";
import { checkReportPaths, REPORT_FLAGS, writeReports } from "../run/reports.ts";
import { runAndSumUp } from "../run/sum-up.ts";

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
    const run = await runAndSumUp(options, false);
    await writeReports(run, args);
    return run.verdict.exitStatus;
  },
};

async function watch(options: RunOptions): Promise<number> {
  const { code, problems } = await launch(options, {});
  for (const problem of problems) console.error(problem);
  return code || problems.length;
}
