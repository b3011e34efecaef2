import { relative } from "node:path";
import { relativeTo, toPath } from "../../host/paths.ts";
import { env } from "../../host/runtime.ts";
import { RECORD_VERSION, type RecordEvent, RUN_FILE } from "../../record/format.ts";
import { readLines, resultFiles } from "../../record/lines.ts";
import { sortRun } from "../../record/merge.ts";
import { addEvents, type Run } from "../../record/run.ts";
import { RecordWriter } from "../../record/writer.ts";
import type { Exit } from "../launch/children.ts";
import type { RunOptions } from "./options.ts";
import { createRecordFolder } from "./record-folder.ts";
import { narrows } from "./share.ts";

/** The command's part of a record: its folder, its first line and its last ones. */
export class Recording {
  readonly folder: string;
  readonly #writer: RecordWriter;

  constructor({ project, runner, selection, shard, passed, record, failOnFlaky }: RunOptions) {
    this.folder = createRecordFolder(project.root, record, shard);
    this.#writer = new RecordWriter(this.folder, RUN_FILE);
    const workspace = env("GITHUB_WORKSPACE");
    const base = workspace && toPath(relative(workspace, project.root));
    this.#writer.write({
      type: "run",
      version: RECORD_VERSION,
      startedAt: new Date().toISOString(),
      host: runner.name,
      selection,
      narrowed: !project.whole || narrows(passed),
      shard,
      failOnFlaky: failOnFlaky || undefined,
      base: base?.startsWith("..") ? undefined : base,
      files: project.files.map((file) => relativeTo(project.root, file)),
    });
  }

  /** Reads what the tests have written, and ends it with what `findings` makes of that. */
  close(exit: Exit, ms: number, findings: (run: Run) => RecordEvent[]): Run {
    const { folder } = this;
    const run = readLines([folder]);
    const closing: RecordEvent[] = [
      ...findings(run),
      { type: "exit", ...exit, durationMs: Math.round(ms), files: resultFiles(folder).length },
    ];
    for (const event of closing) this.#writer.queue(event);
    this.#writer.flush();
    addEvents(run, [run.parts.pop()!.header, ...closing], folder);
    sortRun(run);
    return run;
  }
}
