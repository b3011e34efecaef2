import {
  aFunction,
  aName,
  anObject,
  checkOptions,
  checkValue,
  either,
  isRecord,
  oneOrMoreNames,
} from "../text/options.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import type { DefaultHandlers, InnerSteps, WithDefaults } from "./defaults.ts";
import type { OperationKind } from "./marker.ts";

/**
 * The markers of one kind, by name. It names no more of them, lest their types be inferred from it.
 * @internal
 */
export type Markers<Kind extends OperationKind> = Readonly<Record<string, { readonly kind: Kind }>>;

/**
 * A section with no operations.
 * @internal
 */
export type NoMarkers = Record<never, never>;

/**
 * The sections of a vocabulary. Those that are empty may be left out.
 * @internal
 */
export interface Sections<Actions, Queries, Assertions> {
  /** Operations that change the system. */
  readonly actions?: Actions;
  /** Operations that read it. */
  readonly queries?: Queries;
  /** Operations that check it. */
  readonly assertions?: Assertions;
}

/**
 * A handler of any domain. It is typed as a method, so that one which names its context fits.
 * @internal
 */
export type AnyHandler = {
  handle(ctx: unknown, payload: unknown, acting?: unknown): unknown;
}["handle"];

/**
 * Handlers, by section and name.
 * @internal
 */
export type HandlerTable = Readonly<
  Record<"actions" | "queries" | "assertions", Readonly<Record<string, AnyHandler>>>
>;

/** What a system does, named once: a vocabulary of actions, queries and assertions. */
export interface Domain<
  Actions = NoMarkers,
  Queries = NoMarkers,
  Assertions = NoMarkers,
  Actor extends string = string,
> {
  /** The name that `--domain` and the reports use. */
  readonly name: string;
  /** Its markers, inherited ones included. */
  readonly vocabulary: {
    readonly actions: Actions;
    readonly queries: Queries;
    readonly assertions: Assertions;
  };
  /** Who may act in its scenarios: these, or with `true` anyone. */
  readonly actors?: readonly Actor[] | true;
  /** The domain that this one extends. */
  readonly parent?: Domain;
  /** The operations that are written in terms of others, inherited ones included. */
  readonly defaults?: HandlerTable;
  /** Makes a domain that has this vocabulary and more. */
  extend<
    A extends Markers<"action"> = NoMarkers,
    Q extends Markers<"query"> = NoMarkers,
    S extends Markers<"assertion"> = NoMarkers,
  >(
    name: string,
    sections: Sections<A, Q, S>,
  ): Domain<Actions & A, Queries & Q, Assertions & S, Actor>;
  /** Gives the domain with some operations written once, in its other steps, for all adapters. */
  withDefaults<
    A extends keyof Actions = never,
    Q extends keyof Queries = never,
    S extends keyof Assertions = never,
  >(
    defaults: Sections<
      DefaultHandlers<Actions, A, InnerSteps<Actions, Queries, Assertions>, Actor>,
      DefaultHandlers<Queries, Q, InnerSteps<Actions, Queries, Assertions>, Actor>,
      DefaultHandlers<Assertions, S, InnerSteps<Actions, Queries, Assertions>, Actor>
    >,
  ): Domain<WithDefaults<Actions, A>, WithDefaults<Queries, Q>, WithDefaults<Assertions, S>, Actor>;
}

/**
 * The names that an `actors` option allows.
 * @internal
 */
export type NamesIn<Actors> = Actors extends ReadonlyArray<infer Name extends string> ? Name
  : string;

/**
 * The names of a domain's actors.
 * @internal
 */
export type ActorOf<D extends Domain> = Extract<D["actors"], readonly string[]>[number];

/** The section in which each kind of operation stands. */
export const SECTION = { action: "actions", query: "queries", assertion: "assertions" } as const;

export const KINDS: readonly OperationKind[] = ["action", "query", "assertion"];

export const SECTION_RULES = { actions: anObject, queries: anObject, assertions: anObject };

/**
 * Names a system's behaviour. Adapters implement the domain, and scenarios are written in it.
 *
 * ```ts
 * import { action, assertion, defineDomain, query } from "@aver/aver";
 * import * as z from "zod";
 *
 * const cart = defineDomain({
 *   name: "cart",
 *   actions: { add: action({ schema: z.object({ item: z.string() }) }) },
 *   queries: { total: query<number>() },
 *   assertions: { isEmpty: assertion() },
 * });
 * cart.extend("cart-ui", { assertions: { showsSpinner: assertion() } });
 * ```
 */
