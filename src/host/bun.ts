import { literalPattern } from "../text/escape.ts";
import { LONGEST_DELAY } from "../text/options.ts";
import { type Host, type NameFilter, noRunnerError, patternOf, SEPARATOR } from "./host.ts";
import { explicitPath, toPath } from "./paths.ts";
import { type BunGlobal, nodeProcess } from "./runtime.ts";

type Register = (name: string, fn?: () => unknown, timeout?: number) => void;

interface BunTest {
  test: Register & Record<"only" | "skip" | "todo", Register>;
  describe: Register;
  afterAll(fn: () => unknown, timeout: number): void;
}

/** A filter as a `--test-name-pattern`. Bun, like Vitest, matches names joined by a space. */
export function spacedPattern(filter: NameFilter): string {
  return (patternOf(filter) ?? literalPattern(filter)).replaceAll(SEPARATOR, " (?:> )?");
}

/** `bun:test` as a host. */
export function bunHost(bun: BunGlobal): Host {
  // Asked for at each use: Bun binds the module's functions to the file that is loading.
  const runner = () => nodeProcess().getBuiltinModule("bun:test") as BunTest;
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
