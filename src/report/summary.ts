import type { Run, Status, TestResult } from "../record/run.ts";
import { indent, oneLine, plainText } from "../text/escape.ts";
import type { Paint } from "../text/paint.ts";
import { count } from "../text/show.ts";
import { coverageOfRun, type DomainCoverage } from "./coverage.ts";
import { disagrees, isFlaky, placeOf, scenariosOf, sidesOf } from "./scenarios.ts";
import { explorationOf } from "./story.ts";
import { telemetryOfRun } from "./telemetry.ts";
import { repeatsOfRun, slowestScenarios, slowestSteps } from "./timing.ts";
import type { JudgedRun } from "./verdict.ts";

const MAX_LISTED = 20;

const WORDS: Record<Status, string> = {
  pass: "passed",
  fail: "failed",
  known: "failed as known",
  skip: "skipped",
  todo: "to do",
  unfinished: "unfinished",
};

/** Counts tests by their status: `3 passed, 1 failed`. */
export function tally(tests: ReadonlyArray<{ readonly status: Status }>): string {
  return Object.entries(WORDS)
    .map(([status, word]) => [tests.filter((test) => test.status === status).length, word] as const)
    .filter(([n]) => n > 0).map((pair) => pair.join(" ")).join(", ");
}

/** A heading with its entries, or nothing where there are none. */
export function section(title: string, entries: readonly string[], limit = MAX_LISTED): string[] {
  const more = entries.length > limit ? [`… and ${entries.length - limit} more`] : [];
  return entries.length === 0
    ? []
    : [`${title}\n${indent([...entries.slice(0, limit), ...more].join("\n"))}`];
}

/** The summary that closes a run on a terminal. `more` are sections to put before the verdict. */
export function terminalSummary(
  run: JudgedRun,
  paint: Paint,
  more: readonly string[] = [],
): string {
  const { passed, typos, reasons, failedTests } = run.verdict;
  const listed = (title: string, entries: string[]) => section(paint.bold(title), entries);
  const partial = run.verdict.partial;
  const caveats = [
    ...partial && run.minCoverage > 0 ? [`the minimum is not enforced in ${partial}`] : [],
    ...run.tests.some(({ result }) => result?.exploration) ? ["explorations do not count"] : [],
  ].join("; ");
  const chosen = run.parts.flatMap(({ header }) => header.selection.domains);
  const covered = coverageOfRun(run).filter(({ domain }) =>
    chosen.length === 0 || chosen.includes(domain.name)
  );
  const details = typos.length > 0 ? [] : [
    ...passed && run.tests.length + run.plain.length === 0 ? ["This shard has no test."] : [],
    ...listed("Results by adapter", resultsByAdapter(run, paint)),
    ...listed("Adapters disagree", disagreements(run)),
    ...listed(
      "Explorations",
      run.tests.filter(({ result }) => result?.exploration).map((test) =>
        `${nameAndPlace(test)}\n${indent(explorationOf(test).map(oneLine).join("\n"))}`
      ),
    ),
    ...listed(
      "Passed only on a retry",
      run.tests.filter(isFlaky).map((test) => oneLine(`${test.name} [${test.adapter}]`)),
    ),
    ...listed("Repeats", repeatsOfRun(run).map(oneLine)),
    ...listed(
      "Known bugs",
      run.tests.filter(({ status }) => status === "known").map((test) =>
        oneLine(`${test.name} [${test.adapter}] (${placeOf(test)})`)
      ),
    ),
    ...listed("Passed without calling a step", stepless(run)),
    ...listed(`Vocabulary coverage${caveats && ` (${caveats})`}`, coverage(covered)),
    ...listed(
      `Refusals that no scenario has seen${partial ? ` (in ${partial})` : ""}`,
      unseenRefusals(covered),
    ),
    ...listed("Telemetry", table(telemetryOfRun(run))),
    ...listed("Slowest scenarios", table(slowestScenarios(run)).map(oneLine)),
    ...listed("Slowest steps", table(slowestSteps(run)).map(oneLine)),
  ];
  const causes = [
    ...typos,
    ...failedTests > 0 ? [`${count(failedTests, "test")} failed.`] : [],
    ...reasons,
  ].map(plainText);
  const warnings = listed(paint.red("Warnings"), [...run.warnings].map(plainText));
  const last = passed ? [paint.green("Passed")] : listed(paint.red("Failed"), causes);
  // GitHub Actions would take these in a user's text for its own commands.
  return [...details, ...more, ...warnings, ...last].join("\n\n").replace(
    /(?<=^\s*)::|(?<=##)\[/gm,
    "\\$&",
  );
}

function nameAndPlace(test: TestResult): string {
  return oneLine(`${test.name} (${placeOf(test)})`);
}

function table(rows: ReadonlyArray<readonly [string, string]>): string[] {
  const width = Math.max(...rows.map(([name]) => oneLine(name).length));
  return rows.map(([name, text]) => `${oneLine(name).padEnd(width)}  ${text}`);
}

/** A run's tests by adapter, and then its plain tests. */
export function resultGroups(
  run: Run,
): Array<readonly [string, ReadonlyArray<{ readonly status: Status }>]> {
  const adapters = [...new Set(run.tests.map(({ adapter }) => adapter))];
  return [
    ...adapters.map((name) => [name, run.tests.filter(({ adapter }) => adapter === name)] as const),
    ...run.plain.length > 0 ? [["(plain tests)", run.plain] as const] : [],
  ];
}

function resultsByAdapter(run: Run, paint: Paint): string[] {
  return table(
    resultGroups(run).map(([name, tests]) => {
      const bad = tests.some(({ status }) => status === "fail" || status === "unfinished");
      return [name, bad ? paint.red(tally(tests)) : tally(tests)];
    }),
  );
}

function disagreements(run: Run): string[] {
  return scenariosOf(run).filter(disagrees).map((one) =>
    `${nameAndPlace(one.tests[0]!)}\n  ${oneLine(sidesOf(one))}`
  );
}

/** A body that is empty, or that returns early, passes on every adapter and reaches none. */
function stepless(run: Run): string[] {
  const idle = run.tests.filter(({ status, result }) =>
    status === "pass" && result?.steps.length === 0 && !result.exploration
  );
  return [...new Set(idle.map(nameAndPlace))];
}

function unseenRefusals(covered: readonly DomainCoverage[]): string[] {
  return table(
    covered.flatMap(({ domain, operations }) =>
      operations.filter(({ unseen }) => unseen.size > 0).map(({ name, unseen }) =>
        [`${domain.name}.${name}`, oneLine([...unseen].join(", "))] as const
      )
    ),
  );
}

function coverage(covered: readonly DomainCoverage[]): string[] {
  return table(covered
    .map(({ domain, operations, missed, percentage }) => {
      const share = `${percentage}% (${operations.length - missed.length} of ${operations.length})`;
      return [
        domain.name,
        missed.length > 0 ? `${share}, never called: ${oneLine(missed.join(", "))}` : share,
      ];
    }));
}
