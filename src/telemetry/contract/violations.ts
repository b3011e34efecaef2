import { groupBy } from "../../text/group.ts";
import { count, show } from "../../text/show.ts";
import { type ExportedSpan, hasValue, identityOf, isNamed } from "./exported-span.ts";
import type { ContractEntry, SpanExpectation } from "./extract.ts";

/**
 * What is wrong with a trace.
 * @internal
 */
export interface Finding {
  /** A span or its parent is absent, a literal differs, or a symbol lacks one value. */
  readonly kind: "missing-span" | "literal-mismatch" | "correlation-violation";
  /** The span concerned. */
  readonly spanName: string;
  /** What is wrong. */
  readonly message: string;
}

/** An expected span, and those of a trace that could be it. */
interface Want {
  readonly expected: SpanExpectation;
  readonly spans: readonly ExportedSpan[];
  /** Its symbols, each with the attribute's key. */
  readonly symbols: ReadonlyArray<{ readonly symbol: string; readonly key: string }>;
}

type ValueOf = (span: ExportedSpan, key: string) => string | undefined;

/** How many ways of dealing spans out are tried. */
const MAX_TRIES = 100_000;

/** All the ways in which one trace's spans break an entry. */
export function violationsOf(entry: ContractEntry, spans: readonly ExportedSpan[]): Finding[] {
  const findings: Finding[] = [];
  const wants = entry.spans.map((expected) => wantOf(expected, spans, findings));
  const untyped = spans.some((span) => span.untyped);
  const valueOf: ValueOf = (span, key) => identityOf(span.attributes[key], untyped);
  findings.push(...brokenSymbols(wants.filter(({ spans }) => spans.length > 0), valueOf));
  if (findings.length === 0) findings.push(...tooFew(wants, valueOf));
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

function wantOf(
  expected: SpanExpectation,
  all: readonly ExportedSpan[],
  findings: Finding[],
): Want {
  const { name: spanName, parentName, attributes } = expected;
  let spans = all.filter((span) => isNamed(span, spanName));
  const narrow = (kind: Finding["kind"], faultsOf: (span: ExportedSpan) => string[]) => {
    const fitting = spans.filter((span) => faultsOf(span).length === 0);
    if (fitting.length > 0 || spans.length === 0) spans = fitting;
    else findings.push(...faultsOf(spans[0]!).map((message) => ({ kind, spanName, message })));
  };
  if (spans.length === 0) {
    findings.push({
      kind: "missing-span",
      spanName,
      message: `The span ${show(spanName)} is missing.`,
    });
  }
  narrow("literal-mismatch", (span) => wrongLiterals(expected, span));
  if (parentName !== undefined) {
    const parents = new Set(
      all.filter((span) => isNamed(span, parentName)).map(({ spanId }) => spanId),
    );
    narrow(
      "missing-span",
      ({ parentSpanId }) =>
        parentSpanId && parents.has(parentSpanId)
          ? []
          : [`The span ${show(spanName)} has no parent named ${show(parentName)}.`],
    );
  }
  const symbols = Object.entries(attributes).flatMap(([key, binding]) =>
    binding.kind === "correlated" ? { symbol: binding.symbol, key } : []
  );
  return { expected, spans, symbols };
}

function wrongLiterals({ name, attributes }: SpanExpectation, span: ExportedSpan): string[] {
  return Object.entries(attributes).flatMap(([key, binding]) => {
    if (binding.kind !== "literal" || hasValue(span, key, binding.value)) return [];
    const actual = span.attributes[key] === undefined ? "missing" : show(span.attributes[key], 100);
    return `In ${show(name)}, ${key} is ${actual}, expected ${show(binding.value, 100)}.`;
  });
}

function brokenSymbols(wants: readonly Want[], valueOf: ValueOf): Finding[] {
  const uses = wants.flatMap(({ expected, spans, symbols }) =>
    symbols.map(({ symbol, key }) => ({
      symbol,
      key,
      spanName: expected.name,
      values: new Set(spans.map((span) => valueOf(span, key))),
      // The scenario's other spans of that name may rightly have other values.
      repeated: wants.some((other) =>
        other.expected !== expected && other.expected.name === expected.name
      ),
    }))
  );
  return [...groupBy(uses, ({ symbol }) => symbol)].flatMap(([symbol, all]): Finding[] => {
    const common = [...all[0]!.values].some((value) =>
      value !== undefined && all.every(({ values }) => values.has(value))
    );
    if (common && all.every(({ values, repeated }) => repeated || values.size === 1)) return [];
    const places = all.map(({ spanName, key, values }) =>
      `${key} of ${show(spanName)} is ${
        [...values].slice(0, 5).map((value) => value?.slice(0, 100) ?? "missing").join(" and ")
      }`
    );
    const message = `${symbol} must have one value, but ${[...new Set(places)].join("; ")}.`;
    return [{ kind: "correlation-violation", spanName: all.at(-1)!.spanName, message }];
  });
}

function idOf(span: ExportedSpan): unknown {
  return span.spanId || span;
}

/** One span meets one expectation, so a name that is expected twice needs two. */
function tooFew(wants: readonly Want[], valueOf: ValueOf): Finding[] {
  const repeated = [...groupBy(wants, ({ expected }) => expected.name)].filter(([, some]) =>
    some.length > 1
  );
  const short = repeated.map(([spanName, some]) => ({
    spanName,
    wanted: some.length,
    found: new Set(some.flatMap(({ spans }) => spans.map(idOf))).size,
  }));
  const first = short.find(({ wanted, found }) => found < wanted) ??
    (short.length > 0 && !canDeal(wants, valueOf) ? short[0] : undefined);
  if (!first) return [];
  const { spanName, wanted, found } = first;
  const has = found < wanted
    ? `has ${count(found, "such span")}`
    : "has too few with the values that go together";
  return [{
    kind: "missing-span",
    spanName,
    message: `The span ${show(spanName)} is expected ${wanted} times, and the trace ${has}.`,
  }];
}

/** Whether each expectation can have a span of its own, with one value for each symbol. */
function canDeal(wants: readonly Want[], valueOf: ValueOf): boolean {
  const order = wants.toSorted((a, b) => a.spans.length - b.spans.length);
  const taken = new Set<unknown>();
  let tries = 0;
  const deal = (at: number, bound: ReadonlyMap<string, string | undefined>): boolean =>
    at === order.length || order[at]!.spans.some((span) => {
      if (taken.has(idOf(span)) || tries > MAX_TRIES) return false;
      const values = new Map(bound);
      const fits = order[at]!.symbols.every(({ symbol, key }) => {
        const value = valueOf(span, key);
        if (!values.has(symbol)) values.set(symbol, value);
        return value !== undefined && values.get(symbol) === value;
      });
      if (!fits) return false;
      tries++;
      taken.add(idOf(span));
      return deal(at + 1, values) || !taken.delete(idOf(span));
    });
  return deal(0, new Map());
}
