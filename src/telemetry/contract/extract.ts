import type { Domain } from "../../domain/domain.ts";
import { operationsOf } from "../../domain/operation.ts";
import type { SpanSample } from "../../domain/telemetry.ts";
import type { TraceEntry } from "../../domain/trace.ts";
import { sampleOf } from "./sample.ts";

/** The newest version of the contract format. A contract with no `parentName` is version 1. */
export const CONTRACT_VERSION = 2;

/**
 * A value that a contract can name.
 * @internal
 */
export type Literal = string | number | boolean | readonly Literal[];

/** An attribute is a fixed value, or a symbol that has one value throughout a trace. */
export type AttributeBinding =
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "correlated"; readonly symbol: string };

/** A span that a trace must have. */
export interface SpanExpectation {
  /** Its name. */
  readonly name: string;
  /** Its attributes. It may have others. */
  readonly attributes: Readonly<Record<string, AttributeBinding>>;
  /** The name that its parent must have. */
  readonly parentName?: string;
}

/** What one scenario promises: a trace that has its first span has them all. */
export interface ContractEntry {
  /** The scenario. */
  readonly testName: string;
  /** Its spans, in the order of its steps. */
  readonly spans: readonly SpanExpectation[];
}

/** The spans that a domain's scenarios promise. */
export interface Contract {
  /** The format's version. */
  readonly version: number;
  /** The domain's name. */
  readonly domain: string;
  /** One for each scenario that declares a span, sorted by name. */
  readonly entries: readonly ContractEntry[];
}

/**
 * A contract as it may be written by hand, with no version.
 * @internal
 */
export type GivenContract = Omit<Contract, "version"> & { readonly version?: number };

/** A scenario that has run. */
export interface ScenarioTrace {
  /** Its name. */
  readonly testName: string;
  /** Its steps, from `trace()` or `getTrace()`. */
  readonly trace: readonly TraceEntry[];
  /** Without this, it counts as passed where all of its steps did. */
  readonly status?: "pass" | "fail";
}

/** Turns the scenarios that passed, and whose spans were as declared, into a contract. */
export function extractContract(
  { domain, results }: { domain: Domain; results: readonly ScenarioTrace[] },
): Contract {
  const passed = results.filter(({ trace, status }) =>
    (status ? status === "pass" : trace.every((entry) => entry.status === "pass")) &&
    trace.every(({ telemetry }) => !telemetry || (telemetry.matched && !telemetry.mismatch))
  );
  return contractOf(
    domain.name,
    passed.map(({ testName, trace }) =>
      entryOf(testName, trace.flatMap((entry) => sampleStep(domain, entry) ?? []))
    ),
  );
}

function sampleStep(
  domain: Domain,
  { kind, name, domainName = domain.name, payload, status, refusal, telemetry }: TraceEntry,
): SpanSample | undefined {
  if (kind === "test" || status !== "pass" || refusal || domainName !== domain.name) {
    return undefined;
  }
  const marker = operationsOf(domain)[kind].get(name)?.marker;
  const declaration = marker?.telemetry ?? telemetry?.expected;
  // A trace has the payload as it was passed, and a declaration takes it parsed.
  const parsed = marker?.schema?.["~standard"].validate(payload);
  const { spanId, parentSpanId } = telemetry?.matchedSpan ?? {};
  return declaration &&
    {
      ...sampleOf(declaration, parsed && "value" in parsed ? parsed.value : payload),
      spanId,
      parentSpanId,
    };
}

/** A contract in its stable form: entries sorted, each once, and none without a span. */
export function contractOf(domain: string, entries: readonly ContractEntry[]): Contract {
  const byText = new Map(
    entries.filter(({ spans }) => spans.length > 0).map((
      entry,
    ) => [JSON.stringify([entry.testName, entry.spans]), entry]),
  );
  return {
    version: entries.some(({ spans }) => spans.some(({ parentName }) => parentName)) ? 2 : 1,
    domain,
    entries: [...byText.keys()].sort().map((text) => byText.get(text)!),
  };
}

/**
 * One scenario's entry. What depends on the payload becomes a symbol. Two attributes share one
 * where their values were equal and they have the same key or come from fields of the same name.
 */
export function entryOf(testName: string, samples: readonly SpanSample[]): ContractEntry {
  const bound: Array<{ key: string; field?: string; value?: string; symbol: string }> = [];
  const bind = (
    { key, field, value: given }: SpanSample["attributes"][number],
  ): AttributeBinding => {
    if (field === undefined && given !== undefined) {
      return { kind: "literal", value: given as Literal };
    }
    const value = JSON.stringify(given);
    const twin = bound.find((other) =>
      value !== undefined && other.value === value && (other.key === key || other.field === field)
    );
    let symbol = twin?.symbol ?? `$${field ?? key}`;
    for (let n = 2; !twin && bound.some((other) => other.symbol === symbol); n++) {
      symbol = `$${field ?? key}_${n}`;
    }
    bound.push({ key, field, value, symbol });
    return { kind: "correlated", symbol };
  };
  const names = new Map(samples.map(({ spanId, name }) => [spanId, name]));
  const spans = samples.map(({ name, attributes, parentSpanId }) => ({
    name,
    attributes: Object.fromEntries(
      attributes.toSorted((a, b) => a.key < b.key ? -1 : 1).map((one) => [one.key, bind(one)]),
    ),
    ...parentSpanId && names.has(parentSpanId) && { parentName: names.get(parentSpanId) },
  }));
  return { testName, spans };
}
