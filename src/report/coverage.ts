import { KIND_OF } from "../domain/trace.ts";
import type { DomainEvent, RecordedOperation } from "../record/format.ts";
import type { Run } from "../record/run.ts";
import { percentage } from "../text/show.ts";

/** An operation, and how often each adapter's scenarios reached its handler. */
export interface OperationCoverage extends RecordedOperation {
  readonly calls: ReadonlyMap<string, number>;
  /** Its declared refusals that no scenario has seen. They do not count toward the minimum. */
  readonly unseen: ReadonlySet<string>;
}

/** How much of a domain's vocabulary a run called. */
export interface DomainCoverage {
  readonly domain: DomainEvent;
  readonly operations: readonly OperationCoverage[];
  /** The names of the operations that were never called. */
  readonly missed: readonly string[];
  readonly percentage: number;
  readonly belowMinimum: boolean;
}

/** The coverage of each domain. An inherited operation counts for the parent and all its heirs. */
export function coverageOfRun(run: Run): DomainCoverage[] {
  const byOwner = new Map<string, { calls: Map<string, number>; unseen: Set<string> }>();
  const byDomain = new Map(run.domains.map((domain) => {
    const operations = domain.operations.map((operation) => {
      const key = JSON.stringify([operation.from ?? domain.name, operation.kind, operation.name]);
      if (!byOwner.has(key)) {
        byOwner.set(key, { calls: new Map(), unseen: new Set(operation.refusals) });
      }
      return [`${operation.kind} ${operation.name}`, {
        ...operation,
        ...byOwner.get(key)!,
      }] as const;
    });
    return [domain.name, new Map<string, (typeof operations)[number][1]>(operations)];
  }));
  for (const { domains, adapter, result } of run.tests) {
    for (const step of result?.steps ?? []) {
      if (step.unserved) continue;
      const { calls, unseen } = byDomain.get(step.domain ?? domains[0]!)?.get(
        `${KIND_OF[step.category]} ${step.name}`,
      ) ?? {};
      if (step.reason) unseen?.delete(step.reason);
      const server = step.via ?? adapter;
      calls?.set(server, (calls.get(server) ?? 0) + 1);
    }
  }
  return run.domains.map((domain) => {
    const operations = [...byDomain.get(domain.name)!.values()];
    const missed = operations.filter(({ calls }) => calls.size === 0).map(({ name }) => name);
    const called = operations.length - missed.length;
    return {
      domain,
      operations,
      missed,
      percentage: percentage(called, operations.length),
      belowMinimum: called * 100 < run.minCoverage * operations.length,
    };
  });
}
