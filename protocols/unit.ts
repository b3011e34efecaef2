import type { Awaitable, Protocol } from "../src/domain/protocol.ts";
import { aFunction, aName, checkValue } from "../src/text/options.ts";

/**
 * Reaches the system's code directly. `factory` makes a new context for each scenario, and `name`
 * sets two such adapters of one domain apart.
 */
export function unit<Context>(factory: () => Awaitable<Context>, name = "unit"): Protocol<Context> {
  checkValue("unit()", "the factory, such as () => new Cart(),", factory, aFunction);
  if (typeof name !== "string") {
    throw new TypeError(
      "unit() takes only the factory and a name. To clean up, write { ...unit(factory), teardown: (ctx) => … }.",
    );
  }
  checkValue("unit()", "the name", name, aName);
  return { name, setup: () => factory(), teardown() {} };
}
