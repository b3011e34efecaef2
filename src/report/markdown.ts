import { markup, oneLine, plainText } from "../text/escape.ts";
import { casesOf, headline } from "./cases.ts";
import { coverageOfRun } from "./coverage.ts";
import { disagrees, scenariosOf, sidesOf } from "./scenarios.ts";
import { resultGroups, tally } from "./summary.ts";
import type { JudgedRun } from "./verdict.ts";

const MAX_LISTED = 10;

/** A short summary of a run, for a pull request. */
export function markdownReport(run: JudgedRun): string {
  const cases = casesOf(run);
  const failures = cases.filter(({ failure }) => failure !== undefined).map(
    ({ name, source, line, failure }) => {
      const place = source
        ? ` (${text(line ? `${source}:${line}` : source)}): ${text(headline(failure!))}`
        : "";
      return text(name) + place;
    },
  );
  const results = resultGroups(run).map(([name, tests]) => `| ${text(name)} | ${tally(tests)} |`);
  const coverage = coverageOfRun(run).map(({ domain, percentage, missed }) =>
    `${text(domain.name)}: ${percentage}%${
      missed.length > 0 ? `, never called: ${text(headline(missed.join(", ")))}` : ""
    }`
  );
  return [
    `## Aver: ${run.verdict.passed ? "passed" : "failed"}`,
    ...list("Warnings", [...run.warnings].map(text)),
    ...results.length > 0 ? [["| Adapter | Result |", "| --- | --- |", ...results].join("\n")] : [],
    ...list(
      "Adapters disagree",
      scenariosOf(run).filter(disagrees).map((one) => text(`${one.name}: ${sidesOf(one)}`)),
    ),
    ...list("Failures", failures),
    ...list("Flaky", cases.filter(({ flaky }) => flaky).map(({ name }) => text(name))),
    ...list("Vocabulary coverage", coverage),
  ].join("\n\n") + "\n";
}

function list(title: string, items: readonly string[]): string[] {
  const more = items.length > MAX_LISTED ? [`… and ${items.length - MAX_LISTED} more`] : [];
  return items.length === 0 ? [] : [
    `### ${title}`,
    [...items.slice(0, MAX_LISTED), ...more].map((item) => `- ${item}`).join("\n"),
  ];
}

/** Users' text, with nothing left that Markdown, HTML or a mention would act on. */
function text(raw: string): string {
  const escaped = oneLine(plainText(raw)).trim().replace(
    /[\\`*_[\]|~#$!]|^[-+=]|(?<=^\d+)[.)]|:(?=\/\/|:)/g,
    "\\$&",
  );
  // A mention survives a backslash, but not an invisible character after the sign.
  return markup(escaped).replaceAll("&quot;", '"').replaceAll("@", "@&#8203;");
}
