import { groupBy } from "../../text/group.ts";
import { show } from "../../text/show.ts";
import { valueMatches } from "../match.ts";
import type { Literal } from "./extract.ts";

/** A span from production. */
export interface ExportedSpan {
  /** Its name. */
  readonly name: string;
  /** Its id. Spans that share one count as one. */
  readonly spanId?: string;
  /** Its parent's id, unless it is a root. */
  readonly parentSpanId?: string;
  /** Its attributes. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Set where the format has made all values strings, and may have lower-cased the name. */
  readonly untyped?: boolean;
}

/** Whether a span has a name, as far as its format has kept that. */
export function isNamed(span: ExportedSpan, name: string): boolean {
  return span.name === name || (span.untyped === true && span.name === name.toLowerCase());
}

/** Zipkin has a span in parts, such as the client's and the server's. Each gets what the others have. */
export function joined(spans: readonly ExportedSpan[]): readonly ExportedSpan[] {
  if (!spans.some(({ untyped }) => untyped)) return spans;
  return [...groupBy(spans, (span) => span.untyped && span.spanId || span).values()].flatMap(
    (parts) => {
      const all = Object.assign({}, ...parts.map(({ attributes }) => attributes));
      const parentSpanId = parts.find((part) => part.parentSpanId)?.parentSpanId;
      return parts.map((part) => ({
        ...part,
        parentSpanId,
        attributes: { ...all, ...part.attributes },
      }));
    },
  );
}

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i;

/** Whether an exporter that has only strings could have written `text` for a value. */
function spells(text: string, value: Literal): boolean {
  if (typeof value === "string") return text === value;
  if (typeof value === "boolean") return text.toLowerCase() === String(value);
  if (typeof value === "number") {
    return /^-?\d+$/.test(text)
      ? text === String(value)
      : NUMBER.test(text) && Number(text) === value;
  }
  // JSON, or else the items between commas, in brackets or not.
  const lists = [
    parsed(text),
    ...[text, text.replace(/^\[(.*)\]$/s, "$1")].map((all) => all ? all.split(/, ?/) : []),
  ];
  return lists.some((items, form) =>
    Array.isArray(items) && items.length === value.length &&
    value.every((item, at) =>
      typeof items[at] === "string" || form > 0
        ? spells(items[at], item)
        : valueMatches(item, items[at])
    )
  );
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Whether a span's attribute has a value. */
export function hasValue(
  { attributes, untyped }: ExportedSpan,
  key: string,
  value: Literal,
): boolean {
  const actual = attributes[key];
  if (typeof actual === "string" && untyped) return spells(actual, value);
  // Jaeger stores an array as its JSON.
  return valueMatches(
    value,
    typeof actual === "string" && Array.isArray(value) ? parsed(actual) : actual,
  );
}

/** An attribute's value as a text that is the same for the same values, however they were spelled. */
export function identityOf(value: unknown, untyped: boolean): string | undefined {
  if (value === undefined) return undefined;
  if (!untyped) return show(value, Infinity);
  const text = typeof value === "object" ? JSON.stringify(value) : String(value);
  // "1.10" may be a version and "1e5" a hash, so only what no other text looks like is a number.
  const number = NUMBER.test(text) && /\.0$|\.\d+e|e[-+]/i.test(text);
  return show(
    number ? String(Number(text)) : text.replace(/^(True|False)$/, (word) => word.toLowerCase()),
    Infinity,
  );
}
