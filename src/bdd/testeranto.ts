// deno-lint-ignore-file no-explicit-any -- these bound what users write, whose arguments are theirs
import type { Implementation, Specification, TestAdapter } from "./shapes.ts";

/** Testeranto's description of what a test works on. */
export interface Ibdd_in<
  Input = any,
  Subject = any,
  Store = any,
  Selection = any,
  Given = any,
  When = any,
  Then = any,
> {
  /** What `specify` is given. */
  iinput: Input;
  /** What `beforeAll` makes of that. */
  isubject: Subject;
  /** A test's state. */
  istore: Store;
  /** What a Then looks at. */
  iselection: Selection;
  /** What a Given of the implementation returns. */
  given: Given;
  /** What a When of the implementation returns. */
  when: When;
  /** What a Then of the implementation returns. */
  then: Then;
}

/** Testeranto's description of a specification's words, each with the list of its arguments. */
export interface Ibdd_out<Suites = any, Givens = any, Whens = any, Thens = any, Checks = unknown> {
  /** The kinds of suite. */
  suites: Suites;
  /** The Givens. */
  givens: Givens;
  /** The Whens. */
  whens: Whens;
  /** The Thens. */
  thens: Thens;
  /** Ignored, since checks do not run. */
  checks: Checks;
}

/**
 * A function for each word, which takes that word's arguments.
 * @internal
 */
export type Words<Arguments, Result> = {
  [K in keyof Arguments]: (...args: Extract<Arguments[K], any[]>) => Result;
};

/** A specification that has the words of `O`. */
export type ITestSpecification<I extends Ibdd_in, O extends Ibdd_out> = Specification<{
  suites: Record<keyof O["suites"], string>;
  givens: Words<O["givens"], I["given"]>;
  whens: Words<O["whens"], () => unknown>;
  thens: Words<O["thens"], () => unknown>;
}>;

/**
 * The section `K` of the modifier `M`, or else `Usual`.
 * @internal
 */
export type Section<M, K, Usual> = Partial<K extends keyof M ? M[K] : Usual>;

/**
 * What the words of `O` do. `M` replaces the types of whole sections. A word may be left out: a
 * specification that uses it is refused when it loads.
 */
export interface ITestImplementation<I extends Ibdd_in, O extends Ibdd_out, M = unknown> {
  /** The kinds of suite, each with a description. */
  suites: Section<M, "suites", Record<keyof O["suites"], Implementation["suites"][string]>>;
  /** Each makes a first state. */
  givens: Section<M, "givens", Words<O["givens"], I["given"]>>;
  /** Each gives a step that changes the state. */
  whens: Section<M, "whens", Words<O["whens"], I["when"]>>;
  /** Each gives a step that checks the state. */
  thens: Section<M, "thens", Words<O["thens"], I["then"]>>;
  /** Ignored, since checks do not run. */
  checks?: object;
}

/** The hooks around each test, for the types of `I`. */
export type ITestAdapter<I extends Ibdd_in> = TestAdapter<
  I["iinput"],
  I["isubject"],
  I["istore"],
  I["given"]
>;
