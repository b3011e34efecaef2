import process from "node:process";

/** The runtime that runs these tests. */
export const RUNTIME = globalThis.Deno ? "deno" : "bun";

/** The runner that they start: the runtime's own, unless on-vitest.ts was preloaded. */
export const HOST = globalThis.hostUnderTest ?? RUNTIME;

/** Registers a test on whichever runner is running. */
export function test(name, fn) {
  if (globalThis.Deno) Deno.test(name, () => fn());
  else process.getBuiltinModule("bun:test").test(name, () => fn(), 180_000);
}

/** The error that `fn` throws or rejects with. */
export async function errorOf(fn) {
  let result;
  try {
    result = await fn();
  } catch (error) {
    return error;
  }
  throw new Error(`Expected an error, but got ${String(result)}.`);
}

/** Throws unless `text` has each of `parts`, which are strings or patterns. */
export function includes(text, ...parts) {
  for (const part of parts) {
    if (typeof part === "string" ? text.includes(part) : part.test(text)) continue;
    throw new Error(`Expected to find ${part} in:\n${text}`);
  }
}

/** Throws where `text` has any of `parts`. */
export function excludes(text, ...parts) {
  for (const part of parts) {
    if (text.includes(part)) throw new Error(`Did not expect to find ${part} in:\n${text}`);
  }
}

/** Waits until `condition` holds. */
export async function until(condition, what = "the condition") {
  const deadline = Date.now() + 60_000;
  while (!await condition()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
