import type { ApprovalEvent } from "../record/format.ts";
import type { Run } from "../record/run.ts";

/** The baselines that several tests claim, each with one event of each of those tests. */
export function contestedBaselines(run: Run): Map<string, ApprovalEvent[]> {
  const claims = new Map<string, ApprovalEvent[]>();
  for (const event of run.approvals) {
    const others = claims.get(event.path) ?? [];
    const known = others.some(({ file, test }) => file === event.file && test === event.test);
    if (!known) claims.set(event.path, [...others, event]);
  }
  return new Map([...claims].filter(([, owners]) => owners.length > 1));
}
