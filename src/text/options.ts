import { show } from "./show.ts";
import { unknownName } from "./suggest.ts";

/** What an option must be: the words for it in an error, and its test. */
export type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];

/** A rule whose test also tells the type of what it accepts. */
export type Guard<T> = readonly [wanted: string, accepts: (value: unknown) => value is T];

/** The longest delay that a timer can hold, in milliseconds. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** Whether `value` is an object and not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const aBoolean: Rule = ["true or false", (value) => typeof value === "boolean"];
export const aCount: Rule = wholeFrom(0, "a whole number, 0 or more");
export const aSize: Rule = wholeFrom(1, "a whole number above 0");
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
export const anObject: Guard<Record<string, unknown>> = ["an object", isRecord];
export const anything: Rule = ["anything", () => true];
export const someNames: Rule = [
  "an array of strings that are not empty",
  (value) => Array.isArray(value) && value.every(aName[1]),
];

export const oneOrMoreNames: Rule = [
  "an array of one or more strings that are not empty",
  (value) => Array.isArray(value) && value.length > 0 && someNames[1](value),
];

function wholeFrom(least: number, wanted: string): Rule {
  return [
    wanted,
    (value) => typeof value === "number" && Number.isInteger(value) && value >= least,
  ];
}

/** A rule for a number within inclusive bounds. */
export function between(low: number, high: number): Rule {
  return [
    `a number from ${low} to ${high}`,
    (value) => typeof value === "number" && value >= low && value <= high,
  ];
}

/** A rule for one of a few strings. */
export function oneOf<const T extends string>(...choices: T[]): Guard<T> {
  return [
    choices.map((choice) => show(choice)).join(" or "),
    (value): value is T => choices.some((choice) => choice === value),
  ];
}

/** A rule that passes where any of `rules` does. */
export function either(...rules: Rule[]): Rule {
  return [rules.map(([wanted]) => wanted).join(", or "), (v) => rules.some(([, ok]) => ok(v))];
}

/** Throws unless `value` follows `rule`. `where` names the call, and `what` its argument. */
export function checkValue<T>(
  where: string,
  what: string,
  value: unknown,
  rule: Guard<T>,
): asserts value is T;
export function checkValue(where: string, what: string, value: unknown, rule: Rule): void;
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
  for (const key of [...Object.keys(options), ...required]) {
    if (!Object.hasOwn(rules, key)) {
      throw new TypeError(`${where}: ${unknownName("key", key, Object.keys(rules))}`);
    }
    if (options[key] !== undefined || required.includes(key)) {
      checkValue(where, `"${key}"`, options[key], rules[key]!);
    }
  }
}
