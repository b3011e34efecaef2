import type { Awaitable, Protocol } from "../src/domain/protocol.ts";
import { aFunction, checkValue } from "../src/text/options.ts";

/** Reaches the system's code directly. `factory` makes a new context for each scenario. */
export function unit<Context>(factory: () => Awaitable<Context>): Protocol<Context> {
  checkValue("unit()", "the factory, such as () => new Cart(),", factory, aFunction);
  if (arguments.length > 1) {
    throw new TypeError(
      "unit() takes only the factory. To clean up, write { ...unit(factory), teardown: (ctx) => … }.",
    );
  }
  return { name: "unit", setup: () => factory(), teardown() {} };
}
