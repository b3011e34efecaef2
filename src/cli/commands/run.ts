import { UserError } from "../../text/user-error.ts";
import type { Command } from "../arguments.ts";
import { RUN_FLAGS, runOptions } from "../run/options.ts";
import { checkReportPaths, REPORT_FLAGS, writeReports } from "../run/reports.ts";
import { runAndSumUp } from "../run/sum-up.ts";

export const command: Command = {
  usage: "aver run [paths] [flags] [-- flags for the host]",
  about: "Runs the spec files on the project's test runner, records the run and sums it up.",
  flags: {
    ...RUN_FLAGS,
    watch: { help: "Run again whenever a file changes" },
    "last-failed": { help: "Run only what failed in the last run" },
    repeat: { value: "N", help: "Run each scenario N times, and say how often it failed" },
    "fail-on-flaky": { help: "Fail where a scenario passed only on a retry" },
    ...REPORT_FLAGS,
    record: { value: "DIR", help: `Keep the run's record there, for "aver report"` },
  },
  async run(args) {
    checkReportPaths(args);
    const options = args.has("last-failed")
      ? (await import("../run/last-failed.ts")).lastFailed(runOptions(args))
      : runOptions(args);
    if (!options) return 0;
    if (options.watch) {
      const needless = [...Object.keys(REPORT_FLAGS), "record"].find(args.has);
      if (needless) throw new UserError(`--${needless} needs a run that ends, and so not --watch.`);
      return (await import("../run/watch.ts")).watch(options);
    }
    const run = await runAndSumUp(options, false);
    await writeReports(run, args);
    return run.verdict.exitStatus;
  },
};
