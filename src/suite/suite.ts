import { type Adapter, aDomain } from "../domain/adapter.ts";
import { type Domain, isDomain } from "../domain/domain.ts";
import type { TraceEntry } from "../domain/trace.ts";
import { watchFileEndEarly } from "../host/file-end.ts";
import { workingDirectory } from "../host/paths.ts";
import { captureCallSite } from "../scenario/call-site.ts";
import {
  type ActProxy,
  type AssertProxy,
  createSteps,
  type QueryProxy,
  type ScenarioContext,
  type StepsAndActors,
} from "../scenario/steps.ts";
import { anObject, checkValue, either } from "../text/options.ts";
import { readInvocation, selectionFromEnv } from "./config/invocation.ts";
import { coverageOf, type VocabularyCoverage } from "./coverage.ts";
import type { ExploreOptions, RaceBody } from "./declare/explore-options.ts";
import { registerExplore, registerRaces } from "./declare/explore.ts";
import { registerGroup, registerHook, registerScenario } from "./declare/register.ts";
import {
  createDescribe,
  createTest,
  type DescribeFunction,
  type TestFunction,
} from "./declare/test.ts";
import { reading } from "./declare/written.ts";
import { plan, type PlannedTest } from "./plan.ts";
import { ManualRun } from "./run/manual.ts";
import { oneDomain, severalDomains, type Subject } from "./subject.ts";

/**
 * Declares scenarios whose bodies get a `Context`.
 * @internal
 */
export interface Scenarios<Context> {
  /** Declares a scenario. It becomes one test for each adapter. */
  readonly test: TestFunction<Context>;
  /** Another name for `test`. */
  readonly it: TestFunction<Context>;
  /** Groups scenarios. */
  readonly describe: DescribeFunction;
  /** Another name for `describe`. */
  readonly context: DescribeFunction;
  /** Has each of this suite's scenarios in the same `describe`, or file, start with these steps. */
  readonly beforeEach: (steps: (steps: Context) => unknown) => void;
  /** The steps of the latest scenario, or of the latest `setup()`. */
  readonly getTrace: () => TraceEntry[];
  /** The tests that a scenario of this name would become. */
  readonly getPlannedTests: (name: string) => PlannedTest[];
}

/** The suite of one domain. */
export interface SuiteReturn<D extends Domain> extends Scenarios<ScenarioContext<D>> {
  /** Declares a test that searches for sequences of actions on which the adapters disagree. */
  readonly explore: (name: string, options?: ExploreOptions<D>) => void;
  /** Declares a test for each adapter that searches for two actions which go wrong at once, or tries the two of a `body`. */
  readonly races: {
    (name: string, options?: ExploreOptions<D>, body?: RaceBody<D>): void;
    (name: string, body: RaceBody<D>): void;
  };
  /** Makes a context for `act`, `query` and `assert`, on the first adapter that is selected. */
  readonly setup: () => Promise<void>;
  /** Disposes of that context. It rejects where a step was never awaited. */
  readonly teardown: () => Promise<void>;
  /** The actions, between `setup()` and `teardown()`. */
  readonly act: ActProxy<D>;
  /** The queries, between `setup()` and `teardown()`. */
  readonly query: QueryProxy<D>;
  /** The assertions, between `setup()` and `teardown()`. */
  readonly assert: AssertProxy<D>;
  /** An actor's steps, between `setup()` and `teardown()`. */
  readonly as: StepsAndActors<D>["as"];
  /** How much of the vocabulary this suite has called so far. */
  readonly getCoverage: () => VocabularyCoverage;
}

/**
 * Several domains, each under a name and with its adapter.
 * @internal
 */
export type DomainPairs = Readonly<Record<string, readonly [Domain, Adapter]>>;

/**
 * What the body of a scenario over several domains gets: each one's steps, and one trace.
 * @internal
 */
export type NamedSteps<Pairs extends DomainPairs> =
  & { readonly [Name in keyof Pairs]: StepsAndActors<Pairs[Name][0]> }
  & { readonly trace: () => TraceEntry[] };

/** Makes the suite of a domain. Without `adapter`, it runs on all that the config has for it. */
export function suite<D extends Domain>(domain: D, adapter?: Adapter): SuiteReturn<D>;
/** Makes a suite whose scenarios use several domains at once. */
export function suite<const Pairs extends DomainPairs>(pairs: Pairs): Scenarios<NamedSteps<Pairs>>;
export function suite(first: Domain | DomainPairs, adapter?: Adapter): unknown {
  checkValue("suite()", "the first argument", first, either(aDomain, anObject));
  if (!isDomain(first)) return scenariosOf(severalDomains(first));
  const subject = oneDomain(first, adapter);
  const manual = new ManualRun(subject);
  const { act, query, assert, as } = createSteps(first, (call) => manual.call(call));
  return {
    ...scenariosOf(subject),
    explore: function explore(name: string, options: ExploreOptions = {}): void {
      registerExplore(subject, name, options, captureCallSite(explore));
    },
    races: function races(
      name: string,
      second: ExploreOptions | RaceBody<never> = {},
      third?: RaceBody<never>,
    ): void {
      const [options, body] = typeof second === "function" ? [{}, second] : [second, third];
      registerRaces(subject, name, options, body, captureCallSite(races));
    },
    setup: () => manual.setup(),
    teardown: () => manual.teardown(),
    act,
    query,
    assert,
    as,
    getCoverage() {
      manual.countCalls();
      return coverageOf(first, subject.called);
    },
  };
}

function scenariosOf(subject: Subject): Scenarios<unknown> {
  if (!reading.into) watchFileEndEarly();
  const test = createTest((declaration) => registerScenario(subject, declaration));
  const describe = createDescribe(registerGroup);
  return {
    test,
    it: test,
    describe,
    context: describe,
    beforeEach: (run) => registerHook(subject, run),
    getTrace: () => [...subject.trace],
    getPlannedTests(name) {
      const selection = readInvocation()?.selection ?? selectionFromEnv();
      return plan(subject.domains, subject.lineups(workingDirectory()), {}, selection)
        .map(({ label, skipped }) => ({
          name: `${name} [${label}]`,
          status: skipped ? "skip" : "register",
        }));
    },
  };
}
