import type { CallSite } from "../scenario/call-site.ts";
import { literalPattern } from "../text/escape.ts";

/** How a test or a group takes part in a run. */
export type Mode = "run" | "only" | "skip" | "todo";

/** A test, as a runner needs it. */
export interface HostTest {
  /** The names of the groups around it, outermost first. */
  readonly groups: readonly string[];
  /** Its own name. */
  readonly name: string;
  readonly mode: Mode;
  /** Whether it may leave something open for the file's later tests. */
  readonly sharesResources: boolean;
  /** Whether it is to run with all I/O denied, where the runner can do that. */
  readonly pure?: boolean;
  /** Where the user declared it. */
  readonly site?: CallSite;
  run(): Promise<void>;
}

/** One run of one of the runner's own tests. */
export interface PlainTest {
  /** Its spec file. */
  readonly file: string;
  /** Its groups' names and its own, joined by spaces: the one form that every runner can give. */
  readonly name: string;
  /** Its own name, where the runner tells that. */
  readonly ownName?: string;
  /** Whether the runner waits for a promise that a test returns without calling its `then`. */
  readonly waitsUnseen?: boolean;
  /** Has `check` run when the test ends, where the runner allows that. Its error fails the test. */
  atEnd?(check: () => void): void;
}

/** A test runner. Aver keeps time-outs and retries to itself, so that all runners behave alike. */
export interface Host {
  /** Whether it can run a test with all I/O denied. */
  readonly deniesIo?: boolean;
  /** Whether it fails a file or a group with no test, and calls no hook unless one runs. */
  readonly needsTests?: boolean;
  /** The path of the spec file that is loading or running. */
  currentFile(): string;
  test(test: HostTest): void;
  /** Calls `body`, now or before the file's tests run, to register a group's tests. */
  group(name: string, body: () => void): void;
  /** Calls `fn` after the file's tests, or after the runner's own group where one is open. */
  afterAll(fn: () => Promise<void>): void;
  /** The command that runs those tests of `file` that a {@linkcode NameFilter} selects. */
  command(file: string, filter: NameFilter): string[];
}

/** Text that a test's full name contains, or a regular expression between slashes. */
export type NameFilter = string;

/** How the name of a test ends that is registered only because the runner needs one. */
export const PLACEHOLDER = " [placeholder]";

/** What stands between a group's name and a test's. */
export const SEPARATOR = " > ";

/** The source of the regular expression in a filter, if it is one. */
export function patternOf(filter: NameFilter): string | undefined {
  return /^\/(.+)\/$/s.exec(filter)?.[1];
}

/** A filter as a pattern for Bun and Vitest, which match names that are joined by a space. */
export function spacedPattern(filter: NameFilter): string {
  return (patternOf(filter) ?? literalPattern(filter)).replaceAll(SEPARATOR, " (?:> )?");
}

/** Whether a filter selects the test of this full name. No filter selects all. */
export function selects(filter: NameFilter | undefined, name: string): boolean {
  const pattern = patternOf(filter ?? "");
  return pattern === undefined ? name.includes(filter ?? "") : new RegExp(pattern).test(name);
}

/** The error for a scenario that is declared in a script. */
export function noRunnerError(): Error {
  return new Error(
    `Cannot register a scenario: no test runner is running. Run this file with "aver run", ` +
      `"deno test", "bun test" or Vitest. A script can use the suite's setup(), act and teardown().`,
  );
}
