import { markup, oneLine, plainText } from "../text/escape.ts";
import { groupBy } from "../text/group.ts";
import { type Case, casesOf, headline } from "./cases.ts";
import type { JudgedRun } from "./verdict.ts";

/** A run as JUnit XML, with one suite for each spec file. */
export function junitReport(run: JudgedRun): string {
  const cases = casesOf(run);
  const byFile = groupBy(cases, ({ file }) => file ?? "aver");
  const suites = [...byFile].flatMap(([name, some]) => [
    `  <testsuite${attributes({ name, ...totals(some) })}>`,
    ...some.map(testCase),
    "  </testsuite>",
  ]);
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<testsuites${attributes({ name: "aver", ...totals(cases) })}>`,
    ...suites,
    ...warningsOf(run),
    "</testsuites>",
    "",
  ].join("\n");
}

/** A suite with no case, which changes no count. */
function warningsOf({ warnings }: JudgedRun): string[] {
  const text = [...warnings].map((warning) => `Warning: ${plainText(warning)}`).join("\n");
  const head = attributes({ name: "warnings", ...totals([]) });
  return text ? [`  <testsuite${head}><system-err>${markup(text)}</system-err></testsuite>`] : [];
}

function totals(cases: readonly Case[]): Record<string, string | number> {
  const having = (...statuses: string[]) =>
    cases.filter(({ status }) => statuses.includes(status)).length;
  const time = seconds(cases.reduce((sum, { ms }) => sum + ms, 0));
  return {
    tests: cases.length,
    failures: having("fail"),
    errors: having("unfinished"),
    skipped: having("skip", "todo", "known"),
    time,
  };
}

function testCase(
  { name, file, source, line, domain, adapter, status, flaky, ms, failure, story }: Case,
): string {
  const properties = Object.entries({ adapter, domain, flaky: flaky ? "true" : undefined })
    .flatMap(([name, value]) =>
      value === undefined ? [] : `<property${attributes({ name, value })}/>`
    );
  const tag = status === "fail" ? "failure" : "error";
  const inner = [
    ...properties.length > 0 ? [`<properties>${properties.join("")}</properties>`] : [],
    ...status === "skip" || status === "todo" ? [`<skipped message="${status}"/>`] : [],
    ...status === "known" ? [`<skipped message="known bug"/>`] : [],
    ...failure === undefined ? [] : [
      `<${tag}${attributes({ message: headline(failure) })}>${
        markup(plainText([failure, story].filter(Boolean).join("\n\n")))
      }</${tag}>`,
    ],
  ];
  const head = attributes({
    name,
    classname: file ?? "aver",
    file: source,
    line,
    time: seconds(ms),
  });
  return `    <testcase${head}>${inner.join("")}</testcase>`;
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${markup(oneLine(String(value)))}"`
  ).join("");
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}
