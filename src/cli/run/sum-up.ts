import { remove } from "../../approvals/store.ts";
import { relativeTo } from "../../host/paths.ts";
import { section, terminalSummary } from "../../report/summary.ts";
import { judge, type JudgedRun } from "../../report/verdict.ts";
import { terminalPaint } from "../terminal.ts";
import { applyStaged, obsoleteBaselines } from "./baselines.ts";
import type { RunOptions } from "./options.ts";
import { recordedRun } from "./recorded-run.ts";

/** Runs the tests, deals with their baselines and prints the summary. */
export async function runAndSumUp(
  options: RunOptions,
  prune: boolean,
): Promise<JudgedRun> {
  const { project } = options;
  for (const folder of project.nested) {
    console.error(`Leaving out ${relativeTo(project.root, folder)}: it has its own config.`);
  }
  const run = judge(await recordedRun(options));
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
  const doubt = run.verdict.passed ? run.verdict.partial : "a failed run";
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
  return run;
}
