import type { BunGlobal, DenoGlobal, Permission } from "./runtime-types.ts";

/** A global that only some runtimes, runners or libraries define. */
export function globalValue<T>(key: PropertyKey): T | undefined {
  return Reflect.get(globalThis, key);
}

/** The runtime's own global, where it is Deno. */
export const deno: DenoGlobal | undefined = globalValue("Deno");

/** The runtime's own global, where it is Bun. */
export const bun: BunGlobal | undefined = globalValue("Bun");

interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:fs": typeof import("node:fs");
  "node:module": typeof import("node:module");
  "node:net": typeof import("node:net");
  "node:url": typeof import("node:url");
  "node:util": typeof import("node:util");
}

/**
 * A `node:` module, loaded when it is first needed. Deno loads each one again for every spec file,
 * at 20 to 35 ms a time, so the core imports none and uses `Deno.*` on the way to a passing test.
 */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return nodeProcess().getBuiltinModule(name) as Builtins[Name];
}

/** The `process` global. In Deno, touching it costs as much as a `node:` module. */
export function nodeProcess(): NodeJS.Process {
  return globalValue<NodeJS.Process>("process")!;
}

// In a browser, into which inBrowser() bundles this package, there is no process.
export const isWindows: boolean = deno
  ? deno.build.os === "windows"
  : nodeProcess()?.platform === "win32";

/** Whether the runtime allows something, found out with no prompt. Only Deno ever says no. */
export function permits(what: Permission): boolean {
  return !deno || deno.permissions.querySync(what).state === "granted";
}

/** An environment variable. One that is empty, or that Deno may not read, is not set. */
export function env(variable: string): string | undefined {
  if (!permits({ name: "env", variable })) return undefined;
  return (deno ? deno.env.get(variable) : nodeProcess().env[variable]) || undefined;
}

/** A variable as a switch: `0`, `false`, `no` and `off` turn it off, and other values on. */
export function envFlag(variable: string): boolean | undefined {
  const value = env(variable);
  return value === undefined ? undefined : !/^(0|false|no|off)$/i.test(value.trim());
}

/** Whether what is printed goes to a terminal, and `NO_COLOR` is not set. */
export function showsColour(): boolean {
  if (deno) return !deno.noColor && deno.stdout.isTerminal();
  return !env("NO_COLOR") && nodeProcess().stdout.isTTY === true;
}

/** The error for work that Deno does not allow. */
export function permissionError(work: string, flags: string): Error {
  return new Error(`Aver needs permission to ${work}. Run Deno with ${flags}, or with -A.`);
}
