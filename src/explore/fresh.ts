import fc from "fast-check";
import type { Dice } from "./dice.ts";
import { accepts, type Limits, limitsOf, Ungenerable, type ZodSchema } from "./zod.ts";

/** New values for one field, all of which its schema accepts. */
export interface Stock {
  /** A few ordinary ones, simplest first. Being few, they meet again. */
  readonly plain: readonly unknown[];
  /** Those at the schema's bounds, and those that layers tend to mishandle. */
  readonly odd: readonly unknown[];
  /** A wide sample. */
  readonly any: readonly unknown[];
  /** Whether those are all that there are: an enum, a literal or a boolean. */
  readonly closed?: boolean;
  /** Whether the schema takes a value from elsewhere. */
  admits(value: unknown): boolean;
}

const SAMPLE = 60;
const DAY = 86_400_000;

// "." and ".." are left out: no encoding gets them through a URL's path, so most APIs would fail.
const AWKWARD = [
  ...[
    "a/b",
    "a%b",
    "a?b",
    "a b",
    "a#b",
    "a&b=c",
    "a+b",
    "%41",
    "a,b",
    "a:b",
    "a;b",
    "a|b",
    "a.b",
    "a\\b",
  ],
  ...["A", "Ab", " a", "a ", "", "a'b", 'a"b', "<b>", "a\nb", "a_b", "a-b", "*"],
  ...[
    "é",
    "e\u0301",
    "ß",
    "İ",
    "日本",
    "מים",
    "😀",
    "0",
    "007",
    "1e3",
    "null",
    "true",
    "constructor",
  ],
];

const ROUND = [
  0,
  -1,
  10,
  12,
  20,
  24,
  25,
  30,
  50,
  60,
  99,
  100,
  101,
  128,
  200,
  255,
  256,
  500,
  999,
  1000,
  10_000,
  65_536,
  2 ** 31,
];
const FRACTIONS = [0.5, 0.1, 0.2, 0.01, 1.5, 2.5, 1.005, 9.99, 19.99, -0.5];

const FORMATS: Record<string, (index: number) => string> = {
  email: (n) => `${"abcdef"[n]}@example.com`,
  url: (n) => `https://example.com/${"abcdef"[n]}`,
  uuid: (n) => `00000000-0000-4000-8000-00000000000${n + 1}`,
  date: (n) => `2024-01-0${n + 1}`,
  datetime: (n) => `2024-01-0${n + 1}T12:00:00Z`,
  time: (n) => `1${n}:00:00`,
};

const AWKWARD_FORMATS = [
  ...["A@example.com", "a+b@example.com", "a.b@example.com", "https://example.com/a%20b?c=d&e=f#g"],
  ...["2024-02-29", "2023-12-31", "2024-02-29T23:59:59.999Z", "2024-01-01T00:30:00+02:00"],
];

/** The stock for a schema that has no parts. */
export function stockOf(schema: ZodSchema, dice: Dice): Stock {
  const all = candidates(schema, dice);
  const [plain, odd, any] = [all.plain, all.odd, all.any].map((values) =>
    [...new Set(values)].filter((value) =>
      value !== "." && value !== ".." && accepts(schema, value)
    )
  ) as [unknown[], unknown[], unknown[]];
  const spare = [...plain, ...any.toSorted((a, b) => String(a).length - String(b).length), ...odd];
  if (spare.length === 0) {
    throw new Ungenerable(`no ${schema._zod.def.type} was found that its checks accept`);
  }
  return {
    admits: (value) => accepts(schema, value),
    closed: all.closed,
    plain: plain.length >= 2 ? plain : spare.slice(0, 6),
    odd: odd.length > 0 ? odd : spare,
    any: any.length > 0 ? any : spare,
  };
}

type Candidates = Omit<Stock, "admits">;

