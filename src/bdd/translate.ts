import type { Adapter } from "../domain/adapter.ts";
import { defineDomain, type Domain } from "../domain/domain.ts";
import { action, assertion } from "../domain/marker.ts";
import { type Awaitable, type Protocol, WRAPPED } from "../domain/protocol.ts";
import { muffle } from "../scenario/watched.ts";
import { show } from "../text/show.ts";
import type { BoundStep, Implementation, Resources, TestAdapter } from "./shapes.ts";

/** A step's arguments as one payload, which a trace shows as the user wrote them. */
export function toPayload(args: readonly unknown[]): unknown {
  if (args.length === 0) return undefined;
  return args.length === 1 && args[0] !== undefined && !Array.isArray(args[0])
    ? args[0]
    : [...args];
}

function toArguments(payload: unknown): unknown[] {
  return payload === undefined ? [] : Array.isArray(payload) ? payload : [payload];
}

/** The action for a Given. It shares its section with the Whens, and may share a name with one. */
export function givenAction({ whens }: Implementation, name: string): string {
  return Object.hasOwn(whens, name) ? `${name} (given)` : name;
}

function mapKeys<T>(
  names: object,
  make: (name: string) => T,
  rename = (name: string) => name,
): Record<string, T> {
  return Object.fromEntries(Object.keys(names).map((name) => [rename(name), make(name)]));
}

/** An implementation's names as a domain: Givens and Whens are actions, and Thens assertions. */
export function domainOf(name: string, implementation: Implementation): Domain {
  const { givens, whens, thens } = implementation;
  return defineDomain({
    name,
    actions: {
      ...mapKeys(givens, () => action(), (given) => givenAction(implementation, given)),
      ...mapKeys(whens, () => action()),
    },
    assertions: mapKeys(thens, () => assertion()),
  });
}

/** What `specify` was given. */
export interface Parts {
  readonly input: unknown;
  readonly implementation: Implementation;
  readonly hooks: TestAdapter;
}

/** A test's state, from its Given on. */
interface Context {
  current?: { state: unknown };
}

/** Gives a maker of each test's adapter, by its key. All of them share one subject. */
export function adaptersOf(
  domain: Domain,
  protocolName: string,
  parts: Parts,
  provide: () => Awaitable<Resources>,
): (key: string) => Adapter {
  const { input, implementation, hooks } = parts;
  let resources: Resources;
  let subject: unknown;
  let last: unknown;

  const bind = (section: "whens" | "thens", name: string, payload: unknown): BoundStep<unknown> => {
    const step = implementation[section][name]!(...toArguments(payload));
    if (typeof step !== "function") {
      throw new TypeError(
        `${section}.${name} must return a function of the state, but returned ${show(step, 80)}.`,
      );
    }
    return (state, given = resources) => step(state, given);
  };
  const given = (name: string) => async (ctx: Context, payload: unknown) => {
    const values = toArguments(payload);
    const initializer = () => implementation.givens[name]!(...values);
    const state =
      await (hooks.beforeEach
        ? hooks.beforeEach(subject, initializer, resources, values, resources)
        : initializer());
    ctx.current = { state };
  };
  const when = (name: string) => async (ctx: Context, payload: unknown) => {
    const current = ctx.current!;
    const next = await through("andWhen", current.state, bind("whens", name, payload));
    if (next !== undefined) current.state = next;
  };
  const then = (name: string) => async (ctx: Context, payload: unknown) => {
    const { state } = ctx.current!;
    const result = await through("butThen", state, bind("thens", name, payload));
    // A Then may return the state, and that may be `false`.
    return hooks.assertThis
      ? await hooks.assertThis(result, resources) !== false
      : result !== false || state === false;
  };

  /** Runs a step through its hook. The hook may retry it, but cannot drop it or its last error. */
  async function through(
    hook: "andWhen" | "butThen",
    state: unknown,
    step: BoundStep<unknown>,
  ): Promise<unknown> {
    if (!hooks[hook]) return await step(state);
    const calls: unknown[] = [];
    const watched: BoundStep<unknown> = (...args) => {
      try {
        const result = step(...args);
        calls.push(muffle(Promise.resolve(result)));
        return result;
      } catch (error) {
        calls.push(muffle(Promise.reject(error)));
        throw error;
      }
    };
    const result = await hooks[hook](state, watched, resources, resources);
    if (calls.length === 0) {
      throw new Error(`The adapter's ${hook}() never called its step, so nothing was run.`);
    }
    await calls.at(-1);
    return result;
  }

  const base: Protocol<Context> = {
    name: protocolName,
    async beforeAll() {
      resources = await provide();
      subject = hooks.beforeAll ? await hooks.beforeAll(input, resources, resources) : input;
    },
    afterAll: () => hooks.afterAll?.(last, resources),
    setup: () => ({}),
    teardown() {},
  };
  const handlers = {
    actions: {
      ...mapKeys(implementation.givens, given, (name) => givenAction(implementation, name)),
      ...mapKeys(implementation.whens, when),
    },
    queries: {},
    assertions: mapKeys(implementation.thens, then),
  };
  return (key) => {
    const teardown = ({ current }: Context) => {
      if (!current) return;
      last = current.state;
      return hooks.afterEach?.(last, key, resources);
    };
    return { domain, handlers, protocol: { ...base, [WRAPPED]: base, teardown } as Protocol };
  };
}
