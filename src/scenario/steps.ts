import { type Domain, SECTION } from "../domain/domain.ts";
import type { OperationKind, TypesOf } from "../domain/marker.ts";
import type { StepCategory, TraceEntry } from "../domain/trace.ts";
import { captureCallSite, errorAt } from "./call-site.ts";
import type { Call } from "./session.ts";

/** A function for each marker of one section. One with no payload takes no argument. */
export type StepFunctions<Section> = {
  readonly [Name in keyof Section]: TypesOf<Section[Name]> extends
    { payload: infer Payload; result: infer Result }
    ? unknown extends Payload ? (payload?: Payload) => Promise<Result>
    : [Payload] extends [void] ? () => Promise<Result>
    : undefined extends Payload ? (payload?: Payload) => Promise<Result>
    : (payload: Payload) => Promise<Result>
    : never;
};

/** A domain's actions, as functions. */
export type ActProxy<D extends Domain> = StepFunctions<D["vocabulary"]["actions"]>;

/** A domain's queries, as functions. */
export type QueryProxy<D extends Domain> = StepFunctions<D["vocabulary"]["queries"]>;

/** A domain's assertions, as functions. */
export type AssertProxy<D extends Domain> = StepFunctions<D["vocabulary"]["assertions"]>;

/** One domain's steps. */
export interface Steps<D extends Domain> {
  /** Actions that set the scene. */
  readonly given: ActProxy<D>;
  /** Actions under test. */
  readonly when: ActProxy<D>;
  /** Assertions on the outcome. */
  readonly then: AssertProxy<D>;
  /** Actions, with no place in a story. */
  readonly act: ActProxy<D>;
  /** Queries. */
  readonly query: QueryProxy<D>;
  /** Assertions, with no place in a story. */
  readonly assert: AssertProxy<D>;
}

/** What a scenario's body gets. */
export interface TestContext<D extends Domain> extends Steps<D> {
  /** The steps so far. */
  readonly trace: () => TraceEntry[];
}

/** Takes a step's call to the session and the member that will serve it. */
export type Dispatch = (call: Call) => Promise<unknown>;

/** Keys that printers, matchers and `await` look for on any object. */
const PROBES = new Set(["then", "toJSON", "asymmetricMatch", "nodeType", "$$typeof"]);

/** Serves a section's names as step functions, made on demand: vocabularies can be large. */
class StepTrap implements ProxyHandler<object> {
  constructor(
    readonly dispatch: Dispatch,
    readonly kind: OperationKind,
    readonly category: StepCategory,
  ) {}

  get(section: object, name: string | symbol): unknown {
    if (typeof name === "symbol") return undefined;
    if (!Object.hasOwn(section, name) && (PROBES.has(name) || name in section)) {
      return Reflect.get(section, name);
    }
    const { dispatch, kind, category } = this;
    const step = (payload?: unknown): Promise<unknown> =>
      dispatch({ kind, category, name, payload, site: captureCallSite(step) });
    // Without this, `await then.isEmpty` would pass and check nothing.
    step.then = () => {
      throw errorAt(
        undefined,
        `${category}.${name} was awaited but not called. Add "()" after it.`,
      );
    };
    return step;
  }
}

/** Makes the step functions of `domain`. */
export function createSteps<D extends Domain>(domain: D, dispatch: Dispatch): Steps<D> {
  const proxy = (kind: OperationKind, category: StepCategory) =>
    new Proxy(domain.vocabulary[SECTION[kind]], new StepTrap(dispatch, kind, category));
  return {
    given: proxy("action", "given"),
    when: proxy("action", "when"),
    then: proxy("assertion", "then"),
    act: proxy("action", "act"),
    query: proxy("query", "query"),
    assert: proxy("assertion", "assert"),
  } as Steps<D>;
}
