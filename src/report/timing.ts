import type { Run, TestResult } from "../record/run.ts";
import { groupBy } from "../text/group.ts";
import { count } from "../text/show.ts";
import { isFlaky, placeOf } from "./scenarios.ts";

/** A shorter run is not worth anyone's tuning. */
const LONG_RUN_MS = 10_000;
const LISTED = 5;

type Row = readonly [figure: string, what: string];

const titleOf = (test: TestResult) => `${test.name} [${test.adapter}] (${placeOf(test)})`;

function seconds(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

function slowest(run: Run, timed: () => Array<readonly [number, string]>): Row[] {
  if (run.parts.every(({ exit }) => (exit?.durationMs ?? 0) <= LONG_RUN_MS)) return [];
  return timed().filter(([ms]) => ms >= 1).sort(([a], [b]) => b - a).slice(0, LISTED)
    .map(([ms, what]) => [seconds(ms), what]);
}

/** The tests of a long run that took longest. */
export function slowestScenarios(run: Run): Row[] {
  return slowest(run, () => run.tests.map((test) => [test.result?.ms ?? 0, titleOf(test)]));
}

/** The operations of a long run that took longest on one adapter, all their calls together. */
export function slowestSteps(run: Run): Row[] {
  return slowest(run, () => {
    const calls = run.tests.flatMap(({ result, domains, adapter }) =>
      (result?.steps ?? []).filter(({ depth }) => !depth).map(({ name, domain, via, ms = 0 }) => ({
        ms,
        what: `${domain ?? domains[0]}.${name} [${via ?? adapter}]`,
      }))
    );
    return [...groupBy(calls, ({ what }) => what)].map(([what, all]) => [
      all.reduce((sum, { ms }) => sum + ms, 0),
      `${what}, in ${count(all.length, "call")}`,
    ]);
  });
}

/** How often each test failed that `--repeat` ran, the worst first, and how many never did. */
export function repeatsOfRun(run: Run): string[] {
  const all = run.tests.flatMap((test) =>
    test.result?.repeats ? { test, ...test.result.repeats } : []
  );
  const failing = all.filter(({ failed }) => failed > 0).sort((a, b) => b.failed - a.failed);
  const steady = all.filter(({ test, failed }) => failed === 0 && !isFlaky(test)).length;
  return [
    ...failing.map(({ test, runs, failed }) =>
      `${titleOf(test)} failed ${failed} of ${runs} times`
    ),
    ...steady > 0 ? [`${count(steady, "test")} never failed in ${count(all[0]!.runs, "run")}`] : [],
  ];
}
