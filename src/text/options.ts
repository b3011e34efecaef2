import { show } from "./show.ts";
import { unknownName } from "./suggest.ts";

/** What an option must be: the words for it in an error, and its test. */
export type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];

/** The longest delay that a timer can hold, in milliseconds. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** Whether `value` is an object and not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const aBoolean: Rule = ["true or false", (value) => typeof value === "boolean"];
export const aCount: Rule = [
  "a whole number, 0 or more",
  (value) => Number.isInteger(value) && (value as number) >= 0,
];
export const aDuration: Rule = [
  `a number of milliseconds above 0 and up to ${LONGEST_DELAY}`,
  (value) => typeof value === "number" && value > 0 && value <= LONGEST_DELAY,
];
export const aFunction: Rule = ["a function", (value) => typeof value === "function"];
export const aName: Rule = [
  "a string that is not empty",
  (value) => typeof value === "string" && value.trim() !== "",
];
export const aString: Rule = ["a string", (value) => typeof value === "string"];
export const anObject: Rule = ["an object", isRecord];
export const anything: Rule = ["anything", () => true];
export const someNames: Rule = [
  "an array of strings that are not empty",
  (value) => Array.isArray(value) && value.every(aName[1]),
];

/** A rule for a number within inclusive bounds. */
export function between(low: number, high: number): Rule {
  return [
    `a number from ${low} to ${high}`,
    (value) => typeof value === "number" && value >= low && value <= high,
  ];
}

/** A rule for one of a few strings. */
export function oneOf(...choices: string[]): Rule {
  return [
    choices.map((choice) => show(choice)).join(" or "),
    (value) => choices.includes(value as string),
  ];
}

/** A rule that passes where any of `rules` does. */
export function either(...rules: Rule[]): Rule {
  return [rules.map(([wanted]) => wanted).join(", or "), (v) => rules.some(([, ok]) => ok(v))];
}

/** Throws unless `value` follows `rule`. `where` names the call, and `what` its argument. */
export function checkValue(where: string, what: string, value: unknown, rule: Rule): void {
  if (!rule[1](value)) {
    throw new TypeError(`${where}: ${what} must be ${rule[0]}, but is ${show(value, 80)}.`);
  }
}

/** Throws where `options` has a key that `rules` lacks, or a value that breaks its rule. */
export function checkOptions(
  where: string,
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
  required: readonly string[] = [],
): void {
  checkValue(where, "the options", options, anObject);
  const given = options as Record<string, unknown>;
  for (const key of [...Object.keys(given), ...required]) {
    if (!Object.hasOwn(rules, key)) {
      throw new TypeError(`${where}: ${unknownName("key", key, Object.keys(rules))}`);
    }
    if (given[key] !== undefined || required.includes(key)) {
      checkValue(where, `"${key}"`, given[key], rules[key]!);
    }
  }
}
