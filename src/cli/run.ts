import { rmSync } from "node:fs";
import { relativeTo } from "../host/paths.ts";
import type { Run } from "../record/run.ts";
import { terminalSummary } from "../report/summary.ts";
import { verdictOf } from "../report/verdict.ts";
import type { Command } from "./arguments.ts";
import { launch } from "./launch.ts";
import { createRecordFolder } from "./record-folder.ts";
import { recordedRun } from "./recorded-run.ts";
import { RUN_FLAGS, type RunOptions, runOptions } from "./run-options.ts";
import { terminalPaint } from "./terminal.ts";

export const command: Command = {
  usage: "aver run [paths] [flags] [-- flags for the host]",
  about: "Runs the spec files on the project's test runner, records the run and sums it up.",
  flags: { ...RUN_FLAGS, watch: { help: "Run again whenever a file changes" } },
  async run(args) {
    const options = runOptions(args);
    for (const folder of options.project.nested) {
      console.error(
        `Leaving out ${relativeTo(options.project.root, folder)}: it has its own config.`,
      );
    }
    if (options.watch) return watch(options);
    const run = await recordedRun(options);
    console.log(`\n${terminalSummary(run, terminalPaint())}`);
    return exitStatus(run);
  },
};

/** The host's own status where it failed, and otherwise Aver's verdict. */
export function exitStatus(run: Run): number {
  const { typos, reasons } = verdictOf(run);
  const host = run.parts.find(({ exit }) => exit?.code)?.exit?.code;
  return host ?? (typos.length > 0 ? 2 : reasons.length > 0 ? 1 : 0);
}

async function watch(options: RunOptions): Promise<number> {
  const folder = createRecordFolder(options.project.root);
  try {
    const { code, problems } = await launch(options, { folder });
    for (const problem of problems) console.error(problem);
    return code || problems.length;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
