import {
  type Awaitable,
  checkProtocol,
  OPEN_SESSION,
  type Protocol,
  WRAPPED,
} from "../src/domain/protocol.ts";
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
export function withFixture<Context>(
  protocol: Protocol<Context>,
  fixture: Fixture<NoInfer<Context>>,
): Protocol<Context> {
  checkProtocol("withFixture()", protocol);
  checkOptions("withFixture()", fixture, {
    before: aFunction,
    afterSetup: aFunction,
    after: aFunction,
  });
  // A context that joins another's system, for `givenVia`, leaves `before` and `after` to that one.
  const guests = new Set<Context>();
  const after = () => fixture.after?.();
  const wrapper: Protocol<Context> & { [WRAPPED]: Protocol } = {
    [WRAPPED]: protocol,
    name: protocol.name,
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
    teardown: (ctx) =>
      attemptAll([() => protocol.teardown(ctx), () => guests.delete(ctx) || after()]),
    [OPEN_SESSION]: protocol[OPEN_SESSION]?.bind(protocol),
    beforeAll: protocol.beforeAll,
    afterAll: protocol.afterAll,
    onTestStart: protocol.onTestStart?.bind(protocol),
    onTestFail: protocol.onTestFail?.bind(protocol),
    onTestEnd: protocol.onTestEnd?.bind(protocol),
    get extensions() {
      return protocol.extensions;
    },
    telemetry: protocol.telemetry,
  };
  return wrapper;
}
