import { show } from "../../text/show.ts";
import { type ExportedSpan, isNamed, joined } from "./exported-span.ts";
import { CONTRACT_VERSION, type ContractEntry, type GivenContract } from "./extract.ts";
import { type Finding, violationsOf } from "./violations.ts";

/** A trace from production. */
export interface ExportedTrace {
  /** Its id. */
  readonly traceId: string;
  /** Its spans, in any order. */
  readonly spans: readonly ExportedSpan[];
}

/** A way in which one trace breaks one scenario's promise. */
export interface ContractViolation extends Finding {
  /** The trace. */
  readonly traceId: string;
}

/** How one scenario's promise fared. */
export interface EntryResult {
  /** The scenario. */
  readonly testName: string;
  /** How many traces have its first span, and so were checked. */
  readonly tracesMatched: number;
  /** What is wrong with them. */
  readonly violations: ContractViolation[];
}

/** How a contract fared. */
export interface ContractReport {
  /** The domain's name. */
  readonly domain: string;
  /** Whether some trace was checked, and none had a violation. `results` tells which scenarios met no trace. */
  readonly verified: boolean;
  /** The number of violations in all. */
  readonly totalViolations: number;
  /** One for each of the contract's entries. */
  readonly results: EntryResult[];
}

/**
 * Checks each trace that has a scenario's first span against all of that scenario's spans.
 *
 * ```ts
 * import { verifyContract } from "@aver/aver/telemetry";
 *
 * const spans = [{ name: "checkout", attributes: {} }];
 * const contract = { version: 1, domain: "shop", entries: [{ testName: "buys", spans }] };
 * console.log(verifyContract(contract, [{ traceId: "1", spans }]).verified);
 * ```
 */
export function verifyContract(
  contract: GivenContract,
  traces: Iterable<ExportedTrace>,
): ContractReport {
  const check = new ContractCheck(contract, Infinity);
  for (const trace of traces) check.add(trace);
  return check.report();
}

/** Checks traces one at a time, and keeps at most `kept` violations of each entry. */
export class ContractCheck {
  readonly #tallies: Array<
    { entry: ContractEntry; tracesMatched: number; violations: ContractViolation[] }
  >;
  #total = 0;

  constructor(readonly contract: GivenContract, readonly kept: number) {
    const { version = 1 } = contract;
    if (version > CONTRACT_VERSION) throw new Error(newerContract(version));
    this.#tallies = contract.entries.map((entry) => ({ entry, tracesMatched: 0, violations: [] }));
  }

  add(trace: ExportedTrace): void {
    if (!Array.isArray(trace?.spans)) {
      throw new TypeError(`A trace must be { traceId, spans }, but is ${show(trace, 100)}.`);
    }
    const spans = joined(trace.spans);
    for (const tally of this.#tallies) {
      const [first] = tally.entry.spans;
      if (!first || !spans.some((span) => isNamed(span, first.name))) continue;
      tally.tracesMatched++;
      for (const violation of violationsOf(tally.entry, spans)) {
        this.#total++;
        if (tally.violations.length < this.kept) {
          tally.violations.push({ ...violation, traceId: trace.traceId });
        }
      }
    }
  }

  report(): ContractReport {
    const results = this.#tallies.map(({ entry, ...tally }) => ({
      testName: entry.testName,
      ...tally,
    }));
    const verified = this.#total === 0 && results.some(({ tracesMatched }) => tracesMatched > 0);
    return { domain: this.contract.domain, verified, totalViolations: this.#total, results };
  }
}

/** Says that a contract is too new to read. */
export function newerContract(version: number): string {
  return `This contract has format version ${version}, and this Aver reads up to ${CONTRACT_VERSION}. Upgrade Aver to open it.`;
}
