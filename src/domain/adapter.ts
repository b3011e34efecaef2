import { anything, checkOptions, checkValue, isRecord, type Rule } from "../text/options.ts";
import { show } from "../text/show.ts";
import { didYouMean } from "../text/suggest.ts";
import { type Domain, isDomain, KINDS, SECTION, SECTION_RULES } from "./domain.ts";
import type { OperationKind, TypesOf } from "./marker.ts";
import { operationsOf } from "./operation.ts";
import { type Awaitable, checkProtocol, type Protocol } from "./protocol.ts";

/** A handler for each marker of one section. */
export type Handlers<Section, Context> = {
  [Name in keyof Section]: (
    ctx: Context,
    payload: TypesOf<Section[Name]>["parsed"],
  ) => Awaitable<TypesOf<Section[Name]>["raw"]>;
};

/** One section of an adapter. It may be left out where the domain's is empty. */
export type HandlerSection<Key extends string, Section, Context> = [keyof Section] extends [never]
  ? { readonly [K in Key]?: Record<string, never> }
  : { readonly [K in Key]: Handlers<Section, Context> };

/**
 * The second argument of {@linkcode adapt}.
 * @internal
 */
export type AdapterConfig<D extends Domain, Context> =
  & { readonly protocol: Protocol<Context> }
  & HandlerSection<"actions", D["vocabulary"]["actions"], NoInfer<Context>>
  & HandlerSection<"queries", D["vocabulary"]["queries"], NoInfer<Context>>
  & HandlerSection<"assertions", D["vocabulary"]["assertions"], NoInfer<Context>>;

/**
 * A handler of any domain. It is typed as a method, so that one which names its context fits.
 * @internal
 */
export type AnyHandler = { handle(ctx: unknown, payload: unknown): unknown }["handle"];

/** A domain bound to one way of reaching the system. */
export interface Adapter<D extends Domain = Domain, Context = unknown> {
  /** The domain that it implements. */
  readonly domain: D;
  /** How it reaches the system. */
  readonly protocol: Protocol<Context>;
  /** Its handlers, by section and name. */
  readonly handlers: Readonly<
    Record<
      "actions" | "queries" | "assertions",
      Readonly<Record<string, AnyHandler>>
    >
  >;
}

export const aDomain: Rule = ["a domain from defineDomain()", isDomain];

export const anAdapter: Rule = [
  "an adapter from adapt()",
  (value) => isRecord(value) && isDomain(value.domain) && isRecord(value.handlers),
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
  checkOptions(where, config, { protocol: anything, ...SECTION_RULES });
  checkProtocol(where, config.protocol);
  const { actions = {}, queries = {}, assertions = {} }: Partial<Adapter["handlers"]> = config;
  const adapter = { domain, protocol: config.protocol, handlers: { actions, queries, assertions } };
  const faults = KINDS.flatMap((kind) => mismatches(adapter, kind));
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

function mismatches(adapter: Adapter, kind: OperationKind): string[] {
  const section = SECTION[kind];
  const operations = operationsOf(adapter.domain)[kind];
  const missing = [...operations.keys()].filter((name) => !serves(adapter, kind, name));
  const extra = Object.keys(adapter.handlers[section]).filter((name) => !operations.has(name));
  return [
    ...missing.map((name) => `It has no handler for ${show(name)}. Add one under ${section}.`),
    ...extra.map((name) =>
      `It has a handler ${show(name)} under ${section}, which the domain lacks.` +
      didYouMean(name, missing)
    ),
  ];
}
