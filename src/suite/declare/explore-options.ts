import type { Domain } from "../../domain/domain.ts";
import type { TypesOf } from "../../domain/marker.ts";
import type { ScenarioContext } from "../../scenario/steps.ts";
import {
  aDuration,
  aFunction,
  aName,
  anObject,
  aSize,
  either,
  isRecord,
  type Rule,
  someNames,
} from "../../text/options.ts";

/**
 * Payloads for one operation: a fast-check arbitrary, a list, or a function of a seeded `random`.
 * @internal
 */
export type Generator<Payload> =
  | { generate(...args: never[]): { readonly value: Payload } }
  | readonly Payload[]
  | ((random: () => number) => Payload);

/**
 * What has to hold after every action. It throws, or returns `false`, where it does not.
 * @internal
 */
export type Invariant<D extends Domain> = (steps: ScenarioContext<D>) => unknown;

/** What `explore` or `races` has found, as `known` gets it. */
export interface Finding {
  /** What is wrong. */
  readonly kind: "disagreement" | "crash" | "invariant" | "nondeterministic" | "race" | "hang";
  /** The protocols that show it. */
  readonly adapters: readonly string[];
  /** The operation of the last step. */
  readonly operation: string;
  /** The steps, as the first of those adapters was sent them. */
  readonly steps: ReadonlyArray<{
    readonly name: string;
    readonly actor?: string;
    // deno-lint-ignore no-explicit-any -- its type depends on the name
    readonly payload: any;
  }>;
  /** What each adapter did with the last step or, in `races`, what came of the last two at once. */
  readonly outcomes: ReadonlyArray<{
    readonly adapter: string;
    readonly outcome: "accepted" | "refused" | "crashed" | "unsent" | "pending";
    readonly reason?: string;
    readonly message?: string;
    // deno-lint-ignore no-explicit-any -- likewise
    readonly result?: any;
  }>;
  /** The finding as it is printed. */
  readonly text: string;
}

/**
 * A race that is written out. What it returns is compared with what it returns in the serial orders.
 * @internal
 */
export type RaceBody<D extends Domain> = (
  steps: ScenarioContext<D> & {
    /** Runs two actions: in each order, and at once in many ways. One that is refused gives `undefined`. */
    readonly together: <A, B>(
      a: () => Promise<A>,
      b: () => Promise<B>,
    ) => Promise<[A | undefined, B | undefined]>;
  },
) => unknown;

/** The options of a suite's `explore` and `races`. */
export interface ExploreOptions<D extends Domain = Domain> {
  /** How many sequences to make, or pairs to race. The default goes by the adapters' pace, and ends once nothing new comes. */
  readonly runs?: number;
  /** The most actions in one. The default is 60. */
  readonly maxSteps?: number;
  /** The most milliseconds for the search, and as many for shrinking. The default is 60,000, or 7,500 for races in this process. */
  readonly timeBudget?: number;
  /** Milliseconds for one sequence on one adapter. The default is 60,000. */
  readonly timeout?: number;
  /** The default is a new one each time. `AVER_SEED` overrides it. */
  readonly seed?: number;
  /** The protocols to compare or race. The default is all, but in `races` no browser. */
  readonly adapters?: readonly string[];
  /** The actions to use. The default is all that payloads can be made for. */
  readonly actions?: ReadonlyArray<keyof D["vocabulary"]["actions"] & string>;
  /** The queries to ask after each action, likewise. */
  readonly queries?: ReadonlyArray<keyof D["vocabulary"]["queries"] & string>;
  /** Payloads for an operation, in place of those from its schema. */
  readonly generators?: {
    readonly [Name in keyof (D["vocabulary"]["actions"] & D["vocabulary"]["queries"])]?: Generator<
      TypesOf<(D["vocabulary"]["actions"] & D["vocabulary"]["queries"])[Name]>["payload"]
    >;
  };
  /** Takes out of results what may rightly differ: for all operations, or for each by its name. */
  readonly normalize?:
    // deno-lint-ignore no-explicit-any -- one function serves the results of all queries
    | ((result: any, query: string) => unknown)
    | {
      readonly [Name in keyof (D["vocabulary"]["actions"] & D["vocabulary"]["queries"])]?: (
        result: TypesOf<
          Name extends keyof D["vocabulary"]["queries"] ? D["vocabulary"]["queries"][Name]
            : D["vocabulary"]["actions"][Name & keyof D["vocabulary"]["actions"]]
        >["result"],
      ) => unknown;
    };
  /** What has to hold after every action, by name. */
  readonly invariants?: Readonly<Record<string, Invariant<D>>> | ReadonlyArray<Invariant<D>>;
  /** Spec files, or folders of them, whose scenarios to learn from, beside this file's. Paths start from this file. */
  readonly learnFrom?: string | URL | ReadonlyArray<string | URL>;
  /** How many distinct findings end the search. The default is 10. */
  readonly maxFindings?: number;
  /** Findings to set aside, by why the team has accepted them. */
  readonly known?: Readonly<Record<string, (finding: Finding) => boolean>>;
  /** Words by which `aver run --tag` selects it. */
  readonly tags?: readonly string[];
  /** The requirements that it covers. */
  readonly features?: readonly string[];
}

const someFunctions: Rule = [
  "functions by name",
  (value) => (isRecord(value) || Array.isArray(value)) && Object.values(value).every(aFunction[1]),
];

export const EXPLORE_RULES: Record<keyof ExploreOptions, Rule> = {
  runs: aSize,
  maxSteps: aSize,
  timeBudget: aDuration,
  timeout: aDuration,
  seed: ["a whole number", Number.isSafeInteger],
  adapters: someNames,
  actions: someNames,
  queries: someNames,
  generators: anObject,
  normalize: either(aFunction, someFunctions),
  invariants: someFunctions,
  learnFrom: [
    "a path or a file URL, or an array of those",
    (value) => [value].flat().every((one) => one instanceof URL || aName[1](one)),
  ],
  maxFindings: aSize,
  known: [someFunctions[0], (value) => isRecord(value) && someFunctions[1](value)],
  tags: someNames,
  features: someNames,
};
