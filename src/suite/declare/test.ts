import type { Mode } from "../../host/host.ts";
import { type CallSite, captureCallSite } from "../../scenario/call-site.ts";
import {
  aCount,
  aDuration,
  aFunction,
  aName,
  checkOptions,
  checkValue,
  type Rule,
  someNames,
} from "../../text/options.ts";
import { show } from "../../text/show.ts";
import { nameRow } from "./each.ts";

/** How one scenario runs. */
export interface TestOptions {
  /** Milliseconds for its setup and body together. The default is 30,000. */
  readonly timeout?: number;
  /** How many more attempts it gets after a failure, each on a new context. */
  readonly retry?: number;
  /** Words by which `aver run --tag` selects it. */
  readonly tags?: readonly string[];
  /** The protocols that it applies to. The default is all. */
  readonly adapters?: readonly string[];
  /** The requirements that it covers, as text or URLs. */
  readonly features?: readonly string[];
}

/** Declares a scenario whose body gets `Args`. */
export interface DeclareScenario<Args extends unknown[]> {
  /** Declares a scenario. */
  (name: string, body: (...args: Args) => unknown): void;
  /** Declares a scenario with options. */
  (name: string, options: TestOptions, body: (...args: Args) => unknown): void;
}

/** Declares a scenario, or one for each row of a table. */
export interface DeclareScenarios<Context> extends DeclareScenario<[steps: Context]> {
  /** Declares a scenario for each row. `$field` in the name stands for the row's value. */
  each<Row>(rows: readonly Row[]): DeclareScenario<[steps: Context, row: Row]>;
  /** Another name for `each`. */
  for<Row>(rows: readonly Row[]): DeclareScenario<[steps: Context, row: Row]>;
}

/** A suite's `test`. */
export interface TestFunction<Context> extends DeclareScenarios<Context> {
  /** Declares scenarios that do not run. */
  readonly skip: DeclareScenarios<Context>;
  /** Declares scenarios that run in place of the file's others. CI refuses them. */
  readonly only: DeclareScenarios<Context>;
  /** Declares scenarios that show a known bug. Each is red once it passes. */
  readonly fails: DeclareScenarios<Context>;
  /** Declares scenarios that run unless `condition` is truthy. */
  skipIf(condition: unknown): DeclareScenarios<Context>;
  /** Declares scenarios that run only if `condition` is truthy. */
  runIf(condition: unknown): DeclareScenarios<Context>;
  /** The same as `test`, for specs that come from Vitest. A file's scenarios run one at a time. */
  readonly concurrent: TestFunction<Context>;
  /** Notes a scenario that is still to be written. */
  todo(name: string, body?: (steps: Context) => unknown): void;
  /** Notes a scenario that is still to be written, with options. */
  todo(name: string, options: TestOptions, body?: (steps: Context) => unknown): void;
}

/** A suite's `describe`. */
export interface DescribeFunction {
  /** Groups the scenarios that `body` declares. */
  (name: string, body: () => void): void;
  /** Groups scenarios that do not run. */
  skip(name: string, body: () => void): void;
  /** Groups scenarios that run in place of the file's others. CI refuses them. */
  only(name: string, body: () => void): void;
}

/** A scenario as the user declared it, before it meets any adapter. */
export interface Declaration<Context> {
  readonly name: string;
  readonly mode: Mode;
  readonly options: TestOptions;
  readonly site: CallSite;
  /** Whether it is to run with all I/O denied. */
  readonly pure?: boolean;
  /** Whether it shows a known bug, and so has to fail. */
  readonly fails?: boolean;
  body(steps: Context): unknown;
}

const notEmpty: Rule = ["an array that is not empty", (v) => Array.isArray(v) && v.length > 0];

const OPTION_RULES: Record<keyof TestOptions, Rule> = {
  timeout: aDuration,
  retry: aCount,
  tags: someNames,
  adapters: [`one or more protocol names`, (v) => notEmpty[1](v) && someNames[1](v)],
  features: someNames,
};

type Body<Context> = (steps: Context, row?: unknown) => unknown;

const NO_OPTIONS: TestOptions = {};

function checkArguments(where: string, mode: Mode, options: unknown, body: unknown): void {
  if (typeof options === "function") {
    throw new TypeError(`${where}: options go before the body: test(name, { timeout }, fn).`);
  }
  checkOptions(where, options ?? NO_OPTIONS, OPTION_RULES);
  if (mode !== "todo") checkValue(where, "the body", body, aFunction);
}

/** Makes a `test` that checks its arguments and hands each scenario to `register`. */
export function createTest<Context>(
  register: (declaration: Declaration<Context>) => void,
): TestFunction<Context> {
  const declarer = (mode: Mode, fails = false, rows?: readonly unknown[]) =>
    function declare(name: string, second?: TestOptions | Body<Context>, third?: unknown): void {
      const site = captureCallSite(declare);
      const bare = typeof second === "function";
      const options = bare ? NO_OPTIONS : second ?? NO_OPTIONS;
      const body = (bare ? second : third) as Body<Context>;
      checkValue("test()", "the name", name, aName);
      if (!bare || third !== undefined) checkArguments(`test(${show(name)})`, mode, second, third);
      if (!rows) return register({ name, mode, fails, options, site, body });
      for (const [index, row] of rows.entries()) {
        const rowName = nameRow(name, row, index);
        register({ name: rowName, mode, fails, options, site, body: (steps) => body(steps, row) });
      }
    };
  const withEach = (mode: Mode, fails = false) => {
    const table = (word: string) => (rows: readonly unknown[]) => {
      checkValue(`test.${word}()`, "the rows", rows, notEmpty);
      return declarer(mode, fails, rows);
    };
    return Object.assign(declarer(mode, fails), { each: table("each"), for: table("for") });
  };
  const conditional = (word: string, ifSo: Mode, ifNot: Mode) => (condition: unknown) => {
    if (typeof condition === "function" || condition instanceof Promise) {
      throw new TypeError(`test.${word}() takes a value: ${show(condition)} would always ${ifSo}.`);
    }
    return withEach(condition ? ifSo : ifNot);
  };
  const test = Object.assign(withEach("run"), {
    skip: withEach("skip"),
    only: withEach("only"),
    fails: withEach("run", true),
    skipIf: conditional("skipIf", "skip", "run"),
    runIf: conditional("runIf", "run", "skip"),
    todo: declarer("todo"),
    extend() {
      throw new TypeError(
        "test.extend() is Vitest's, and a scenario's body gets only its steps. Make what handlers need " +
          "in the protocol, with unit(() => …) or withFixture(protocol, { before, after }), and put " +
          "shared steps in the suite's beforeEach().",
      );
    },
  });
  return Object.assign(test, { concurrent: test }) as unknown as TestFunction<Context>;
}

/** Makes a `describe` that checks its arguments and hands each group to `open`. */
export function createDescribe(
  open: (name: string, mode: Mode, body: () => void) => void,
): DescribeFunction {
  const grouper = (mode: Mode) => (name: string, body: () => unknown) => {
    checkValue("describe()", "the name", name, aName);
    checkValue(`describe(${show(name)})`, "the body", body, aFunction);
    open(name, mode, () => {
      if (!(body() instanceof Promise)) return;
      throw new TypeError(
        `describe(${show(name)}): the body must not be async, or scenarios after an await would ` +
          `be lost. Await at the top of the file instead.`,
      );
    });
  };
  return Object.assign(grouper("run"), { skip: grouper("skip"), only: grouper("only") });
}
