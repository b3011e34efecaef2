import { env } from "../../host/runtime.ts";
import type { Selection } from "../../record/format.ts";

/** The variable through which `aver run` instructs the test processes. Its content is private. */
export const INVOCATION_VARIABLE = "AVER_INVOCATION";

/** The file by which a test process tells the command that the config has a `globalSetup`. */
export const SETUP_REQUEST = "global-setup-needed";

/** The file in which a long exploration tells the command how far it is. */
export const PROGRESS = "progress";

/** What `aver run` tells the test processes. */
export interface Invocation {
  /** The project's root, from which recorded paths start. */
  readonly root: string;
  /** The record's folder. */
  readonly record?: string;
  readonly selection: Selection;
  /** The words that start the command, and the host that it chose. */
  readonly command: readonly string[];
  readonly runner: string;
  readonly globalSetupDone: boolean;
  /** Whether the command puts new baselines in place itself, once it has seen the whole run. */
  readonly stagesBaselines: boolean;
  /** Whether steps record what a contract needs. */
  readonly samplesSpans: boolean;
  /** The milliseconds that each exploration gets. */
  readonly exploreFor?: number;
  /** `false` with `--no-isolate`. */
  readonly isolate?: boolean;
  /** How many times each scenario runs. */
  readonly repeat?: number;
  /** Whether browsers are to show their windows. */
  readonly headed?: boolean;
  /** A folder that the command removes, once no watchdog has a file in it. */
  readonly scratch?: string;
}

/** The instructions of `aver run`, or nothing under a bare runner. */
export function readInvocation(): Invocation | undefined {
  const text = env(INVOCATION_VARIABLE);
  return text === undefined ? undefined : JSON.parse(text);
}

/** What `AVER_ADAPTER` and `AVER_DOMAIN` select. */
export function selectionFromEnv(): Selection {
  const named = (variable: string) => [env(variable) ?? []].flat();
  return { adapters: named("AVER_ADAPTER"), domains: named("AVER_DOMAIN"), tags: [] };
}
