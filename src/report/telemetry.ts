import type { Run } from "../record/run.ts";
import { count } from "../text/show.ts";

/** For each domain that declares telemetry and had a scenario run: what was verified of it. */
export function telemetryOfRun(run: Run): Array<[domain: string, finding: string]> {
  return run.domains.filter(({ operations }) => operations.some(({ declaresSpan }) => declaresSpan))
    .flatMap(({ name, collectors }): Array<[string, string]> => {
      const tests = run.tests.filter(({ domains, result }) => result && domains.includes(name));
      if (tests.length === 0) return [];
      const checks = tests.flatMap(({ result }) =>
        result!.steps.flatMap(({ domain = name, span }) => domain === name ? span ?? [] : [])
      );
      const missed = checks.filter(({ mismatch }) => mismatch !== undefined).length;
      const collecting = tests.some(({ adapter }) =>
        [adapter, ...adapter.split("+")].some((one) => collectors.includes(one))
      );
      const why = collecting
        ? "the mode is off, or no step with a declaration passed"
        : "no adapter of this run has a collector";
      const found = `${count(checks.length - missed, "span")} verified${
        missed > 0 ? `, ${missed} not as declared` : ""
      }`;
      return [
        [name, checks.length > 0 ? found : `nothing was verified: ${why}`],
      ];
    });
}
