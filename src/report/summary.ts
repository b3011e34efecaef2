import type { Run, Status } from "../record/run.ts";
import { indent, oneLine, plainText } from "../text/escape.ts";
import type { Paint } from "../text/paint.ts";
import { coverageOfRun } from "./coverage.ts";
import { disagrees, isFlaky, placeOf, scenariosOf } from "./scenarios.ts";
import { verdictOf, whyPartial } from "./verdict.ts";

const MAX_LISTED = 20;

const WORDS: Record<Status, string> = {
  pass: "passed",
  fail: "failed",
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

/** The summary that closes a run on a terminal. */
export function terminalSummary(run: Run, paint: Paint): string {
  const { typos, reasons } = verdictOf(run);
  const section = (title: string, entries: string[]) => {
    const more = entries.length > MAX_LISTED ? [`… and ${entries.length - MAX_LISTED} more`] : [];
    const body = [...entries.slice(0, MAX_LISTED), ...more].join("\n");
    return entries.length === 0 ? [] : [`${paint.bold(title)}\n${indent(body)}`];
  };
  const partial = whyPartial(run);
  const unenforced = partial && run.minCoverage > 0
    ? ` (the minimum is not enforced in ${partial})`
    : "";
  const details = typos.length > 0 ? [] : [
    ...section("Results by adapter", resultsByAdapter(run, paint)),
    ...section("Adapters disagree", disagreements(run)),
    ...section(
      "Passed only on a retry",
      run.tests.filter(isFlaky).map((test) => oneLine(`${test.name} [${test.adapter}]`)),
    ),
    ...section(`Vocabulary coverage${unenforced}`, coverage(run)),
  ];
  const causes = [...typos, ...reasons].map(plainText);
  const last = causes.length === 0 ? [paint.green("Passed")] : section(paint.red("Failed"), causes);
  return [...details, ...last].join("\n\n");
}

function table(rows: ReadonlyArray<readonly [string, string]>): string[] {
  const width = Math.max(...rows.map(([name]) => oneLine(name).length));
  return rows.map(([name, text]) => `${oneLine(name).padEnd(width)}  ${text}`);
}

function resultsByAdapter(run: Run, paint: Paint): string[] {
  const adapters = [...new Set(run.tests.map(({ adapter }) => adapter))];
  const groups = [
    ...adapters.map((name) => [name, run.tests.filter(({ adapter }) => adapter === name)] as const),
    ...run.plain.length > 0 ? [["(plain tests)", run.plain] as const] : [],
  ];
  return table(groups.map(([name, tests]) => {
    const bad = tests.some(({ status }) => status === "fail" || status === "unfinished");
    return [name, bad ? paint.red(tally(tests)) : tally(tests)];
  }));
}

function disagreements(run: Run): string[] {
  return scenariosOf(run).filter(disagrees).map(({ name, tests }) => {
    const on = (wanted: Status) =>
      oneLine(
        tests.filter(({ status }) => status === wanted).map(({ adapter }) => adapter).join(", "),
      );
    return `${oneLine(`${name} (${placeOf(tests[0]!)})`)}\n  passes on ${on("pass")}; fails on ${
      on("fail")
    }`;
  });
}

function coverage(run: Run): string[] {
  const chosen = run.parts.flatMap(({ header }) => header.selection.domains);
  return table(
    coverageOfRun(run)
      .filter(({ domain }) => chosen.length === 0 || chosen.includes(domain.name))
      .map(({ domain, operations, missed, percentage }) => {
        const share = `${percentage}% (${
          operations.length - missed.length
        } of ${operations.length})`;
        return [
          domain.name,
          missed.length > 0 ? `${share}, never called: ${oneLine(missed.join(", "))}` : share,
        ];
      }),
  );
}
