import { checkShards } from "../../record/merge.ts";
import { readRun } from "../../record/reader.ts";
import { terminalSummary } from "../../report/summary.ts";
import { judge } from "../../report/verdict.ts";
import { UserError } from "../../text/user-error.ts";
import type { Command } from "../arguments.ts";
import { existingPath, projectRoot } from "../project.ts";
import { lastRecord, recordsUnder } from "../run/record-folder.ts";
import { checkReportPaths, REPORT_FLAGS, writeReports } from "../run/reports.ts";
import { terminalPaint } from "../terminal.ts";

export const command: Command = {
  usage: "aver report [folders] [flags]",
  about: "Sums up the records in the folders, or else the last run's, as one run. It runs no test.",
  flags: REPORT_FLAGS,
  async run(args) {
    checkReportPaths(args);
    const folders = args.positionals.length > 0
      ? args.positionals.flatMap(recordsIn)
      : [lastRecord(projectRoot())];
    const merged = readRun([...new Set(folders)]);
    checkShards(merged);
    const run = judge(merged);
    console.log(terminalSummary(run, terminalPaint()));
    await writeReports(run, args);
    return run.verdict.passed ? 0 : 1;
  },
};

function recordsIn(path: string): string[] {
  const found = recordsUnder(existingPath(path));
  if (found.length === 0) {
    throw new UserError(
      `There is no run record in ${path}. Write one with "aver run --record ${path}".`,
    );
  }
  return found;
}
