import type { PlainTest } from "./host.ts";
import { toPath } from "./paths.ts";

interface JestGlobals {
  readonly expect?: {
    getState?(): {
      currentTestName?: string;
      testPath?: string;
      currentConcurrentTestName?(): string | undefined;
    };
  };
  afterEach?(fn: () => void): void;
}

const globals = globalThis as JestGlobals;
const checks: Array<() => void> = [];
let hooked = false;

/** Asks Jest, if it is running and loading a file, to say when each test has ended. */
export function trackJestTests(): void {
  if (!globals.expect?.getState || globals.expect.getState().currentTestName) return;
  globals.afterEach?.(() => {
    for (const check of checks.splice(0)) check();
  });
  hooked = globals.afterEach !== undefined;
}

/** The test that Jest is running. */
export function jestPlainTest(): PlainTest | undefined {
  const { currentTestName, currentConcurrentTestName, testPath } = globals.expect?.getState?.() ??
    {};
  const name = currentConcurrentTestName?.() ?? currentTestName;
  if (!name || !testPath) return undefined;
  return {
    file: toPath(testPath),
    name,
    atEnd: hooked ? (check) => void checks.push(check) : undefined,
  };
}
