import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { resolve } from "node:path";
import { relativeTo, toPath } from "../../host/paths.ts";
import { stateFolder } from "../../host/write.ts";
import type { ProblemEvent } from "../../record/format.ts";
import type { Run } from "../../record/run.ts";
import { terminalSummary } from "../../report/summary.ts";
import { judge } from "../../report/verdict.ts";
import { sleep } from "../../scenario/clock.ts";
import { hostFindings } from "../launch/host-findings.ts";
import { launch } from "../launch/launch.ts";
import { checkConfigTypes } from "../launch/type-check.ts";
import { terminalPaint } from "../terminal.ts";
import type { RunOptions } from "./options.ts";
import { junitOf } from "./recorded-run.ts";
import { Recording } from "./recording.ts";
import { shareOf } from "./share.ts";

const POLL_MS = 50;

/** Lets the host watch, and sums up each of its runs. A new JUnit file shows that one has ended. */
export async function watch(asked: RunOptions): Promise<number> {
  const options = { ...asked, ...shareOf(asked) };
  const folder = mkdtempSync(`${stateFolder(options.project.root)}/scratch-`);
  const junit = junitOf(options, folder);
  const writtenAt = () => statSync(junit.path, { throwIfNoEntry: false })?.mtimeMs;
  let watching = true;
  const follow = async (scratch: string) => {
    for (let seen = writtenAt(); watching; await sleep(POLL_MS)) {
      const time = writtenAt();
      const report = time && time !== seen ? readFileSync(junit.path, "utf8") : "";
      if (!/<\/testsuites>|<testsuites[^>]*\/>/.test(report)) continue;
      seen = time;
      const run = await recordRound(
        options,
        folder,
        report,
        options.runner.started(report, scratch),
      );
      console.log(`\n${terminalSummary(judge(run), terminalPaint())}\n`);
    }
  };
  let following: Promise<void> | undefined;
  try {
    const { code, problems } = await launch(options, {
      folder,
      junit,
      onStart: (scratch) => following = follow(scratch),
    });
    for (const problem of problems) console.error(problem);
    return code || problems.length;
  } finally {
    watching = false;
    await following;
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Makes a record of what the tests have written into `live`. */
async function recordRound(
  options: RunOptions,
  live: string,
  report: string,
  started: readonly string[],
): Promise<Run> {
  const { project, runner, selection } = options;
  const ran = new Set(
    started.flatMap((name) => [resolve(name), resolve(project.root, name)].map(toPath)),
  );
  const files = project.files.filter((file) => !runner.watchesChanged || ran.has(file));
  const whole = project.whole && files.length === project.files.length;
  const recording = new Recording({ ...options, project: { ...project, files, whole } });
  for (const name of resultsIn(live)) renameSync(`${live}/${name}`, `${recording.folder}/${name}`);
  const warnings = await checkConfigTypes(options);
  const ms = Number(/<testsuites[^>]* time="([\d.]+)"/.exec(report)?.[1] ?? 0) * 1000;
  return recording.close({ code: 0 }, ms, (run) => {
    const findings = hostFindings(report, run, project.root);
    const heard = new Set([...run.files, ...findings.map(({ file }) => file)]);
    // With no exit status to go by, silence is all that shows a file which failed to load.
    const silent = files.map((file) => relativeTo(project.root, file))
      .filter((file) => selection.filter === undefined && !heard.has(file));
    return [
      ...findings,
      ...silent.map((file): ProblemEvent => ({
        type: "problem",
        file,
        message: "No test was reported from it. If it failed to load, the host's output says why.",
      })),
      ...warnings.map((message) => ({ type: "warning", message } as const)),
    ];
  });
}

/** The names of the results in `live`, without those of a run that a change has cut short. */
function resultsIn(live: string): string[] {
  const newest = new Map<string, string>();
  const writtenAt = (name: string) => statSync(`${live}/${name}`).mtimeMs;
  const names = readdirSync(live).filter((name) => name.endsWith(".jsonl"));
  for (const name of names.sort((a, b) => writtenAt(a) - writtenAt(b))) {
    const file = /^\{"type":"file".*/.exec(readFileSync(`${live}/${name}`, "utf8"))?.[0] ?? name;
    if (newest.has(file)) rmSync(`${live}/${newest.get(file)}`);
    newest.set(file, name);
  }
  return [...newest.values(), ...existsSync(`${live}/attachments`) ? ["attachments"] : []];
}