function candidates(schema: ZodSchema, dice: Dice): Candidates {
  const { def: { type }, values, pattern } = schema._zod;
  const limits = limitsOf(schema);
  const only = (plain: unknown[]) => ({ plain, odd: [], any: [], closed: true });
  if (values) return only([...values]);
  switch (type) {
    case "string":
      return strings(limits, dice);
    case "template_literal":
      return strings({ patterns: pattern ? [pattern] : [] }, dice);
    case "number":
      return numbers(limits, dice);
    case "bigint":
      return mapped(numbers(limits, dice), (n) => BigInt(Math.trunc(n)));
    case "date":
      return mapped(instants(limits, dice), (ms) => new Date(ms));
    case "boolean":
      return only([false, true]);
    case "void":
      return only([undefined]);
    case "any":
    case "unknown":
      return { plain: ["a", "b", 1, 2], odd: [null, false, 0, [], {}, ...AWKWARD], any: [] };
    default:
      throw new Ungenerable(`there is no way to make a value of the type "${type}"`);
  }
}

function mapped(stock: Candidates, convert: (value: number) => unknown): Candidates {
  const [plain, odd, any] = [stock.plain, stock.odd, stock.any].map((values) =>
    (values as number[]).map(convert)
  );
  return { plain: plain!, odd: odd!, any: any! };
}

function strings({ min = 0, max, format = "", patterns }: Limits, dice: Dice): Candidates {
  const padded = (text: string) => text.padEnd(min, "x");
  const lengths = [min, max ?? 300, (max ?? 65) - 1].filter((length) =>
    length >= 0 && length <= 10_000
  );
  const sources = patterns.length === 0
    ? [fc.string({ minLength: min, maxLength: max })]
    : patterns.flatMap(matching);
  return {
    plain: Array.from(
      "abcdef",
      (letter, n) => Object.hasOwn(FORMATS, format) ? FORMATS[format]!(n) : padded(letter),
    ),
    odd: [
      ...lengths.map((length) => "x".repeat(length)),
      ...AWKWARD.map(padded),
      ...format ? AWKWARD_FORMATS : [],
    ],
    any: sources.flatMap((source) => dice.sample(source, SAMPLE)),
  };
}

function matching(pattern: RegExp): Array<fc.Arbitrary<string>> {
  try {
    // Without look-arounds and the "i" flag, which fast-check lacks. The schema has the last word.
    const source = pattern.source.replace(/\(\?<?[=!](?:[^()\\]|\\.)*\)/g, "");
    return [fc.stringMatching(new RegExp(source, pattern.flags.replace("i", "")))];
  } catch {
    return [];
  }
}

function numbers({ min, max, step, whole }: Limits, dice: Dice): Candidates {
  const unit = step ?? 1;
  const snap = (n: number) =>
    step
      ? Number((Math.round(n / step) * step).toPrecision(12))
      : whole
      ? Math.round(n)
      : Math.round(n * 100) / 100;
  const low = min ?? Math.min(0, (max ?? 0) - 100);
  const high = Math.min(max ?? Infinity, Math.max(low, 0) + 1e6 * unit);
  const base = Math.min(Math.max(Math.ceil(low / unit), 1), Math.floor(high / unit)) * unit;
  const bounds = [min, max].flatMap((bound) =>
    bound === undefined ? [] : [bound, bound, bound - unit, bound + unit]
  );
  return {
    plain: [0, 1, 2, 3, 4].map((n) =>
      snap(base + (base + 4 * unit > high && base - 4 * unit >= low ? -n : n) * unit)
    ),
    odd: [...bounds, ...ROUND, ...FRACTIONS],
    // As many of each order of magnitude.
    any: Array.from(
      { length: SAMPLE * 2 },
      () =>
        snap(
          low + (Math.min(high - low, max === undefined ? 1000 : Infinity) + 1) ** dice.fraction() -
            1,
        ),
    ),
  };
}

function instants({ min, max }: Limits, dice: Dice): Candidates {
  const start = Math.max(
    min ?? -Infinity,
    Math.min(Date.UTC(2024, 0, 1), (max ?? Infinity) - 4 * DAY),
  );
  return {
    plain: [0, 1, 2, 3, 4].map((days) => start + days * DAY),
    odd: [
      min ?? 0,
      max ?? Date.UTC(2040, 0, 1),
      Date.UTC(2024, 1, 29, 23, 59, 59, 999),
      start + DAY - 1,
    ],
    any: Array.from({ length: SAMPLE }, () => start + dice.between(0, 400 * 24) * 3_600_000),
  };
}
