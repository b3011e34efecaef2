import {
  aBoolean,
  aFunction,
  aName,
  anything,
  checkOptions,
  checkValue,
  either,
  isRecord,
  type Rule,
} from "../text/options.ts";
import { show } from "../text/show.ts";
import { didYouMean } from "../text/suggest.ts";
import type { Defaulted } from "./defaults.ts";
import {
  type ActorOf,
  defaultOf,
  type Domain,
  type HandlerTable,
  isDomain,
  KINDS,
  related,
  SECTION,
  SECTION_RULES,
} from "./domain.ts";
import type { OperationKind, TypesOf } from "./marker.ts";
import { operationsOf } from "./operation.ts";
import { type Awaitable, checkProtocol, type Protocol } from "./protocol.ts";
import type { Acting } from "./step-types.ts";

/**
 * The handler of one marker.
 * @internal
 */
export type Handler<M, Context, Actor> = (
  ctx: Context,
  payload: TypesOf<M>["parsed"],
  ...acting: Acting<Actor>
) => Awaitable<TypesOf<M>["raw"]>;

/**
 * The names in a section that have no default.
 * @internal
 */
export type Unwritten<Section> = {
  [Name in keyof Section]: Section[Name] extends Defaulted ? never : Name;
}[keyof Section];

/**
 * A handler for each marker of one section. One that has a default may be left out.
 * @internal
 */
export type Handlers<Section, Context, Actor> = [keyof Section] extends [never]
  ? Record<string, never>
  : {
    [Name in keyof Optional<Section, Exclude<keyof Section, Unwritten<Section>>>]: Handler<
      Section[Name & keyof Section],
      Context,
      Actor
    >;
  };

/**
 * An object type in which these keys may be left out.
 * @internal
 */
export type Optional<T, Keys extends keyof T> = Omit<T, Keys> & Partial<Pick<T, Keys>>;

/**
 * All that an adapter can be given.
 * @internal
 */
export interface AdapterParts<D extends Domain, Context> {
  /** How it reaches the system. */
  readonly protocol: Protocol<Context>;
  /** The handlers of the actions. */
  readonly actions?: Handlers<D["vocabulary"]["actions"], NoInfer<Context>, ActorOf<D>>;
  /** The handlers of the queries. */
  readonly queries?: Handlers<D["vocabulary"]["queries"], NoInfer<Context>, ActorOf<D>>;
  /** The handlers of the assertions. */
  readonly assertions?: Handlers<D["vocabulary"]["assertions"], NoInfer<Context>, ActorOf<D>>;
  /** The declared reason that an error of the system stands for: by its `status`, or by a function. */
  readonly refusalOf?:
    | Readonly<Record<number, string>>
    // deno-lint-ignore no-explicit-any -- as in a promise's catch(), the caller knows what is thrown
    | ((error: any) => string | false | null | undefined);
  /** Signs an actor in, in the actor's own session, before their first step. */
  signIn?(ctx: NoInfer<Context>, actor: ActorOf<D>): unknown;
  /** Signs each actor in once for each server instance, for a system whose `reset` keeps logins. */
  readonly reuseSignIn?: boolean;
  /** The adapter that takes `given` and {@linkcode delegated} steps, on this one's system. */
  readonly givenVia?: Adapter;
}

/**
 * The second argument of {@linkcode adapt}. A section is needed where it has a handler to write.
 * @internal
 */
export type AdapterConfig<D extends Domain, Context> =
  & AdapterParts<D, Context>
  & {
    readonly [
      Key in keyof D["vocabulary"] as [Unwritten<D["vocabulary"][Key]>] extends [never] ? never
        : Key
    ]: unknown;
  };

/** A domain bound to one way of reaching the system. */
export interface Adapter<D extends Domain = Domain, Context = unknown> {
  /** The domain that it implements. */
  readonly domain: D;
  /** How it reaches the system. */
  readonly protocol: Protocol<Context>;
  /** Its handlers, by section and name. */
  readonly handlers: HandlerTable;
  /** Gives the declared reason that an error of the system stands for, if it stands for one. */
  refusalOf?(error: unknown): unknown;
  /** Signs an actor in, before their first step. */
  signIn?(ctx: unknown, actor: string): unknown;
  /** Whether an actor signs in only once for each server instance. */
  readonly reuseSignIn?: boolean;
  /** The adapter that takes `given` and {@linkcode delegated} steps. */
  readonly givenVia?: Adapter;
}

export const aDomain: Rule = ["a domain from defineDomain()", isDomain];

export const anAdapter: Rule = [
  "an adapter from adapt()",
  (value) => isRecord(value) && isDomain(value.domain) && isRecord(value.handlers),
];

