import { bunHost } from "./bun.ts";
import { denoHost } from "./deno.ts";
import { type Host, noRunnerError } from "./host.ts";
import { bun, deno } from "./runtime.ts";
import { isVitest, vitestHost } from "./vitest.ts";

let found: Host | undefined;

/** The test runner that is running this process, if there is one. */
export function findHost(): Host | undefined {
  return found ??= isVitest() ? vitestHost() : deno ? denoHost(deno) : bun && bunHost(bun);
}

/** The test runner that is running this process. */
export function requireHost(): Host {
  const host = findHost();
  if (host) return host;
  throw noRunnerError();
}
