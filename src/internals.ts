/**
 * The registry and the lower-level types, for tools that are built on Aver.
 *
 * ```ts
 * import { defineDomain } from "@aver/aver";
 * import { getDomain, registerDomain } from "@aver/aver/internals";
 *
 * registerDomain(defineDomain({ name: "billing" }));
 * console.log(getDomain("billing")?.vocabulary);
 * ```
 *
 * @module
 */
export type { ActionMarker, AssertionMarker, QueryMarker } from "./domain/marker.ts";
export type {
  AsymmetricMatcher,
  TelemetryAttributeValue,
  TelemetryDeclaration,
  TelemetryExpectation,
} from "./domain/telemetry.ts";
export type { ActProxy, AssertProxy, QueryProxy } from "./scenario/steps.ts";
export type { CoverageConfig, TeardownFailureMode } from "./suite/config/config.ts";
export type { VocabularyCoverage } from "./suite/coverage.ts";
export type { PlannedTest } from "./suite/plan.ts";
export {
  findAdapter,
  findAdapters,
  getAdapters,
  getDomain,
  getDomains,
  getRegistrySnapshot,
  registerAdapter,
  registerDomain,
  type RegistrySnapshot,
  resetRegistry,
  restoreRegistrySnapshot,
  withRegistry,
} from "./suite/config/registry.ts";
export type { RunningTestContext } from "./suite/run/test-context.ts";
export {
  type CorrelationGroup,
  type CorrelationResult,
  type CorrelationViolation,
  verifyCorrelation,
} from "./telemetry/step/correlation.ts";
