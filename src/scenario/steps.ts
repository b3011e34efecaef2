import { type ActorOf, type Domain, SECTION } from "../domain/domain.ts";
import type { OperationKind } from "../domain/marker.ts";
import type { RefusableFunctions, StepFunctions } from "../domain/step-types.ts";
import { KIND_OF, type StepCategory, type TraceEntry } from "../domain/trace.ts";
import { captureBriefly, errorAt } from "./call-site.ts";
import type { Call } from "./step.ts";

/** A domain's actions, as functions. */
export type ActProxy<D extends Domain> = StepFunctions<D["vocabulary"]["actions"]>;

/** A domain's queries, as functions. */
export type QueryProxy<D extends Domain> = StepFunctions<D["vocabulary"]["queries"]>;

/** A domain's assertions, as functions. */
export type AssertProxy<D extends Domain> = StepFunctions<D["vocabulary"]["assertions"]>;

/**
 * One domain's steps.
 * @internal
 */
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

/**
 * One domain's steps as Aver makes them: every action and query has `.refused()`.
 * @internal
 */
export interface ScenarioSteps<D extends Domain> extends Steps<D> {
  /** Actions that set the scene. */
  readonly given: RefusableFunctions<D["vocabulary"]["actions"]>;
  /** Actions under test. */
  readonly when: RefusableFunctions<D["vocabulary"]["actions"]>;
  /** Actions, with no place in a story. */
  readonly act: RefusableFunctions<D["vocabulary"]["actions"]>;
  /** Queries. */
  readonly query: RefusableFunctions<D["vocabulary"]["queries"]>;
}

/**
 * One domain's steps, and the way to take them as someone.
 * @internal
 */
export interface StepsAndActors<D extends Domain> extends ScenarioSteps<D> {
  /** The same steps, as one of the domain's `actors`, in that actor's own session. */
  readonly as: (actor: ActorOf<D>) => ScenarioSteps<D>;
}

/** What a scenario's body gets. It is a {@linkcode TestContext}, and more. */
export interface ScenarioContext<D extends Domain> extends StepsAndActors<D> {
  /** The steps so far. */
  readonly trace: () => TraceEntry[];
}

/** A domain's steps and their trace, for a helper to take. One can be built by hand too. */
export interface TestContext<D extends Domain> extends Steps<D> {
  /** The steps so far. */
  readonly trace: () => TraceEntry[];
}

/** Takes a step's call to the session and the member that will serve it. */
export type Dispatch = (call: Call) => Promise<unknown>;

/** Keys that printers, matchers and `await` look for on any object. */
const PROBES = new Set(["then", "toJSON", "asymmetricMatch", "nodeType", "$$typeof"]);

const DISPATCH = Symbol("dispatch");

interface Caller {
  readonly [DISPATCH]: Dispatch;
}

type CallerClass = new (dispatch: Dispatch) => Caller;

/** A step as a function of a {@linkcode Caller}. A bound copy inherits its `then`. */
function stepFunction(kind: OperationKind, category: StepCategory, name: string) {
  function step(this: Caller, payload?: unknown): Promise<unknown> {
    const call = { kind, category, name, payload, site: captureBriefly(step) };
    return this[DISPATCH](call);
  }
  // Without this, `await then.isEmpty` would pass and check nothing.
  const then = () => {
    throw errorAt(undefined, `${category}.${name} was awaited but not called. Add "()" after it.`);
  };
  return Object.setPrototypeOf(
    step,
    Object.create(Function.prototype, { then: { value: then } }),
  ) as typeof step;
}

/** The class of `given` or one of its kin. A scenario pays only for the steps that it uses. */
function callerClass(domain: Domain, kind: OperationKind, category: StepCategory): CallerClass {
  class Steps implements Caller {
    declare readonly [DISPATCH]: Dispatch;
    constructor(dispatch: Dispatch) {
      this[DISPATCH] = dispatch;
    }
  }
  for (const name of Object.keys(domain.vocabulary[SECTION[kind]])) {
    const step = stepFunction(kind, category, name);
    Object.defineProperty(Steps.prototype, name, {
      enumerable: true,
      get(this: Caller) {
        return step.bind(this);
      },
    });
  }
  // A name that the domain lacks is a step too, so that calling it can say what was meant.
  const unknown = new Proxy({}, {
    get: (plain, name, caller) =>
      typeof name === "symbol" || PROBES.has(name) || name in plain
        ? Reflect.get(plain, name)
        : stepFunction(kind, category, name).bind(caller),
  });
  Object.setPrototypeOf(Steps.prototype, unknown);
  return Steps;
}

const classes = new WeakMap<Domain, Record<StepCategory, CallerClass>>();

function callerClasses(domain: Domain): Record<StepCategory, CallerClass> {
  const entries = Object.entries(KIND_OF)
    .map(([category, kind]) => [category, callerClass(domain, kind, category as StepCategory)]);
  return Object.fromEntries(entries);
}

/** Makes the step functions of `domain`. */
export function createSteps<D extends Domain>(domain: D, dispatch: Dispatch): StepsAndActors<D> {
  let of = classes.get(domain);
  if (!of) classes.set(domain, of = callerClasses(domain));
  return {
    given: new of.given(dispatch),
    when: new of.when(dispatch),
    then: new of.then(dispatch),
    act: new of.act(dispatch),
    query: new of.query(dispatch),
    assert: new of.assert(dispatch),
    as: (actor: string) => createSteps(domain, (call) => dispatch({ actor: actor ?? "", ...call })),
  } as unknown as StepsAndActors<D>;
}
