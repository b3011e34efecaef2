import type { Domain } from "../../domain/domain.ts";
import { allOperations, type Operation } from "../../domain/operation.ts";
import { errorAt } from "../../scenario/call-site.ts";
import { list, show } from "../../text/show.ts";
import { coverageOf } from "../coverage.ts";

/** What one spec file's scenarios call of their domains, which is all that a bare runner sees. */
export class FileCoverage {
  readonly domains: Set<Domain> = new Set();
  readonly called: Set<Operation> = new Set();

  /** An error for each domain of which too little was called. Each is given once. */
  takeShortfalls(minimum: number): Error[] {
    const domains = [...this.domains];
    this.domains.clear();
    return domains.flatMap((domain) => {
      const all = allOperations(domain);
      const missed = all.filter((operation) => !this.called.has(operation));
      if ((all.length - missed.length) * 100 >= minimum * all.length) return [];
      return errorAt(
        undefined,
        `This file covers ${coverageOf(domain, this.called).percentage}% of the vocabulary of ` +
          `${show(domain.name)}, below the minimum of ${minimum}%. ` +
          `Never called: ${list(missed.map(({ name }) => name))}. ` +
          `A bare runner counts coverage for each file. To count it across all files, use "aver run".`,
      );
    });
  }
}