export function defineDomain<
  Actions extends Markers<"action"> = NoMarkers,
  Queries extends Markers<"query"> = NoMarkers,
  Assertions extends Markers<"assertion"> = NoMarkers,
  const Actors extends readonly string[] | true = never,
>(
  config:
    & { readonly name: string; readonly actors?: Actors }
    & Sections<Actions, Queries, Assertions>,
): Domain<Actions, Queries, Assertions, NamesIn<Actors>> {
  const actors = either(oneOrMoreNames, ["true, for any name", (value) => value === true]);
  checkOptions("defineDomain()", config, { name: aName, actors, ...SECTION_RULES }, ["name"]);
  return build(config.name, config, config.actors) as never;
}

/** Whether `value` is a domain. */
export function isDomain(value: unknown): value is Domain {
  return isRecord(value) && typeof value.name === "string" && isRecord(value.vocabulary) &&
    typeof value.extend === "function";
}

/** A domain, then its parent, and so on. */
function lineage(domain: Domain): Domain[] {
  return domain.parent ? [domain, ...lineage(domain.parent)] : [domain];
}

/** Whether one domain is the other, or extends it. */
export function related(a: Domain, b: Domain): boolean {
  return lineage(a).some((one) => sameDomain(one, b)) ||
    lineage(b).some((one) => sameDomain(one, a));
}

/** Whether two domains are one, but for their defaults. */
export function sameButForDefaults(a: Domain, b: Domain): boolean {
  return a.vocabulary === b.vocabulary && a.name === b.name;
}

/** Whether two domains are one, allowing for a module that was loaded twice. */
export function sameDomain(a: Domain, b: Domain): boolean {
  const names = (domain: Domain) => Object.values(domain.vocabulary).map(Object.keys).join(";");
  return a === b || (a.name === b.name && names(a) === names(b));
}

function build(
  name: string,
  sections: Sections<object, object, object>,
  actors: Domain["actors"],
  parent?: Domain,
): Domain {
  const merge = (kind: OperationKind) => {
    const inherited = parent?.vocabulary[SECTION[kind]] ?? {};
    const own = sections[SECTION[kind]] ?? {};
    for (const [key, marker] of Object.entries(own)) {
      const where = `Domain ${show(name)}: ${SECTION[kind]}.${key}`;
      if (!isRecord(marker) || marker.kind !== kind) {
        throw new TypeError(`${where} must be made by calling ${kind}(), but is ${show(marker)}.`);
      }
      if (Object.hasOwn(inherited, key)) {
        throw new TypeError(`${where} is inherited from ${show(parent?.name)}. Rename one.`);
      }
    }
    return { ...inherited, ...own };
  };
  const vocabulary = bySection(merge);
  const defaults = parent?.defaults;
  return withMethods({
    name,
    vocabulary,
    ...actors && { actors },
    ...parent && { parent },
    ...defaults && { defaults },
  });
}

/** Makes one thing for each section. */
export function bySection<T>(make: (kind: OperationKind) => T): Record<keyof HandlerTable, T> {
  return { actions: make("action"), queries: make("query"), assertions: make("assertion") };
}

function withMethods(facts: Omit<Domain, "extend" | "withDefaults">): Domain {
  const domain: Domain = {
    ...facts,
    extend(childName, more) {
      checkValue("extend()", "the first argument, the new domain's name,", childName, aName);
      checkOptions("extend()", more, SECTION_RULES);
      return build(childName, more, facts.actors, domain) as never;
    },
    withDefaults(given) {
      const where = `withDefaults() of domain ${show(facts.name)}`;
      checkOptions(where, given, SECTION_RULES);
      const defaults = bySection((kind) => {
        const section = SECTION[kind];
        const names = Object.keys(facts.vocabulary[section]);
        for (const [name, handler] of Object.entries(given[section] ?? {})) {
          if (!names.includes(name)) {
            throw new TypeError(`${where}: ${unknownName(kind, name, names)}`);
          }
          checkValue(where, `${section}.${name}`, handler, aFunction);
        }
        return { ...facts.defaults?.[section], ...given[section] };
      });
      return withMethods({ ...facts, defaults }) as never;
    },
  };
  return domain;
}

/** The default that a domain has for an operation. */
export function defaultOf(
  { defaults }: Domain,
  kind: OperationKind,
  name: string,
): AnyHandler | undefined {
  const section = defaults?.[SECTION[kind]];
  return section && Object.hasOwn(section, name) ? section[name] : undefined;
}
