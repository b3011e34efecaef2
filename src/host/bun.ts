import { LONGEST_DELAY } from "../text/options.ts";
import { type Host, noRunnerError, type PlainTest, spacedPattern } from "./host.ts";
import { explicitPath, toPath } from "./paths.ts";
import { nodeProcess } from "./runtime.ts";
import type { BunGlobal } from "./runtime-types.ts";

type Register = (name: string, fn?: () => unknown, timeout?: number) => void;

interface BunTest {
  test: Register & Record<"only" | "skip" | "todo", Register>;
  describe: Register;
  afterAll(fn: () => unknown, timeout: number): void;
  onTestFinished(fn: () => void): void;
  expect: { getState(): { currentTestName?: string; testPath: string } };
}

/** Asked for at each use: Bun binds the module's functions to the file that is loading. */
function runner(): BunTest {
  return nodeProcess().getBuiltinModule("bun:test") as BunTest;
}

/** The test that Bun is running. It names none while tests run concurrently. */
export function bunPlainTest(): PlainTest | undefined {
  const { expect, onTestFinished } = runner();
  const { currentTestName: name, testPath } = expect.getState();
  return name === undefined
    ? undefined
    : { file: toPath(testPath), name, waitsUnseen: true, atEnd: onTestFinished };
}

/** `bun:test` as a host. */
export function bunHost(bun: BunGlobal): Host {
  return {
    currentFile: () => toPath(bun.main),
    test({ name, mode, run }) {
      const { test } = runner();
      if (mode === "todo") test.todo(name);
      else (mode === "run" ? test : test[mode])(name, run, LONGEST_DELAY);
    },
    group: (name, body) => runner().describe(name, body),
    afterAll(fn) {
      try {
        runner().afterAll(fn, LONGEST_DELAY);
      } catch (error) {
        // Bun says that no tests are running only by refusing to take any.
        throw /outside of the test runner/.test(String(error)) ? noRunnerError() : error;
      }
    },
    command: (file, filter) => [
      "bun",
      "test",
      explicitPath(file),
      `--test-name-pattern=${spacedPattern(filter)}`,
    ],
  };
}
