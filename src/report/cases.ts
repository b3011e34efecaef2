import type { Status } from "../record/run.ts";
import { storyLine } from "../scenario/story.ts";
import { plainText } from "../text/escape.ts";
import { isFlaky } from "./scenarios.ts";
import { failureOf } from "./story.ts";
import type { JudgedRun } from "./verdict.ts";

/** One line of a flat report: a scenario on an adapter, a plain test, or a failure of the run. */
export interface Case {
  readonly name: string;
  /** The spec file, or nothing for a failure of the whole run. */
  readonly file?: string;
  /** The file and line that declare it. */
  readonly source?: string;
  readonly line?: number;
  readonly domain?: string;
  readonly adapter?: string;
  readonly status: Status;
  readonly flaky?: boolean;
  readonly ms: number;
  readonly failure?: string;
  /** Its steps, and the evidence that is text, where it failed. */
  readonly story?: string;
}

/** All of a run as cases. A run that failed has a case that failed, whatever the reason was. */
export function casesOf(run: JudgedRun): Case[] {
  const scenarios = run.tests.map((test): Case => {
    const { name, adapter, file, source = file, line, domains, status, result } = test;
    const failure = failureOf(test);
    const evidence = result?.attachments?.flatMap(({ name, text }) =>
      text === undefined ? [] : `\n${name}:\n${text}`
    ) ?? [];
    const story = failure && [
      ...result?.steps.map((step) =>
        storyLine(step)
      ) ?? [],
      ...evidence,
    ].join("\n");
    return {
      name: `${name} [${adapter}]`,
      file,
      source,
      line,
      domain: domains.join("+"),
      adapter,
      status,
      flaky: isFlaky(test),
      ms: result?.ms ?? 0,
      failure,
      story,
    };
  });
  const plain = run.plain.map(({ name, file, line, status, ms, message }): Case => (
    {
      name,
      file,
      source: file,
      line,
      status,
      ms,
      failure: status === "fail" ? message ?? "It failed." : undefined,
    }
  ));
  const { typos, reasons } = run.verdict;
  const whole = [...typos, ...reasons].map((failure): Case => ({
    name: headline(failure),
    status: "fail",
    ms: 0,
    failure,
  }));
  return numbered([...scenarios, ...plain, ...whole]);
}

/** The readers of a report take two cases of one name in one file for one, and may keep the one that passed. */
function numbered(cases: readonly Case[]): Case[] {
  const times = new Map<string, number>();
  return cases.map((one) => {
    let { name } = one;
    const key = (name: string) => `${one.file}\0${name}`;
    while (times.has(key(name))) {
      const n = times.get(key(one.name))! + 1;
      times.set(key(one.name), n);
      name = `${one.name} (${n})`;
    }
    times.set(key(name), 1);
    return name === one.name ? one : { ...one, name };
  });
}

/** The start of a text, on one line. */
export function headline(text: string, length = 200): string {
  const line = plainText(text).replace(/\s+/g, " ").trim();
  return line.length > length ? `${line.slice(0, length)}…` : line;
}
