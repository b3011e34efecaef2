import { type Awaitable, checkProtocol, type Protocol, WRAPPED } from "../src/domain/protocol.ts";
import { attemptAll, failAfter } from "../src/scenario/errors.ts";
import { isJoining } from "../src/suite/run/current-session.ts";
import { aFunction, checkOptions } from "../src/text/options.ts";

/** Work to do around each scenario of a protocol. */
export interface Fixture<Context> {
  /** Runs before the protocol's `setup`. */
  before?(): Awaitable<unknown>;
  /** Runs after it, with the new context. */
  afterSetup?(ctx: Context): Awaitable<unknown>;
  /** Runs after the protocol's `teardown`, and also where `setup` or `teardown` failed. */
  after?(): Awaitable<unknown>;
}

/**
 * Wraps a protocol with work to do around each scenario. All else about it stays.
 *
 * ```ts
 * import { unit, withFixture } from "@aver/aver";
 *
 * const seeded = withFixture(unit((): string[] => []), { afterSetup: (items) => items.push("tea") });
 * console.log(await seeded.setup());
 * ```
 */
export function withFixture<Context, Own = unknown>(
  protocol: Protocol<Context> & Own,
  fixture: Fixture<NoInfer<Context>>,
): Protocol<Context> & Omit<Own, keyof Protocol> {
  checkProtocol("withFixture()", protocol);
  checkOptions("withFixture()", fixture, {
    before: aFunction,
    afterSetup: aFunction,
    after: aFunction,
  });
  // A context that joins another's system, for `givenVia`, leaves `before` and `after` to that one.
  const guests = new Set<Context>();
  const after = () => fixture.after?.();
  const wrapper = {
    [WRAPPED]: protocol,
    async setup() {
      const joins = isJoining();
      if (!joins) await fixture.before?.();
      const cleanups = joins ? [] : [after];
      try {
        const ctx = await protocol.setup();
        cleanups.unshift(() => protocol.teardown(ctx));
        await fixture.afterSetup?.(ctx);
        if (joins) guests.add(ctx);
        return ctx;
      } catch (error) {
        return failAfter(error, cleanups);
      }
    },
    teardown: (ctx: Context) =>
      attemptAll([() => protocol.teardown(ctx), () => guests.delete(ctx) || after()]),
    // Unbound, since they tell the runner that the two protocols share what they start.
    beforeAll: protocol.beforeAll,
    afterAll: protocol.afterAll,
  };
  return forwarding(wrapper, protocol) as Protocol<Context> & Own;
}

/** Gives `wrapper` every other member of `inner`, each of which is read from there when it is used. */
function forwarding(wrapper: object, inner: object): object {
  const keys = new Set<PropertyKey>(["extensions", "telemetry"]);
  for (let from = inner; from && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    for (const key of Reflect.ownKeys(from)) if (key !== "constructor") keys.add(key);
  }
  for (const key of [...keys].filter((key) => !Object.hasOwn(wrapper, key))) {
    Object.defineProperty(wrapper, key, {
      enumerable: true,
      configurable: true,
      get() {
        const value = Reflect.get(inner, key);
        return typeof value === "function" ? value.bind(inner) : value;
      },
      // What is set on a wrapper is its own: others may wrap the same protocol.
      set: (value) => Object.defineProperty(wrapper, key, { value, writable: true }),
    });
  }
  return wrapper;
}
