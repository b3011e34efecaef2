import { rmSync } from "node:fs";
import { relative } from "node:path";
import { relativeTo, toPath } from "../../host/paths.ts";
import { env } from "../../host/runtime.ts";
import { RECORD_VERSION, type RecordEvent, RUN_FILE } from "../../record/format.ts";
import { sortRun } from "../../record/merge.ts";
import { addEvents, type Run } from "../../record/run.ts";
import { RecordWriter } from "../../record/writer.ts";
import { now } from "../../scenario/clock.ts";
import { blindApproval } from "../../suite/run/journal.ts";
import { hostFindings } from "../launch/host-findings.ts";
import { launch } from "../launch/launch.ts";
import type { RunOptions } from "./options.ts";
import { createRecordFolder } from "./record-folder.ts";
import { narrows, shareOf, unrunFiles } from "./share.ts";

const QUIT_EARLY: RecordEvent = {
  type: "problem",
  message: "The host exited before it had reported its tests. Does the code call exit()?",
};

/** Runs the tests, writes their record, and reads it back. */
export async function recordedRun(options: RunOptions): Promise<Run> {
  const { project, runner, selection, shard, passed } = options;
  const folder = createRecordFolder(project.root, options.record, shard);
  const writer = new RecordWriter(folder, RUN_FILE);
  const start = now();
  const workspace = env("GITHUB_WORKSPACE");
  const base = workspace && toPath(relative(workspace, project.root));
  writer.write({
    type: "run",
    version: RECORD_VERSION,
    startedAt: new Date().toISOString(),
    host: runner.name,
    selection,
    narrowed: !project.whole || narrows(passed),
    shard,
    base: base?.startsWith("..") ? undefined : base,
    files: project.files.map((file) => relativeTo(project.root, file)),
  });

  const usersJunit = runner.junitFlag && valueOf(runner.junitFlag, passed);
  const junit = usersJunit || `${folder}/host.xml`;
  const loadReader = () => import("../../record/reader.ts");
  const share = shareOf(options);
  const { problems, report, started, ...exit } = await launch(share, {
    folder,
    junit: { path: junit, asked: Boolean(usersJunit) },
    // The reader brings zod, whose loading can pass while the host works.
    onStart: loadReader,
  });

  const { readRun, resultFiles } = await loadReader();
  const run = readRun([folder]);
  const closing: RecordEvent[] = [
    ...report === undefined || share.filter ? [] : hostFindings(report, run, project.root),
    // A host that stops at an error has said why.
    ...report !== undefined && !exit.signal && (exit.code === 0 || started.length > 0)
      ? unrunFiles(share, started)
      : [],
    ...report === undefined && exit.code === 0 && !share.filter &&
        run.tests.length + (share.shard ? 0 : 1) > 0
      ? [QUIT_EARLY]
      : [],
    ...[blindApproval() ?? []].flat().map((message) => ({ type: "warning", message } as const)),
    ...problems.map((message) => ({ type: "problem", message } as const)),
    {
      type: "exit",
      ...exit,
      durationMs: Math.round(now() - start),
      files: resultFiles(folder).length,
    },
  ];
  if (!usersJunit) rmSync(junit, { force: true });
  for (const event of closing) writer.queue(event);
  writer.flush();
  addEvents(run, [run.parts.pop()!.header, ...closing], folder);
  sortRun(run);
  return run;
}

function valueOf(flag: string, args: readonly string[]): string | undefined {
  const inline = args.find((arg) => arg.startsWith(`${flag}=`))?.slice(flag.length + 1);
  return inline ?? (args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined);
}
