import { type CallSite, errorAt } from "../../scenario/call-site.ts";
import { withNote } from "../../scenario/errors.ts";
import type { Outcome } from "../../scenario/lifecycle.ts";

/**
 * Why the outcome of a `test.fails` is red, or nothing where it shows its bug. A scenario that is
 * itself broken, or that never got to its body, shows none.
 */
export function objectionToKnownBug(outcome: Outcome, site: CallSite): Outcome | undefined {
  const { failures, session } = outcome;
  if (failures.length === 0) {
    const error = errorAt(
      site,
      `This scenario is marked "test.fails", and it passed. If the bug is mended, take ".fails" away.`,
    );
    return { ...outcome, failures: [{ phase: "body", error }] };
  }
  const unsent = session.steps.some(({ ending, entry }) =>
    ending?.kind === "unsent" && entry.error === failures[0]!.error
  );
  const stray = failures.find(({ phase, mistake }) => phase !== "body" || mistake || unsent);
  if (!stray) return undefined;
  const error = withNote(
    stray.error,
    `"test.fails" does not cover this: it is no failure of the system in the scenario's body.`,
  );
  return {
    ...outcome,
    failures: [{ ...stray, error }, ...failures.filter((one) => one !== stray)],
  };
}