const reasonsByStatus: Rule = [
  `reasons by a status below 500, such as { 403: "forbidden" }`,
  (value) =>
    isRecord(value) &&
    Object.entries(value).every(([status, reason]) => Number(status) < 500 && aName[1](reason)),
];

/**
 * Binds a domain to a protocol, with one handler for each of its operations.
 *
 * ```ts
 * import { action, adapt, defineDomain, unit } from "@aver/aver";
 *
 * const cart = defineDomain({ name: "cart", actions: { add: action<string>() } });
 * adapt(cart, {
 *   protocol: unit(() => new Set<string>()),
 *   actions: { add: (items, item) => items.add(item) },
 * });
 * ```
 */
export function adapt<D extends Domain, Context>(
  domain: D,
  config: AdapterConfig<NoInfer<D>, Context>,
): Adapter<D, Context> {
  checkValue("adapt()", "the first argument", domain, aDomain);
  const where = `adapt() of domain ${show(domain.name)}`;
  checkOptions(where, config, {
    protocol: anything,
    ...SECTION_RULES,
    refusalOf: either(aFunction, reasonsByStatus),
    signIn: aFunction,
    reuseSignIn: aBoolean,
    givenVia: anAdapter,
  });
  checkProtocol(where, config.protocol);
  const { actions = {}, queries = {}, assertions = {}, ...rest }: Partial<HandlerTable> = config;
  const { refusalOf } = config;
  const adapter = {
    domain,
    ...rest,
    ...typeof refusalOf === "object" &&
      { refusalOf: (error: unknown) => refusalOf[Object(error).status] },
    protocol: config.protocol,
    handlers: { actions, queries, assertions },
  };
  const faults = [...KINDS.flatMap((kind) => mismatches(adapter, kind)), ...idleOptions(adapter)];
  if (faults.length > 0) {
    const title = `Adapter ${show(config.protocol.name)} does not fit domain ${show(domain.name)}:`;
    throw new TypeError([title, ...faults].join("\n  "));
  }
  return adapter;
}

/** Whether `adapter` has a handler for the operation. */
export function serves(adapter: Adapter, kind: OperationKind, name: string): boolean {
  const handler: unknown = adapter.handlers[SECTION[kind]][name];
  return typeof handler === "function" && handler !== Reflect.get(Object.prototype, name);
}

/**
 * Stands for the handler of an operation that an adapter has no way to do, such as one for which a
 * page has no button. Each such step goes through the adapter's `givenVia`, and its story says so.
 */
export function delegated(): never {
  throw new TypeError(`"delegated" stands for a handler, and cannot be called from one.`);
}

/** Whether `adapter` leaves the operation to its `givenVia`. */
export function delegates(adapter: Adapter, kind: OperationKind, name: string): boolean {
  return adapter.handlers[SECTION[kind]][name] === delegated;
}

/** What a handler returns to have the domain's default run in its place. */
export const USE_DEFAULT: unique symbol = Symbol.for("aver.handler.default");

/** Options that would silently do nothing, or the wrong thing. */
function idleOptions({ domain, signIn, reuseSignIn, givenVia }: Adapter): string[] {
  const stranger = givenVia && !related(domain, givenVia.domain);
  return [
    ...signIn && !domain.actors ? [`It has a "signIn", and the domain has no "actors".`] : [],
    ...reuseSignIn && !signIn ? [`It has "reuseSignIn", and no "signIn".`] : [],
    ...stranger ? [`Its "givenVia" is an adapter of ${show(givenVia.domain.name)}.`] : [],
  ];
}

function mismatches(adapter: Adapter, kind: OperationKind): string[] {
  const section = SECTION[kind];
  const operations = operationsOf(adapter.domain)[kind];
  const missing = [...operations.keys()].filter((name) =>
    !serves(adapter, kind, name) && !defaultOf(adapter.domain, kind, name)
  );
  const extra = Object.keys(adapter.handlers[section]).filter((name) => !operations.has(name));
  const { givenVia } = adapter;
  const stranded = [...operations.keys()].filter((name) =>
    delegates(adapter, kind, name) && (!givenVia || delegates(givenVia, kind, name))
  );
  const or = givenVia ? `, or "delegated" in its place to leave that to "givenVia"` : "";
  return [
    ...missing.map((name) => `It has no handler for ${show(name)}. Add one under ${section}${or}.`),
    ...stranded.map((name) => `It delegates ${show(name)}, and has no "givenVia" that does it.`),
    ...extra.map((name) =>
      `It has a handler ${show(name)} under ${section}, which the domain lacks.` +
      didYouMean(name, [...operations.keys()].filter((one) => !serves(adapter, kind, one)))
    ),
  ];
}
