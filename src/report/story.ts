import type { Exploration, RecordedStep } from "../record/format.ts";
import type { TestResult } from "../record/run.ts";

/** A test's own steps, without those that defaults called. Only these line up across adapters. */
function outerSteps({ result }: TestResult): RecordedStep[] {
  return result?.steps.filter(({ depth }) => !depth) ?? [];
}

/** Why a test did not pass, or nothing where it did or was not meant to run. */
export function failureOf({ status, result }: TestResult): string | undefined {
  if (status === "unfinished") return "The run ended before this test did.";
  return status === "fail" ? errorsOf(result) : undefined;
}

/** The errors of a result, as one text. */
export function errorsOf(result: TestResult["result"]): string {
  return result?.errors?.map(({ message }) => message.trimEnd()).join("\n\nAlso: ") ?? "It failed.";
}

/** The index of the first outer step at which a passing test and a failing one of a scenario differ. */
export function partingStep(tests: readonly TestResult[]): number | undefined {
  const stepsOf = (status: string) =>
    tests.filter((test) => test.status === status).map(outerSteps);
  const [passing] = stepsOf("pass");
  const firstDifference = (
    steps: readonly RecordedStep[],
    differ: (a?: RecordedStep, b?: RecordedStep) => boolean,
  ) =>
    Array.from({ length: Math.max(steps.length, passing!.length) }).findIndex((_, at) =>
      differ(steps[at], passing![at])
    );
  const places = !passing ? [] : stepsOf("fail").map((steps) => {
    const failed = firstDifference(
      steps,
      (a, b) => a !== undefined && (a.status !== b?.status || a.name !== b?.name),
    );
    if (failed >= 0) return failed;
    // The body itself failed, most likely over the last answer that it got. Earlier ones may differ
    // for good reasons, such as generated ids.
    const answered = steps.findLastIndex((step, at) => step.result !== passing[at]?.result);
    return answered >= 0 ? answered : firstDifference(steps, (a) => a === undefined);
  }).filter((at) => at >= 0);
  return places.length > 0 ? Math.min(...places) : undefined;
}

/** What an exploration found and how much it checked, a fact a line. Other tests have none. */
export function explorationOf({ result }: TestResult): string[] {
  if (!result?.exploration) return [];
  return [...findingsOf(result.exploration), ...effortOf(result.exploration)];
}

/** The first line of each finding. */
export function findingsOf({ finding, others = [] }: Exploration): string[] {
  return [...finding ? [finding] : [], ...others];
}

/** How much a search checked. */
export function effortOf({ seed, effort, warnings }: Exploration): string[] {
  return [`Seed: ${seed}`, ...effort, ...warnings.map((warning) => `Warning: ${warning}`)];
}
