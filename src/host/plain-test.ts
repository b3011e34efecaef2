import { ambientValue, followAsyncCalls, withAmbient } from "./ambient.ts";
import { bunPlainTest } from "./bun.ts";
import { trackDenoTests } from "./deno-tracking.ts";
import type { PlainTest } from "./host.ts";
import { bun, deno } from "./runtime.ts";
import { shared } from "./shared.ts";

/** Starts to keep track of the runner's own tests. It has to come before they are declared. */
export function trackPlainTests(): void {
  followAsyncCalls();
  shared("plain-tests", () => {
    if (deno) trackDenoTests(deno, (plain, fn) => withAmbient({ plain }, fn));
    return true;
  });
}

/** The runner's own test that the caller belongs to, where the runner can tell. */
export function currentPlainTest(): PlainTest | undefined {
  if (bun) return bunPlainTest();
  return (ambientValue() as { plain?: PlainTest } | undefined)?.plain;
}
