import { isFile } from "../../host/files.ts";
import { folderOf } from "../../host/paths.ts";
import { builtin, envFlag, permissionError, permits } from "../../host/runtime.ts";
import { shared } from "../../host/shared.ts";
import { isVitest } from "../../host/vitest.ts";
import { messageOf, withNote } from "../../scenario/errors.ts";
import { isRecord } from "../../text/options.ts";
import {
  type AverConfig,
  type AverConfigInput,
  defineConfig,
  definedConfig,
  switchConfig,
} from "./config.ts";

const CONFIG_NAMES = ["aver.config.ts", "aver.config.mts", "aver.config.js", "aver.config.mjs"];

type Loaded = { readonly config?: AverConfig } | { readonly error: unknown };

interface State {
  readonly files: Map<string, Loaded>;
  /** The configuration that this module made current, as against one that was preloaded. */
  chosen?: AverConfig;
}

const state = shared<State>("autoload", () => ({ files: new Map() }));

/** The config file in `folder`. */
export function configIn(folder: string): string | undefined {
  return CONFIG_NAMES.map((name) => `${folder}/${name}`)
    .find((path) => permits({ name: "read", path }) && isFile(path));
}

/** The config file in `folder`, or in the nearest folder above it that has one. */
export function findConfig(folder: string): string | undefined {
  return configIn(folder) ?? (folder ? findConfig(folderOf(folder)) : undefined);
}

/**
 * Loads the config that belongs to `folder`, unless one was preloaded. `needed` says that a suite
 * has no adapter yet: then a preloaded config is not enough, and nor are too few permissions.
 */
export function autoloadConfig(folder: string, needed: boolean): void {
  const preloaded = definedConfig() !== undefined && definedConfig() !== state.chosen;
  if ((preloaded && !needed) || envFlag("AVER_AUTOLOAD_CONFIG") === false) return;
  // Only Vitest itself can load the project's TypeScript, and not synchronously.
  if (isVitest()) return;
  if (!permits({ name: "read", path: folder || "/" }) || !permits({ name: "env" })) {
    if (!needed) return;
    throw permissionError("find and load aver.config.ts", "--allow-read --allow-env");
  }
  const path = findConfig(folder);
  const loaded = path ? state.files.get(path) ?? load(path) : {};
  if (path) state.files.set(path, loaded);
  if ("error" in loaded) throw loaded.error;
  if (loaded.config || !preloaded) switchConfig(state.chosen = loaded.config);
}

function load(path: string): Loaded {
  const before = definedConfig();
  try {
    // Synchronous, because a runner takes tests only while their file is loading.
    const exported: unknown = builtin("node:module").createRequire(path)(path).default;
    if (isRecord(exported)) return { config: defineConfig(exported as unknown as AverConfigInput) };
    return { config: definedConfig() === before ? undefined : definedConfig() };
  } catch (error) {
    const advice = /top-level await|async module/i.test(messageOf(error))
      ? ` A config with a top-level await has to be preloaded: use "aver run", or add ` +
        `--preload ${path}`
      : "";
    return { error: withNote(error, `Aver could not load ${path}.${advice}`) };
  }
}
