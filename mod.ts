/**
 * Acceptance tests that are written once and run at every level of a system.
 *
 * A **domain** names what the system does. An **adapter** binds that vocabulary to a **protocol**:
 * a way of reaching the system. A **suite** runs each scenario on every adapter.
 *
 * ```ts
 * import { action, adapt, defineDomain, query, suite, unit } from "@aver/aver";
 *
 * const counter = defineDomain({
 *   name: "counter",
 *   actions: { add: action<number>() },
 *   queries: { total: query<number>() },
 * });
 *
 * const inMemory = adapt(counter, {
 *   protocol: unit(() => ({ total: 0 })),
 *   actions: { add: (ctx, n) => ctx.total += n },
 *   queries: { total: (ctx) => ctx.total },
 * });
 *
 * const { setup, act, query: read, teardown } = suite(counter, inMemory);
 * await setup();
 * await act.add(2);
 * console.log(await read.total());
 * await teardown();
 * ```
 *
 * @module
 */
export { type Fixture, withFixture } from "./protocols/fixture.ts";
export { unit } from "./protocols/unit.ts";
export { adapt, adapt as implement, type Adapter, delegated } from "./src/domain/adapter.ts";
export { defineDomain, type Domain } from "./src/domain/domain.ts";
export { action, assertion, type MarkerOptions, query } from "./src/domain/marker.ts";
export { type ActorSession, OPEN_SESSION } from "./src/domain/protocol.ts";
export type {
  Protocol,
  ProtocolExtensions,
  Screenshotter,
  TestCompletion,
  TestMetadata,
} from "./src/domain/protocol.ts";
export type {
  CollectedSpan,
  SpanLink,
  TelemetryCollector,
  TelemetryMatchResult,
} from "./src/domain/telemetry.ts";
export type { TraceAttachment, TraceEntry } from "./src/domain/trace.ts";
export type { StepPromise } from "./src/domain/step-types.ts";
export { refusal } from "./src/scenario/clues.ts";
export type { ScenarioContext, TestContext } from "./src/scenario/steps.ts";
export { crashReporter } from "./src/suite/run/current-session.ts";
export { type AverConfig, type AverConfigInput, defineConfig } from "./src/suite/config/config.ts";
export type { TestOptions } from "./src/suite/declare/test.ts";
export { eventually } from "./src/suite/run/eventually.ts";
export { interleave } from "./src/suite/run/interleave.ts";
export type { ExploreOptions, Finding } from "./src/suite/declare/explore-options.ts";
export {
  findAdapter,
  findAdapters,
  getAdapters,
  getRegistrySnapshot,
  registerAdapter,
  resetRegistry,
  restoreRegistrySnapshot,
  withRegistry,
} from "./src/suite/config/registry.ts";
export { suite, type SuiteReturn } from "./src/suite/suite.ts";
export { getTestContext, runWithTestContext } from "./src/suite/run/test-context.ts";
