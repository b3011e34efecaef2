import { show } from "../../text/show.ts";
import { valueMatches } from "../match.ts";
import {
  type Contract,
  CONTRACT_VERSION,
  type ContractEntry,
  type SpanExpectation,
} from "./extract.ts";

/** A span from production. */
export interface ExportedSpan {
  /** Its name. */
  readonly name: string;
  /** Its attributes. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Set where the format has made all values strings, and may have lower-cased the name. */
  readonly untyped?: boolean;
}

/** A trace from production. */
export interface ExportedTrace {
  /** Its id. */
  readonly traceId: string;
  /** Its spans, in any order. */
  readonly spans: readonly ExportedSpan[];
}

/** A way in which one trace breaks one scenario's promise. */
export interface ContractViolation {
  /** A span is absent, a literal differs, or a symbol lacks one value. */
  readonly kind: "missing-span" | "literal-mismatch" | "correlation-violation";
  /** The trace. */
  readonly traceId: string;
  /** The span concerned. */
  readonly spanName: string;
  /** What is wrong. */
  readonly message: string;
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
  /** Whether some trace was checked, and none had a violation. */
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
  contract: Contract,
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

  constructor(readonly contract: Contract, readonly kept: number) {
    if (contract.version > CONTRACT_VERSION) throw new Error(newerContract(contract.version));
    this.#tallies = contract.entries.map((entry) => ({ entry, tracesMatched: 0, violations: [] }));
  }

  add(trace: ExportedTrace): void {
    if (!Array.isArray(trace?.spans)) {
      throw new TypeError(`A trace must be { traceId, spans }, but is ${show(trace, 100)}.`);
    }
    for (const tally of this.#tallies) {
      const [first] = tally.entry.spans;
      if (!first || !trace.spans.some((span) => isNamed(span, first.name))) continue;
      tally.tracesMatched++;
      for (const violation of violationsOf(tally.entry, trace.spans)) {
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

type Finding = Omit<ContractViolation, "traceId">;

/** The values that one attribute of one expected span has in a trace. */
interface Use {
  readonly spanName: string;
  readonly key: string;
  readonly values: ReadonlySet<string | undefined>;
  /** Whether the scenario has other spans of that name, which may rightly have other values. */
  readonly repeated: boolean;
}

function isNamed(span: ExportedSpan, name: string): boolean {
  return span.name === name || (span.untyped === true && span.name === name.toLowerCase());
}

function textOf(value: unknown): string {
  return typeof value === "string"
    ? value
    : Array.isArray(value)
    ? `[${value.map((item) => show(item, Infinity))}]`
    : String(value);
}

function wrongLiterals({ attributes }: SpanExpectation, span: ExportedSpan): string[] {
  return Object.entries(attributes).flatMap(([key, binding]) => {
    if (binding.kind !== "literal") return [];
    const actual = span.attributes[key];
    // Jaeger, like Zipkin, stores an array as its JSON.
    const asText = typeof actual === "string" && (span.untyped || Array.isArray(binding.value));
    if (asText ? actual === textOf(binding.value) : valueMatches(binding.value, actual)) return [];
    return `${key} is ${actual === undefined ? "missing" : show(actual, 100)}, expected ${
      show(binding.value, 100)
    }`;
  });
}

function violationsOf(entry: ContractEntry, spans: readonly ExportedSpan[]): Finding[] {
  const findings = new Map<string, Finding>();
  const note = (kind: Finding["kind"], spanName: string, message: string) =>
    findings.set(message, { kind, spanName, message });
  const uses = new Map<string, Use[]>();
  for (const expected of entry.spans) {
    const { name } = expected;
    const named = spans.filter((span) => isNamed(span, name));
    if (named.length === 0) {
      note("missing-span", name, `The span ${show(name)} is missing.`);
      continue;
    }
    const fitting = named.filter((span) => wrongLiterals(expected, span).length === 0);
    for (const fault of fitting.length > 0 ? [] : wrongLiterals(expected, named[0]!)) {
      note("literal-mismatch", name, `In ${show(name)}, ${fault}.`);
    }
    const repeated = entry.spans.some((other) => other !== expected && other.name === name);
    for (const [key, binding] of Object.entries(expected.attributes)) {
      if (binding.kind !== "correlated") continue;
      const values = new Set(
        (fitting.length > 0 ? fitting : named).map(({ attributes }) =>
          attributes[key] === undefined ? undefined : show(attributes[key], Infinity)
        ),
      );
      uses.set(binding.symbol, [...uses.get(binding.symbol) ?? [], {
        spanName: name,
        key,
        values,
        repeated,
      }]);
    }
  }
  for (const [symbol, all] of uses) {
    const common = [...all[0]!.values].some((value) =>
      value !== undefined && all.every(({ values }) => values.has(value))
    );
    if (common && all.every(({ values, repeated }) => repeated || values.size === 1)) continue;
    const places = all.map(({ spanName, key, values }) =>
      `${key} of ${show(spanName)} is ${
        [...values].slice(0, 5).map((value) => value?.slice(0, 100) ?? "missing").join(" and ")
      }`
    );
    note(
      "correlation-violation",
      all.at(-1)!.spanName,
      `${symbol} must have one value, but ${[...new Set(places)].join("; ")}.`,
    );
  }
  return [...findings.values()];
}
