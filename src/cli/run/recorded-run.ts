import { rmSync } from "node:fs";
import { SEPARATOR } from "../../host/host.ts";
import type { RecordEvent } from "../../record/format.ts";
import type { Run } from "../../record/run.ts";
import { now } from "../../scenario/clock.ts";
import { blindApproval } from "../../suite/run/journal.ts";
import { oneLine } from "../../text/escape.ts";
import { show } from "../../text/show.ts";
import { hostFindings } from "../launch/host-findings.ts";
import { type Launch, launch } from "../launch/launch.ts";
import { checkConfigTypes } from "../launch/type-check.ts";
import type { RunOptions } from "./options.ts";
import { Recording } from "./recording.ts";
import { shareOf, unrunFiles } from "./share.ts";

const QUIT_EARLY: RecordEvent = {
  type: "problem",
  message: "The host exited before it had reported its tests. Does the code call exit()?",
};

/** Runs the tests, writes their record, and reads it back. */
export async function recordedRun(options: RunOptions): Promise<Run> {
  const start = now();
  const recording = new Recording(options);
  const { folder } = recording;
  const junit = junitOf(options, folder);
  const share = shareOf(options);
  const typeWarnings = checkConfigTypes(options);
  const { problems, report, started, ...exit } = await launch(share, {
    folder,
    junit,
  });
  if (!junit.asked) rmSync(junit.path, { force: true });
  const warnings = [...exit.signal ? [] : await typeWarnings, blindApproval() ?? []].flat();

  const reported = (run: Run) => {
    if (report === undefined || share.filter) return [];
    const found = hostFindings(report, run, options.project.root);
    return [...found, ...exit.code === 0 ? lostTests(options, run, found) : []];
  };

  return recording.close(exit, now() - start, (run) => [
    ...reported(run),
    // A host that stops at an error has said why.
    ...report !== undefined && !exit.signal && (exit.code === 0 || started.length > 0)
      ? unrunFiles(share, started)
      : [],
    ...report === undefined && exit.code === 0 && !share.filter &&
        run.tests.length + (share.shard ? 0 : 1) > 0
      ? [QUIT_EARLY]
      : [],
    ...warnings.map((message) => ({ type: "warning", message } as const)),
    ...problems.map((message) => ({ type: "problem", message } as const)),
  ]);
}

/** A problem for each test that failed in the last run, and that this one has not met. */
function lostTests(
  { expected = [] }: RunOptions,
  { tests }: Run,
  reported: RecordEvent[],
): RecordEvent[] {
  const met = [
    ...tests.map(({ name, adapter }) => `${name} [${oneLine(adapter)}]`),
    ...reported.flatMap((one) =>
      one.type === "plain" ? [one.name, one.name.split(SEPARATOR)[0]] : []
    ),
  ];
  return expected.filter(({ name }) => !met.includes(name)).map(({ name, file }) => ({
    type: "problem",
    file,
    message: `${show(name)} failed in the last run, and was not found. Run without --last-failed.`,
  }));
}

/** Where the host is to write JUnit: in `folder`, unless the user's own flag names a file. */
export function junitOf({ runner, passed }: RunOptions, folder: string): Launch["junit"] {
  const asked = runner.junitFlag && valueOf(runner.junitFlag, passed);
  return { path: asked || `${folder}/host.xml`, asked: Boolean(asked) };
}

function valueOf(flag: string, args: readonly string[]): string | undefined {
  const inline = args.find((arg) => arg.startsWith(`${flag}=`))?.slice(flag.length + 1);
  return inline ?? (args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined);
}
