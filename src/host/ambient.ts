import type { AsyncLocalStorage } from "node:async_hooks";
import { builtin, deno } from "./runtime.ts";
import { shared } from "./shared.ts";

interface Ambient {
  storage?: AsyncLocalStorage<unknown>;
  /** The running test's value, while there is no storage. */
  serial?: unknown;
}

const state = shared<Ambient>("ambient", () => ({}));

/** Makes values follow their asynchronous calls from now on, on every runtime. */
export function followAsyncCalls(): AsyncLocalStorage<unknown> {
  return state.storage ??= new (builtin("node:async_hooks").AsyncLocalStorage)();
}

/** The value of the test that the caller belongs to. */
export function ambientValue<T>(): T | undefined {
  return (state.storage?.getStore() ?? state.serial) as T | undefined;
}

/** Runs `fn`, and all that it starts, with an ambient value. */
export function withAmbient<T>(value: unknown, fn: () => T): T {
  return followAsyncCalls().run(value, fn);
}

/**
 * Runs a whole test with an ambient value. Deno runs a file's tests one at a time, so there a
 * variable will do, and saves loading `node:async_hooks` for each file.
 */
export function withAmbientTest<T>(value: unknown, test: () => Promise<T>): Promise<T> {
  if (!deno || state.storage) return withAmbient(value, test);
  state.serial = value;
  return test().finally(() => state.serial = undefined);
}
