// What a page gets for `node:assert`, so that one set of handlers can run in and out of a browser.
import { toJson } from "../../src/approvals/json.ts";
import { show } from "../../src/text/show.ts";

type Message = string | Error | undefined;

export class AssertionError extends Error {
  override name = "AssertionError";
}

function check(holds: unknown, message: Message, fallback: () => string): void {
  if (!holds) throw message instanceof Error ? message : new AssertionError(message ?? fallback());
}

function comparison(test: (actual: unknown, expected: unknown) => boolean, words: string) {
  return (actual: unknown, expected: unknown, message?: Message): void =>
    check(
      test(actual, expected),
      message,
      () => `Expected ${show(actual, 1000)} ${words} ${show(expected, 1000)}`,
    );
}

/** Two values are deeply equal where they would make the same baseline. */
function isDeepEqual(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || toJson(a) === toJson(b);
}

function fits(error: unknown, expected: unknown): boolean {
  if (expected === undefined || typeof expected === "string") return true;
  if (expected instanceof RegExp) return expected.test(String(error));
  if (typeof expected === "function") {
    return expected === Error || expected.prototype instanceof Error
      ? error instanceof expected
      : expected(error) === true;
  }
  const keys = [
    ...expected instanceof Error ? ["name", "message"] : [],
    ...Object.keys(expected as object),
  ];
  return keys.every((key) => {
    const [actual, wanted] = [Object(error)[key], Object(expected)[key]];
    return wanted instanceof RegExp ? wanted.test(actual) : isDeepEqual(actual, wanted);
  });
}

function expectError(
  caught: { error: unknown } | undefined,
  expected: unknown,
  message: Message,
): void {
  check(caught, message, () => "Expected an error, but there was none");
  check(
    fits(caught!.error, expected),
    message,
    () => `Expected an error like ${show(expected)}, but got ${show(caught!.error)}`,
  );
}

const ok = (value: unknown, message?: Message): void =>
  check(value, message, () => `Expected ${show(value)} to be truthy`);

const COMMON = {
  AssertionError,
  ok,
  fail: (message?: Message): void => check(false, message, () => "Failed"),
  strictEqual: comparison(Object.is, "to be"),
  notStrictEqual: comparison((a, b) => !Object.is(a, b), "not to be"),
  deepStrictEqual: comparison(isDeepEqual, "to deeply equal"),
  notDeepStrictEqual: comparison((a, b) => !isDeepEqual(a, b), "not to deeply equal"),
  deepEqual: comparison(isDeepEqual, "to deeply equal"),
  match: comparison(
    (text, pattern) => typeof text === "string" && (pattern as RegExp).test(text),
    "to match",
  ),
  doesNotMatch: comparison(
    (text, pattern) => typeof text === "string" && !(pattern as RegExp).test(text),
    "not to match",
  ),
  throws(fn: () => unknown, expected?: unknown, message?: Message): void {
    let caught;
    try {
      fn();
    } catch (error) {
      caught = { error };
    }
    expectError(caught, expected, message);
  },
  async rejects(
    work: Promise<unknown> | (() => Promise<unknown>),
    expected?: unknown,
    message?: Message,
  ): Promise<void> {
    expectError(
      await (typeof work === "function" ? work() : work).then(
        () => undefined,
        (error) => ({ error }),
      ),
      expected,
      message,
    );
  },
};

/** `node:assert/strict`. */
export const strict: object = Object.assign(ok.bind(null), COMMON, {
  equal: COMMON.strictEqual,
  notEqual: COMMON.notStrictEqual,
  notDeepEqual: COMMON.notDeepStrictEqual,
});

/** `node:assert`. */
export const loose: object = Object.assign(ok.bind(null), COMMON, {
  strict,
  equal: comparison((a, b) => a == b, "to equal"),
  notEqual: comparison((a, b) => a != b, "not to equal"),
});
