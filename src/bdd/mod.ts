/**
 * Specifications that are written as data, apart from their implementation, in Testeranto's style.
 *
 * ```ts
 * import { defineImplementation, type Specification } from "@aver/aver/bdd";
 *
 * const implementation = defineImplementation({
 *   suites: { Default: "a counter" },
 *   givens: { startingAt: (n: number) => n },
 *   whens: { add: (n: number) => (total) => total + n },
 *   thens: { is: (n: number) => (total) => total === n },
 * });
 *
 * // In a spec file: specify(null, specification, implementation)
 * const specification: Specification<typeof implementation> = (Suite, Given, When, Then) => [
 *   Suite.Default("counting", { adds: Given.startingAt([], [When.add(2)], [Then.is(3)], 1) }),
 * ];
 * ```
 *
 * @module
 */
import type {
  Implementation,
  ResourceRequest,
  Specification,
  StateOf,
  TestAdapter,
} from "./shapes.ts";
import { type Place, specifyIn } from "./specify.ts";
import type {
  Ibdd_in,
  Ibdd_out,
  ITestAdapter,
  ITestImplementation,
  ITestSpecification,
} from "./testeranto.ts";

export type {
  BoundStep,
  Implementation,
  ResourceRequest,
  Resources,
  Specification,
  TestAdapter,
} from "./shapes.ts";
export type { Ibdd_in, Ibdd_out, ITestAdapter, ITestImplementation, ITestSpecification };

/**
 * Registers each Given of a specification as one test.
 * @internal
 */
interface SpecifyIn {
  /** With the types that the implementation has. */
  <Input, I extends Implementation, Subject = Input, State = StateOf<I["givens"]>>(
    input: Input,
    specification: Specification<NoInfer<I>>,
    implementation: I,
    adapter?: TestAdapter<Input, Subject, State, ReturnType<I["givens"][keyof I["givens"]]>>,
    resources?: ResourceRequest,
  ): void;
  /** With Testeranto's types. Where the input's type is `null`, any input will do. */
  <I extends Ibdd_in, O extends Ibdd_out, M = unknown>(
    input: I["iinput"] extends null ? unknown : I["iinput"],
    specification: ITestSpecification<I, O>,
    implementation: ITestImplementation<I, O, M>,
    adapter?: ITestAdapter<I>,
    resources?: ResourceRequest,
  ): void;
}

/** The type of {@linkcode specify}. */
export interface Specify extends SpecifyIn {
  /** Runs the implementation inside a browser, into which it bundles the calling spec file. */
  readonly browser: SpecifyIn;
  /** Runs it with all I/O denied. Only Deno can enforce that, and other runners say so. */
  readonly pure: SpecifyIn;
}

const inPlace = (place: Place) => specifyIn.bind(undefined, place) as SpecifyIn;

/** Registers each Given of a specification as one test, which runs in the runner's own process. */
export const specify: Specify = Object.assign(inPlace("unit"), {
  browser: inPlace("browser"),
  pure: inPlace("pure"),
});

export default specify;

/** Returns its argument. It lets the Whens and Thens infer their state from the Givens. */
export function defineImplementation<
  Suites extends Implementation["suites"],
  Givens extends Implementation["givens"],
  Whens extends Implementation<StateOf<Givens>>["whens"],
  Thens extends Implementation<StateOf<Givens>>["thens"],
>(
  implementation: { suites: Suites; givens: Givens; whens: Whens; thens: Thens },
): { suites: Suites; givens: Givens; whens: Whens; thens: Thens } {
  return implementation;
}
