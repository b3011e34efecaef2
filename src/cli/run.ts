import { rmSync } from "node:fs";
import { remove } from "../approvals/store.ts";
import { relativeTo } from "../host/paths.ts";
import type { Run } from "../record/run.ts";
import { section, terminalSummary } from "../report/summary.ts";
import { verdictOf, whyPartial } from "../report/verdict.ts";
import type { Command } from "./arguments.ts";
import { applyStaged, obsoleteBaselines } from "./baselines.ts";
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
    return options.watch ? watch(options) : (await runAndSumUp(options, false)).status;
  },
};

/** Runs the tests, deals with their baselines and prints the summary.  */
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
  if (prune) { for (const path of obsolete) remove(`${project.root}/${path}`); }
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
