import type { Births } from "../play/births.ts";
import { visitResult } from "../play/results.ts";

/** A result in figures: for each field a sum, and for each word in a field how often it stands there. */
export type Digest = Map<string, number>;

/** The words that each field of results has shown, which are few for a status and many for a name. */
export interface Words {
  readonly byField: Map<string, Map<unknown, string>>;
  /** The values of payloads' enums, which are words though steps send them. */
  readonly closed: ReadonlySet<unknown>;
}

const MAX_WORDS = 10;

function hash(text: string): number {
  let sum = 7;
  for (let at = 0; at < text.length && at < 40; at++) {
    sum = (sum * 31 + text.charCodeAt(at)) % 1_000_003;
  }
  return sum;
}

/** Reduces a result to what can be compared with an earlier one. `onAmount` is told of its numbers. */
export function digestOf(
  result: unknown,
  root: string,
  births: Births,
  { byField: words, closed }: Words,
  onAmount: (field: string, amount: number) => void,
): Digest {
  const digest: Digest = new Map();
  const add = (key: string, amount: number) => digest.set(key, (digest.get(key) ?? 0) + amount);
  visitResult(result, root, births.isData, (field, value) => {
    if (typeof value === "number") {
      if (!births.isId(field)) onAmount(field, value);
      return add(field, value);
    }
    if (value instanceof Date) return add(field, Number(value));
    if (value === undefined) return;
    const known = words.get(field) ?? words.set(field, new Map()).get(field)!;
    const isWord = typeof value !== "string" ||
      (/^[a-z][a-z_ -]*$/i.test(value) && (!births.sent.has(value) || closed.has(value)));
    if (isWord && !known.has(value) && known.size < MAX_WORDS) {
      known.set(value, `${field}=${String(value)}`);
    }
    const word = known.get(value);
    add(
      word ?? (known.get(OTHER) ?? known.set(OTHER, `${field}~`).get(OTHER)!),
      word ? 1 : hash(String(value)),
    );
  });
  return digest;
}

const OTHER = Symbol("any other text");

/** Each way in which a result differs from an earlier one. */
export function changesBetween(before: Digest, after: Digest): string[] {
  const changes: string[] = [];
  const note = (key: string, was: number, is: number) => {
    if (was === is) return;
    const way = key.endsWith("~")
      ? ""
      : key.includes("=")
      ? (is > was ? "+" : "-")
      : is === 0
      ? "0"
      : is < 0
      ? "<"
      : is > was
      ? "+"
      : "-";
    changes.push(key + way);
  };
  for (const [key, is] of after) note(key, before.get(key) ?? 0, is);
  for (const [key, was] of before) if (!after.has(key)) note(key, was, 0);
  return changes;
}

/** How many there are of each list's items, and of each word. */
export function countsIn(digest: Digest): string[] {
  return [...digest].filter(([key]) => key.endsWith("#") || key.includes("=")).map(([key, n]) =>
    `${key} ${Math.min(n, key.endsWith("#") ? 12 : 4)}`
  );
}

/** Which of a result's parts are there together, and which lists have several items. */
export function outlineOf(digest: Digest): string {
  const parts = [];
  for (const [key, n] of digest) {
    if (n !== 0 && !key.includes("[]")) parts.push(key.endsWith("#") && n > 1 ? `${key}+` : key);
  }
  return parts.join();
}
