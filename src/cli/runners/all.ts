import { bun } from "./bun.ts";
import { deno } from "./deno.ts";
import type { Runner } from "./runner.ts";
import { vitest } from "./vitest.ts";

/** The hosts, by the name that `--runner` takes. */
export const RUNNERS: Readonly<Record<string, Runner>> = { deno, bun, vitest };
