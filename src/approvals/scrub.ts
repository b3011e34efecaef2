import { aString, checkValue, isRecord, type Rule } from "../text/options.ts";

/** Replaces every match of a pattern. */
export interface ScrubRule {
  /** What to replace: all matches, with or without the `g` flag. */
  readonly pattern: RegExp | string;
  /** What to put there, as `String.replace` takes it. */
  readonly replacement: string | ((match: string, ...groups: string[]) => string);
}

/** Takes what changes from run to run out of a serialized value. */
export type Scrubber = ScrubRule | ((text: string) => string);

export const someScrubbers: Rule = [
  "a function, a { pattern, replacement } rule, or an array of those",
  (value) =>
    [value].flat().every((one) =>
      typeof one === "function" ||
      (isRecord(one) &&
        (typeof one.pattern === "string" || typeof (one.pattern as RegExp)?.source === "string") &&
        ["string", "function"].includes(typeof one.replacement))
    ),
];

/** Applies scrubbers in order. */
export function scrub(text: string, scrubbers: Scrubber | readonly Scrubber[]): string {
  return [scrubbers].flat().reduce((rest, one) => {
    const result = typeof one === "function"
      ? one(rest)
      : rest.replaceAll(everywhere(one.pattern), one.replacement as string);
    checkValue("approve()", "what a scrubber returns", result, aString);
    return result;
  }, text);
}

/**
 * What those scrubbers do that may be tried on a part of a text. A key with a date is left, since
 * the order of dates is the same in every run, and says something.
 */
export function blurOf(scrubbers: Scrubber | readonly Scrubber[]): (text: string) => string {
  const pure = [scrubbers].flat().filter((one) =>
    typeof one === "function" ? one === scrubUuids : typeof one.replacement === "string"
  );
  return (text) => /^\d{4}-\d\d-\d\d/.test(text) ? text : scrub(text, pure);
}

function everywhere(pattern: RegExp | string): RegExp | string {
  return typeof pattern === "string" || pattern.global
    ? pattern
    : new RegExp(pattern, `${pattern.flags}g`);
}

function numbered(text: string, label: string, pattern: RegExp): string {
  const numbers = new Map<string, number>();
  return text.replace(pattern, (match) => {
    const key = match.toLowerCase();
    if (!numbers.has(key)) numbers.set(key, numbers.size + 1);
    return `<${label}-${numbers.get(key)}>`;
  });
}

/** Replaces UUIDs with `<uuid-1>`, `<uuid-2>` and so on. The same UUID gets the same number. */
export function scrubUuids(text: string): string {
  return numbered(text, "uuid", /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi);
}

/** Replaces ISO 8601 and HTTP timestamps with `<timestamp-1>` and so on, numbered likewise. */
export function scrubTimestamps(text: string): string {
  const iso = String
    .raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?:Z|[+-]\d\d(?::?\d\d)?)?`;
  const http = String.raw`[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT`;
  return numbered(text, "timestamp", new RegExp(`${iso}|${http}`, "g"));
}
