// deno-lint-ignore-file no-explicit-any -- these bound what users write, whose arguments are theirs
import type { Awaitable } from "../domain/protocol.ts";

/** What a specification has asked for. */
export interface Resources {
  /** Ports that were free when it started. */
  readonly ports: readonly number[];
}

/** What a specification needs. */
export interface ResourceRequest {
  /** How many free ports. The default is none. */
  readonly ports?: number;
}

/** A When or a Then, with its arguments bound. */
export type BoundStep<State> = (state: State, resources?: Resources) => unknown;

/** What each name in a specification does. */
export interface Implementation<State = any> {
  /** The kinds of suite, each with a description. */
  readonly suites: Readonly<Record<string, string>>;
  /** Each makes a first state from its initial values. */
  readonly givens: Readonly<Record<string, (...initialValues: any[]) => unknown>>;
  /** Each takes its arguments, and then the state. What it returns is the next state. */
  readonly whens: Readonly<
    Record<string, (...args: any[]) => (state: State, resources: Resources) => unknown>
  >;
  /** Each takes its arguments, and then the state, and throws unless that is right. */
  readonly thens: Readonly<
    Record<string, (...args: any[]) => (state: State, resources: Resources) => unknown>
  >;
}

/**
 * The state that some givens make.
 * @internal
 */
export type StateOf<Givens extends Implementation["givens"]> = Awaited<
  ReturnType<Givens[keyof Givens]>
>;

/**
 * The hooks around each test. Every one is optional, and awaited. Where Testeranto passes its
 * `utils`, last, they get the resources.
 */
export interface TestAdapter<Input = any, Subject = any, State = any, Initial = any> {
  /** Makes the subject, once. The default is the input itself. */
  beforeAll?(input: Input, resources: Resources, utils: Resources): Awaitable<Subject>;
  /** Makes a test's first state. The default calls the initializer, whose values are bound. */
  beforeEach?(
    subject: Subject,
    initializer: () => Initial,
    resources: Resources,
    initialValues: unknown[],
    utils: Resources,
  ): Awaitable<State>;
  /** Runs a When. What it returns, unless that is `undefined`, is the next state. */
  andWhen?(state: State, step: BoundStep<State>, resources: Resources, utils: Resources): unknown;
  /** Runs a Then. */
  butThen?(state: State, step: BoundStep<State>, resources: Resources, utils: Resources): unknown;
  /** Gets what a Then returned. The default fails on `false`. */
  assertThis?(result: any, utils: Resources): unknown;
  /** Runs after each test that has a state, passed or failed. */
  afterEach?(state: State, key: string, utils: Resources): unknown;
  /** Runs once at the end, with the last test's state. */
  afterAll?(state: State | undefined, utils: Resources): unknown;
}

/**
 * A When or a Then in a specification.
 * @internal
 */
export interface Clause<Kind extends "when" | "then"> {
  readonly kind: Kind;
  readonly name: string;
  readonly args: readonly unknown[];
}

/**
 * One test in a specification.
 * @internal
 */
export interface Case {
  readonly kind: "given";
  readonly name: string;
  readonly args: readonly unknown[];
  readonly features: readonly string[];
  readonly whens: ReadonlyArray<Clause<"when">>;
  readonly thens: ReadonlyArray<Clause<"then">>;
}

/**
 * A titled group of tests in a specification.
 * @internal
 */
export interface Chapter {
  readonly kind: "suite";
  readonly title: string;
  readonly cases: Readonly<Record<string, Case>>;
}

/** What has to hold, as data. Its steps and their arguments are those of the implementation `I`. */
export type Specification<I extends Implementation> = (
  Suite: {
    readonly [K in keyof I["suites"]]: (
      title: string,
      givens: Readonly<Record<string, Case>>,
      checks?: readonly [],
    ) => Chapter;
  },
  Given: {
    readonly [K in keyof I["givens"]]: (
      features: readonly string[],
      whens: ReadonlyArray<Clause<"when">>,
      thens: ReadonlyArray<Clause<"then">>,
      ...initialValues: Parameters<I["givens"][K]>
    ) => Case;
  },
  When: {
    readonly [K in keyof I["whens"]]: (...args: Parameters<I["whens"][K]>) => Clause<"when">;
  },
  Then: {
    readonly [K in keyof I["thens"]]: (...args: Parameters<I["thens"][K]>) => Clause<"then">;
  },
  Check: Record<never, never>,
) => readonly Chapter[];
