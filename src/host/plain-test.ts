import { ambientValue, followAsyncCalls, withAmbient } from "./ambient.ts";
import { bunPlainTest } from "./bun.ts";
import { trackDenoTests } from "./deno-tracking.ts";
import type { PlainTest } from "./host.ts";
import { jestPlainTest, trackJestTests } from "./jest.ts";
import { bun, deno } from "./runtime.ts";
import { shared } from "./shared.ts";
import { isVitest, vitestPlainTest } from "./vitest.ts";

const state = shared<{ tracking?: boolean; current?: PlainTest }>("plain-tests", () => ({}));

/** Starts to keep track of the runner's own tests. It has to come before they are declared. */
export function trackPlainTests(): void {
  followAsyncCalls();
  if (state.tracking || isVitest() || bun) return;
  state.tracking = true;
  if (deno) trackDenoTests(deno, (plain, fn) => withAmbient({ plain }, fn));
  else trackJestTests();
}

/** The runner's own test that the caller belongs to: the same object until that test ends. */
export function currentPlainTest(): PlainTest | undefined {
  if (deno && !isVitest()) return ambientValue<{ plain?: PlainTest }>()?.plain;
  const test = isVitest() ? vitestPlainTest() : bun ? bunPlainTest() : jestPlainTest();
  if (!test) return undefined;
  if (state.current?.name === test.name && state.current.file === test.file) return state.current;
  const checks: Array<() => void> = [];
  test.atEnd?.(() => {
    state.current = undefined;
    for (const check of checks) check();
  });
  return state.current = { ...test, atEnd: test.atEnd && ((check) => void checks.push(check)) };
}
