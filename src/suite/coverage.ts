import type { Domain } from "../domain/domain.ts";
import type { OperationKind } from "../domain/marker.ts";
import { allOperations, type Operation } from "../domain/operation.ts";
import { percentage } from "../text/show.ts";

/**
 * The operations of one kind, and those among them that were called.
 * @internal
 */
export interface SectionCoverage {
  /** The names of all. */
  readonly total: string[];
  /** The names of those whose handler was reached. */
  readonly called: string[];
}

/** How much of a domain's vocabulary has been called. */
export interface VocabularyCoverage {
  /** The domain's name. */
  readonly domain: string;
  /** Its actions. */
  readonly actions: SectionCoverage;
  /** Its queries. */
  readonly queries: SectionCoverage;
  /** Its assertions. */
  readonly assertions: SectionCoverage;
  /** From 0 to 100, rounded down to one decimal. */
  readonly percentage: number;
}

/** The coverage of `domain` by the operations in `called`. */
export function coverageOf(domain: Domain, called: ReadonlySet<Operation>): VocabularyCoverage {
  const all = allOperations(domain);
  const hit = all.filter((operation) => called.has(operation));
  const section = (kind: OperationKind) => {
    const names = (some: Operation[]) => some.filter((o) => o.kind === kind).map((o) => o.name);
    return { total: names(all), called: names(hit) };
  };
  return {
    domain: domain.name,
    actions: section("action"),
    queries: section("query"),
    assertions: section("assertion"),
    percentage: percentage(hit.length, all.length),
  };
}
