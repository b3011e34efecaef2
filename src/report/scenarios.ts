import type { Run, TestResult } from "../record/run.ts";

/** One scenario, with its test on each adapter. */
export interface ScenarioResult {
  readonly name: string;
  readonly file: string;
  /** Its domains' names, joined by `+`. */
  readonly domain: string;
  readonly tests: TestResult[];
}

/** Groups a run's tests by scenario, in the order of their files and declarations. */
export function scenariosOf(run: Run): ScenarioResult[] {
  const scenarios = new Map<string, ScenarioResult>();
  for (const test of run.tests) {
    const { name, file } = test;
    const domain = test.domains.join("+");
    const key = `${file}\0${domain}\0${name}`;
    if (!scenarios.has(key)) scenarios.set(key, { name, file, domain, tests: [] });
    scenarios.get(key)!.tests.push(test);
  }
  return [...scenarios.values()];
}

/** Whether a scenario passed on one adapter and failed on another. */
export function disagrees({ tests }: ScenarioResult): boolean {
  return tests.some(({ status }) => status === "pass") &&
    tests.some(({ status }) => status === "fail");
}

/** Says on which adapters a scenario passes, and on which it fails. */
export function sidesOf({ tests }: ScenarioResult): string {
  const on = (wanted: string) =>
    tests.filter(({ status }) => status === wanted).map(({ adapter }) => adapter).join(", ");
  return `passes on ${on("pass")}; fails on ${on("fail")}`;
}

/** Whether a test passed only after it had failed. */
export function isFlaky({ status, result }: TestResult): boolean {
  return status === "pass" && (result?.attempts ?? 1) > 1;
}

/** Where a test is declared, as `file:line`. */
export function placeOf({ file, source, line }: TestResult): string {
  return line === undefined ? file : `${source ?? file}:${line}`;
}
