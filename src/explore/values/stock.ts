import fc from "fast-check";
import type { Dice } from "./dice.ts";
import { type Leaf, Ungenerable } from "./shape.ts";

/** New values for one leaf, all of which it accepts. */
export interface Stock {
  /** A few ordinary ones, simplest first. Being few, they meet again. */
  readonly plain: readonly unknown[];
  /** Those at the schema's bounds, and those that layers tend to mishandle. */
  readonly odd: readonly unknown[];
  /** A wide sample. */
  readonly any: readonly unknown[];
}

const SAMPLE = 60;
const DAY = 86_400_000;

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

const LETTERS = "abcdefghijkl";

const base64url = (json: object) =>
  btoa(JSON.stringify(json)).replace(/=+$/, "").replaceAll("+", "-").replaceAll("/", "_");

const FORMATS: Record<string, (letter: string, n: number) => string> = {
  email: (letter) => `${letter}@example.com`,
  url: (letter) => `https://example.com/${letter}`,
  uuid: (_, n) => `00000000-0000-4000-8000-${100_000_000_001 + n}`,
  date: (_, n) => `2024-01-${10 + n}`,
  datetime: (_, n) => `2024-01-10T${10 + n}:00:00Z`,
  time: (_, n) => `${10 + n}:00:00`,
  ipv4: (_, n) => `192.0.2.${n + 1}`,
  ipv6: (_, n) => `2001:db8::${n + 1}`,
};

/** Patterns that are checked and never described, as in a hand-written date, often want these. */
const COMMON = ["2024-01-10", "2024-01-11", "2024-01", "2024-02", "09:00", "10:00"];

const AWKWARD_FORMATS: Record<string, readonly string[]> = {
  email: ["A@example.com", "a+b@example.com", "a.b@example.com", "a@EXAMPLE.com", "a@example.org"],
  url: ["https://example.com/a%20b?c=d&e=f#g", "https://example.com/a/"],
  date: ["2024-02-29", "2023-12-31", "2024-01-31"],
  datetime: ["2024-02-29T23:59:59.999Z", "2024-01-10T00:30:00+02:00", "2024-01-10T00:00:00Z"],
};

/** The stock for a leaf. */
export function stockOf(leaf: Leaf, dice: Dice): Stock {
  const all = candidates(leaf, dice);
  const usable = (values: readonly unknown[]) =>
    [...new Set(values)].filter((value) => isUsable(leaf, value));
  const [plain, odd, any] = [usable(all.plain), usable(all.odd), usable(all.any)];
  // The shortest that are made of letters and digits alone are the easiest to read.
  const effort = (value: unknown) => String(value).replace(/[^a-z\d]/gi, "....").length;
  const spare = [...plain, ...any.toSorted((a, b) => effort(a) - effort(b)), ...odd];
  if (spare.length === 0) throw new Ungenerable(`no ${leaf.type} was found that its checks accept`);
  return {
    plain: plain.length >= 2 ? plain : spare.slice(0, LETTERS.length),
    odd: odd.length > 0 ? odd : spare,
    any: any.length > 0 ? any : spare,
  };
}

/** Whether a leaf takes a value. No encoding gets "." or ".." through a URL's path, so most APIs would fail. */
export function isUsable(leaf: Leaf, value: unknown): boolean {
  return (leaf.type === "closed" || (value !== "." && value !== "..")) && leaf.accepts(value);
}

function candidates(leaf: Leaf, dice: Dice): Stock {
  switch (leaf.type) {
    case "closed":
      return { plain: leaf.values!, odd: [], any: [] };
    case "string":
      return leaf.format === "jwt" ? { plain: tokens(), odd: [], any: [] } : strings(leaf, dice);
    case "number":
      return numbers(leaf, dice);
    case "bigint":
      return mapped(numbers(leaf, dice), (n) => BigInt(Math.trunc(n)));
    case "date":
      return mapped(instants(leaf, dice), (ms) => new Date(ms));
    case "file":
      return files(leaf);
    case "any":
      return { plain: ["a", "b", 1, 2], odd: [null, false, 0, ...AWKWARD], any: [] };
  }
}

function mapped({ plain, odd, any }: Numbers, convert: (value: number) => unknown): Stock {
  return { plain: plain.map(convert), odd: odd.map(convert), any: any.map(convert) };
}

type Numbers = Record<keyof Stock, readonly number[]>;

/** Well-formed tokens, which no key has signed. */
function tokens(): string[] {
  return ["HS256", "HS384", "HS512", "RS256", "RS384", "RS512", "ES256", "ES384", "PS256", "EdDSA"]
    .flatMap((alg) =>
      ["a", "b"].map((sub) =>
        `${base64url({ alg, typ: "JWT" })}.${base64url({ sub })}.c2lnbmF0dXJl`
      )
    );
}

function files({ min = 0, max, mime = ["text/plain"] }: Leaf): Stock {
  const file = (name: string, content: string, type = mime[0]) =>
    new File([content], name, { type, lastModified: 0 });
  const sized = (letter: string) => letter.padEnd(min, "x");
  return {
    plain: [..."abc"].map((letter) => file(`${letter}.txt`, sized(letter))),
    odd: [
      ...[min, Math.min(max ?? 70_000, 1e6)].map((size) => file("a.txt", "x".repeat(size))),
      ...["a b.txt", "é.txt", "a", "a.tar.gz"].map((name) => file(name, sized("é\r\n"))),
    ],
    any: mime.map((type) => file("a.txt", sized("a"), type)),
  };
}

function strings({ min = 0, max, format = "", patterns = [] }: Leaf, dice: Dice): Stock {
  const padded = (text: string) => text.padEnd(min, "x");
  const sources = patterns.flatMap(matching);
  const any = sources.flatMap((source) => dice.sample(source, SAMPLE));
  if (Object.hasOwn(FORMATS, format)) {
    return {
      plain: Array.from(LETTERS, FORMATS[format]!),
      odd: AWKWARD_FORMATS[format] ?? [],
      any: [],
    };
  }
  const lengths = [min, max ?? 300, (max ?? 65) - 1].filter((length) =>
    length >= 0 && length <= 10_000
  );
  const plain = Array.from(LETTERS, padded);
  // A pattern's own signs are the awkward ones that it allows.
  const signs = [...new Set(any.join("").match(/[^a-z\d]/gi))].slice(0, 12).flatMap((
    sign,
  ) => [`a${sign}b`, `A${sign}B`]);
  return {
    plain: patterns.every((one) => plain[0]!.search(one) >= 0)
      ? plain
      : [...plain.map((one) => one.toUpperCase()), ...COMMON],
    odd: [
      ...lengths.map((length) => "x".repeat(length)),
      ...[...AWKWARD, ...signs].map(padded),
      ...any.slice(0, 6),
    ],
    any: patterns.length > 0
      ? any
      : dice.sample(fc.string({ minLength: min, maxLength: max }), SAMPLE),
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

function numbers({ min, max, step, whole }: Leaf, dice: Dice): Numbers {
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

function instants({ min, max }: Leaf, dice: Dice): Numbers {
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
