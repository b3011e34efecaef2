import type { Domain } from "../../domain/domain.ts";
import type { TypesOf } from "../../domain/marker.ts";
import type { ScenarioContext } from "../../scenario/steps.ts";
import {
  aDuration,
  aFunction,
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

/** The options of a suite's `explore`. */
export interface ExploreOptions<D extends Domain = Domain> {
  /** How many sequences to make. The default is 150, and up to 1,000 while 1.4 s last. */
  readonly runs?: number;
  /** The most actions in one. The default is 30. */
  readonly maxSteps?: number;
  /** Milliseconds for the search, and as many for shrinking a find. The default is 20,000. */
  readonly timeBudget?: number;
  /** Milliseconds for one sequence on one adapter. The default is 60,000. */
  readonly timeout?: number;
  /** The default is a new one each time. `AVER_SEED` overrides it. */
  readonly seed?: number;
  /** The protocols to compare. The default is all. */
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
  /** Takes out of results what may rightly differ: for all queries, or for each by its name. */
  readonly normalize?:
    // deno-lint-ignore no-explicit-any -- one function serves the results of all queries
    | ((result: any, query: string) => unknown)
    | {
      readonly [Name in keyof D["vocabulary"]["queries"]]?: (
        result: TypesOf<D["vocabulary"]["queries"][Name]>["result"],
      ) => unknown;
    };
  /** What has to hold after every action, by name. */
  readonly invariants?: Readonly<Record<string, Invariant<D>>> | ReadonlyArray<Invariant<D>>;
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
  tags: someNames,
  features: someNames,
};
