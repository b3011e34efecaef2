import { type Adapter, anAdapter } from "../../domain/adapter.ts";
import { sameDomain } from "../../domain/domain.ts";
import type { Awaitable } from "../../domain/protocol.ts";
import { shared } from "../../host/shared.ts";
import {
  aFunction,
  anObject,
  anything,
  between,
  checkOptions,
  checkValue,
  oneOf,
} from "../../text/options.ts";
import { show } from "../../text/show.ts";
import { recordMinimum } from "./minimum.ts";
import { getRegistrySnapshot, registerAdapter, restoreRegistrySnapshot } from "./registry.ts";

/** How much of each domain's vocabulary the scenarios have to call. */
export interface CoverageConfig {
  /** From 0, the default, to 100. */
  readonly minPercentage?: number;
}

/** Whether an error in a protocol's `teardown` fails the test, or only prints a warning. */
export type TeardownFailureMode = "fail" | "warn";

/**
 * Starts what a whole run needs. It may return a function that stops it.
 * @internal
 */
export type GlobalSetup = () => Awaitable<void | (() => unknown)>;

/**
 * How steps are matched with spans.
 * @internal
 */
export interface TelemetryConfig {
  /** Milliseconds for which a step waits for a late span. The default is 2000. */
  readonly timeout?: number;
  /**
   * `trace`, the default, wants the span in the trace that Aver passed to the system. `time` is for
   * a system that drops that context: it also takes a new span that started during the step.
   */
  readonly matchBy?: "trace" | "time";
}

/** The argument of {@linkcode defineConfig}. */
export interface AverConfigInput {
  /** The adapters that `suite(domain)` runs its scenarios on. */
  readonly adapters: readonly Adapter[];
  /** How much of each domain's vocabulary the scenarios have to call. */
  readonly coverage?: CoverageConfig;
  /** The default is `fail`. */
  readonly teardownFailureMode?: TeardownFailureMode;
  /** Runs once for a whole `aver run`, and once for each spec file under a bare runner. */
  readonly globalSetup?: GlobalSetup;
  /** How steps are matched with spans. */
  readonly telemetry?: TelemetryConfig;
  /** Values to mask wherever a story, a record or a report would show them. */
  readonly secrets?: ReadonlyArray<string | undefined>;
}

/** A configuration, with its defaults filled in. */
export interface AverConfig extends AverConfigInput {
  /** How much of each domain's vocabulary the scenarios have to call. */
  readonly coverage: Required<CoverageConfig>;
  /** Whether an error in a protocol's `teardown` fails the test. */
  readonly teardownFailureMode: TeardownFailureMode;
}

const DEFAULTS: AverConfig = {
  adapters: [],
  coverage: { minPercentage: 0 },
  teardownFailureMode: "fail",
};

const state = shared<{ current?: AverConfig }>("config", () => ({}));

/**
 * Checks a configuration, makes it the current one, and registers its adapters.
 *
 * ```ts
 * import { defineConfig } from "@aver/aver";
 *
 * defineConfig({ adapters: [], coverage: { minPercentage: 90 } });
 * ```
 */
export function defineConfig(input: AverConfigInput): AverConfig {
  const where = "defineConfig()";
  checkOptions(where, input, {
    adapters: ["an array of adapters", Array.isArray],
    coverage: anObject,
    teardownFailureMode: oneOf("fail", "warn"),
    globalSetup: aFunction,
    telemetry: anObject,
    secrets: anything,
  }, ["adapters"]);
  checkOptions(`${where}, under "coverage"`, input.coverage ?? {}, {
    minPercentage: between(0, 100),
  });
  checkOptions(`${where}, under "telemetry"`, input.telemetry ?? {}, {
    timeout: between(0, 3_600_000),
    matchBy: oneOf("trace", "time"),
  });
  // An unset variable is no secret, and the error must not show the others.
  const { secrets = [] } = input;
  if (!Array.isArray(secrets) || secrets.some((one) => typeof (one ?? "") !== "string")) {
    throw new TypeError(`${where}: "secrets" must be an array of strings.`);
  }
  // A runner may evaluate one config file again, which makes its adapters anew.
  const { adapters, domains } = getRegistrySnapshot();
  const isReplaced = (old: Adapter) =>
    state.current?.adapters.includes(old) &&
    input.adapters.some((one) =>
      one !== old && one?.domain === old.domain && one.protocol.name === old.protocol.name
    );
  restoreRegistrySnapshot({ domains, adapters: adapters.filter((old) => !isReplaced(old)) });
  for (const [index, adapter] of input.adapters.entries()) {
    checkValue(where, `adapters[${index}]`, adapter, anAdapter);
    const { domain } = adapter;
    const first = input.adapters.find((other) => other.domain.name === domain.name)!;
    if (!sameDomain(first.domain, domain)) {
      throw new Error(
        `${where}: two different domains are named ${show(domain.name)}. Rename one.`,
      );
    }
    registerAdapter(adapter);
  }
  const minPercentage = input.coverage?.minPercentage ?? 0;
  if (minPercentage > 0 && !state.current) recordMinimum(minPercentage, input.adapters);
  return state.current = {
    ...input,
    coverage: { minPercentage },
    teardownFailureMode: input.teardownFailureMode ?? "fail",
  };
}

/** The configuration that was defined last, if any was. */
export function definedConfig(): AverConfig | undefined {
  return state.current;
}

/** The configuration that applies. */
export function currentConfig(): AverConfig {
  return state.current ?? DEFAULTS;
}

/** The values that the configuration wants masked. */
export function configuredSecrets(): string[] {
  return state.current?.secrets?.filter((one) => typeof one === "string") ?? [];
}

/** Changes the configuration that applies: one Bun process can run several projects' files. */
export function switchConfig(config: AverConfig | undefined): void {
  state.current = config;
}
