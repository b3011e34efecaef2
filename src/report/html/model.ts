import type { RecordedAttachment, RecordedStep } from "../../record/format.ts";
import type { Status, TestResult } from "../../record/run.ts";
import { storyLine } from "../../scenario/story.ts";
import { plainText } from "../../text/escape.ts";
import { nameHash } from "../../text/file-name.ts";
import { headline } from "../cases.ts";
import { coverageOfRun } from "../coverage.ts";
import { disagrees, isFlaky, placeOf, type ScenarioResult, scenariosOf } from "../scenarios.ts";
import { effortOf, errorsOf, failureOf, findingsOf, partingStep } from "../story.ts";
import { resultGroups, tally } from "../summary.ts";
import { telemetryOfRun } from "../telemetry.ts";
import type { JudgedRun } from "../verdict.ts";
import {
  type AdapterOutcome,
  type Detail,
  type Embedded,
  type Overview,
  type ScenarioRow,
  type Sentence,
  type State,
  STATES,
  type StepCell,
} from "./data.ts";

/** Gives the content of a file that a record holds. */
export type Embed = (folder: string, attachment: RecordedAttachment & { path: string }) => Embedded;

/** What the page needs at once, and for each scenario the JSON that it parses on demand. */
export function modelOf(
  run: JudgedRun,
  embed: Embed,
): { overview: Overview; details: string[] } {
  const scenarios = scenariosOf(run).map((scenario) => ({ ...scenario, state: stateOf(scenario) }))
    .sort((a, b) => urgency(a.state) - urgency(b.state));
  const { passed, typos, reasons } = run.verdict;
  const headers = run.parts.map(({ header }) => header);
  const overview: Overview = {
    passed,
    incomplete: run.verdict.incomplete,
    partial: run.verdict.partial,
    reasons: [...typos, ...reasons].map(plainText),
    warnings: [...run.warnings].map(plainText),
    startedAt: headers.map(({ startedAt }) => startedAt).sort()[0],
    hosts: [...new Set(headers.map(({ host }) => host))],
    shards: headers.filter(({ shard }) => shard).length,
    ms: Math.max(0, ...run.parts.map(({ exit }) => exit?.durationMs ?? 0)),
    groups: resultGroups(run).map(([name, tests]) => ({
      name,
      tally: tally(tests),
      counts: countsOf(tests),
    })),
    scenarios: scenarios.map(({ name, file, domain, state, tests }) => ({
      id: `s-${nameHash(`${file}\0${domain}\0${name}`)}`,
      name,
      domain,
      state,
      place: placeOf(tests[0]!),
      search: searchOf(tests),
      tags: tests[0]!.tags,
      features: tests[0]!.features?.map(plainText),
      cells: tests.map((
        test,
      ) => [test.adapter, isFlaky(test) ? "flaky" : test.status, test.result?.ms ?? null]),
    })),
    plain: run.plain.map(({ name, file, status, message }) => ({
      name: plainText(name),
      file,
      status,
      message: message && plainText(message),
    })),
    coverage: coverageOfRun(run).map(({ domain, operations, percentage }) => ({
      name: domain.name,
      percentage,
      adapters: [
        ...new Set([...domain.adapters, ...operations.flatMap(({ calls }) => [...calls.keys()])]),
      ],
      operations: operations.map(({ kind, name, calls, refusals = [], unseen }) => ({
        kind,
        name,
        calls: [...calls],
        refusals: refusals.map((reason) => [reason, !unseen.has(reason)]),
      })),
    })),
    telemetry: telemetryOfRun(run),
  };
  return {
    overview,
    details: scenarios.map((scenario) => JSON.stringify(detailOf(scenario, embed))),
  };
}

function searchOf(tests: readonly TestResult[]): ScenarioRow["search"] {
  const searches = tests.flatMap(({ result }) => result?.exploration ?? []);
  return searches.length > 0 ? { findings: searches.flatMap(findingsOf).length } : undefined;
}

/** Scenarios that need no attention stay in their own order. */
function urgency(state: State): number {
  return Math.min(STATES.indexOf(state), STATES.indexOf("pass"));
}

function stateOf(scenario: ScenarioResult): State {
  if (
    disagrees(scenario) ||
    scenario.tests.some(({ result }) => result?.exploration?.finding?.startsWith("Adapters"))
  ) return "disagree";
  return STATES.find((state) =>
    scenario.tests.some((test) => (isFlaky(test) ? "flaky" : test.status) === state)
  )!;
}

function countsOf(tests: ReadonlyArray<{ readonly status: Status }>): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { status } of tests) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

function detailOf({ tests }: ScenarioResult, embed: Embed): Detail {
  const sentences: Sentence[] = [];
  const numbers = new Map<string, number>();
  const sentence = ({ category, domain, actor, name, payload }: RecordedStep) => {
    const key = [category, domain, actor, name, payload].join("\0");
    if (!numbers.has(key)) {
      numbers.set(key, sentences.push({ category, domain, actor, name, payload }) - 1);
    }
    return numbers.get(key)!;
  };
  const outcomeOf = (test: TestResult): AdapterOutcome => {
    const { steps = [], errors, attachments, attempts, rerun, repeats, exploration } =
      test.result ?? {};
    const failure = failureOf(test);
    return {
      steps: steps.flatMap((step, at): StepCell[] => {
        if (step.depth) return [];
        const { ms = null, status, result, span, reason, refusal, via } = step;
        const inner = [];
        while (steps[++at]?.depth) {
          inner.push(storyLine({ ...steps[at]!, depth: steps[at]!.depth! - 1 }));
        }
        if (
          !status && result === undefined && !span && !via && refusal === undefined &&
          inner.length === 0
        ) return [[sentence(step), ms]];
        const error = step.error && headline(step.error, 80);
        return [[sentence(step), ms, {
          status,
          result,
          error,
          span,
          refusal: reason ?? refusal,
          via,
          inner,
        }]];
      }),
      failure: failure && plainText(failure),
      knownBug: test.status === "known" ? plainText(errorsOf(test.result)) : undefined,
      stack: errors?.[0]?.stack,
      attempts,
      rerun,
      repeats,
      exploration: exploration && effortOf(exploration).join("\n"),
      attachments: attachments?.map(({ name, mime, text, path }) => ({
        name,
        ...path === undefined
          ? { text: plainText(text ?? "") }
          : embed(test.folder, { name, mime, path }),
      })),
    };
  };
  const outcomes = tests.map(outcomeOf);
  return {
    outcomes,
    sentences,
    partsAt: partingStep(tests),
  };
}
