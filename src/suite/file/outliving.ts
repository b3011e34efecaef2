import { bun, env } from "../../host/runtime.ts";
import { shared } from "../../host/shared.ts";
import { isVitest } from "../../host/vitest.ts";
import { readInvocation } from "../config/invocation.ts";

/**
 * Whether what this spec file leaves open can serve the next one. Whatever is left at the end of the
 * process is its watchdog's to stop.
 */
export function outlivesFile(): boolean {
  if (isVitest()) return false;
  // Bun shares modules between spec files, but not in its parallel workers unless it is asked to.
  if (bun) return !env("BUN_TEST_WORKER_ID") || readInvocation()?.isolate === false;
  // An entry of `--no-isolate` sets this.
  return shared("many-files", () => ({ on: false })).on;
}
