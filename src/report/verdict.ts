import type { Run } from "../record/run.ts";
import { list, show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { contestedBaselines } from "./baselines.ts";
import { coverageOfRun } from "./coverage.ts";
import { isFlaky, placeOf } from "./scenarios.ts";

/** Whether a run passed, and why not. */
export interface Verdict {
  readonly passed: boolean;
  /** Names that the user asked for and that select nothing. */
  readonly typos: readonly string[];
  /** Reasons beyond the tests that failed. */
  readonly reasons: readonly string[];
  readonly failedTests: number;
  /** Why the run is less than all of the project's tests, where it is. */
  readonly partial?: string;
  /** Whether some process of the run ended before its work did. */
  readonly incomplete: boolean;
  /** The status with which the command that ran it exits: the host's own, where that failed. */
  readonly exitStatus: number;
}

/** A run with its verdict. The exit status, the summary and every report read that one. */
export interface JudgedRun extends Run {
  readonly verdict: Verdict;
}

/** Judges a run to which nothing more will be added. */
export function judge(run: Run): JudgedRun {
  return { ...run, verdict: verdictOf(run) };
}

/** Whether the record holds one shard of several, and so says little of the whole. */
function isLoneShard(run: Run): boolean {
  return run.parts.length === 1 && (run.parts[0]!.header.shard?.count ?? 1) > 1;
}

function whyPartial(run: Run): string | undefined {
  if (isLoneShard(run)) return "one shard";
  const filtered = run.parts.some(({ header: { narrowed, selection } }) =>
    narrowed || selection.filter !== undefined ||
    selection.adapters.length + selection.domains.length + selection.tags.length > 0
  );
  if (filtered) return "a filtered run";
  if (isCutOff(run)) return "an incomplete run";
  return run.passedOver.length > 0 ? "a run that passed over some tests" : undefined;
}

function isCutOff(run: Run): boolean {
  return run.unfinishedFiles.length + run.missingShards.length > 0 ||
    run.parts.some(({ exit }) => !exit || exit.signal);
}

function verdictOf(run: Run): Verdict {
  const typos = findTypos(run);
  const failedTests = [...run.tests, ...run.plain].filter(({ status }) => status === "fail").length;
  const reasons = [
    ...run.problems.map(({ file, message }) => file ? `${file}: ${message}` : message),
    ...[...contestedBaselines(run)].map(([path, owners]) =>
      `Several tests claim the baseline ${path}: ${
        owners.map(({ file, test }) => `${show(test)} in ${file}`).join(" and ")
      }. Rename all but one.`
    ),
    ...cutOff(run),
    ...silentFiles(run),
    ...flakiness(run),
  ];
  const failedHost = run.parts.find(({ exit }) => exit && exit.code !== 0);
  if (reasons.length + failedTests === 0 && failedHost) {
    const { header, exit } = failedHost;
    reasons.push(`${header.host} exited with status ${exit!.code}. Its output says why.`);
  }
  if (reasons.length + typos.length + failedTests === 0) reasons.push(...emptiness(run));
  // Last, since a run that is empty or broken falls short too, and that is not its cause.
  const partial = whyPartial(run);
  if (!partial) reasons.push(...shortfalls(run));
  const passed = reasons.length + typos.length + failedTests === 0;
  const exitStatus = failedHost?.exit?.code ?? (passed ? 0 : typos.length > 0 ? 2 : 1);
  return { passed, typos, reasons, failedTests, partial, incomplete: isCutOff(run), exitStatus };
}

function findTypos(run: Run): string[] {
  // With no suite loaded, no name is known, and so none is known to be wrong.
  if (run.files.length === 0) return [];
  const lone = isLoneShard(run);
  const known = {
    adapter: run.domains.flatMap(({ adapters }) => adapters),
    domain: run.domains.map(({ name }) => name),
    tag: [...run.tags],
  };
  const ran = run.tests.filter(({ result }) => result).map(({ adapter }) => adapter);
  const typos = run.parts.flatMap(({ header: { selection } }) =>
    ([["adapter", selection.adapters], ["domain", selection.domains], [
      "tag",
      selection.tags,
    ]] as const)
      .filter(([what]) => !lone || what !== "tag")
      .flatMap(([what, names]) =>
        names.filter((name) =>
          !known[what].includes(name) && !(what === "adapter" && ran.includes(name))
        )
          .map((name) =>
            unknownName(what, name, known[what]) +
            (name.includes(",") ? ` To choose several, repeat --${what}.` : "")
          )
      )
  );
  return [...new Set(typos)];
}

function cutOff(run: Run): string[] {
  const stops = run.parts.flatMap(({ header: { shard }, exit }) => {
    const who = shard ? `shard ${shard.index}/${shard.count}` : "it";
    if (exit && !exit.signal) return [];
    return `The run is incomplete: ${who} was ${exit ? `ended by ${exit.signal}` : "cut off"}.`;
  });
  const files = run.unfinishedFiles.map((file) =>
    `The run is incomplete: ${file} did not run to its end.`
  );
  const missing = run.missingShards.map((shard) =>
    `The run is incomplete: the record of shard ${shard} is missing.`
  );
  return [...missing, ...stops, ...files];
}

/** Deno's own report says nothing of a file that failed to load, so such a one shows by its silence. */
function silentFiles(run: Run): string[] {
  const failed = run.parts.find(({ header, exit }) => header.host === "deno" && exit?.code === 1);
  if (
    !failed || isLoneShard(run) || run.missingShards.length > 0 ||
    failed.header.selection.filter !== undefined
  ) return [];
  const heard = new Set([...run.files, ...run.plain.map(({ file }) => file)]);
  const silent = failed.header.files.filter((file) => !heard.has(file));
  const names = silent.slice(0, 10).join(", ") +
    (silent.length > 10 ? ` and ${silent.length - 10} more` : "");
  return silent.length === 0
    ? []
    : [`No test was reported from ${names}. If that failed to load, the host's output says why.`];
}

function flakiness(run: Run): string[] {
  const flaky = run.parts.some(({ header }) => header.failOnFlaky) ? run.tests.filter(isFlaky) : [];
  return flaky.map((test) =>
    `${test.name} [${test.adapter}] (${
      placeOf(test)
    }) passed only on a retry, which --fail-on-flaky refuses.`
  );
}

function shortfalls(run: Run): string[] {
  return coverageOfRun(run).filter(({ belowMinimum }) => belowMinimum).map((coverage) =>
    `The vocabulary coverage of ${show(coverage.domain.name)} is ${coverage.percentage}%, below ` +
    `the minimum of ${run.minCoverage}%. Never called: ${list(coverage.missed)}.`
  );
}

function emptiness(run: Run): string[] {
  if (isLoneShard(run)) return [];
  const ran = (tests: ReadonlyArray<{ status: string }>) =>
    tests.some((test) => test.status === "pass" || test.status === "known");
  const choosesScenarios = run.parts.some((
    { header: { selection: { adapters, domains, tags } } },
  ) => adapters.length + domains.length + tags.length > 0);
  if (ran(run.tests) || (ran(run.plain) && !choosesScenarios)) return [];
  const cause = whyPartial(run)
    ? "The filters select no test that runs."
    : "Every test is skipped, or there is none.";
  return [`No ${ran(run.plain) ? "scenario" : "test"} ran, so nothing was checked. ${cause}`];
}
