/**
 * Runs an adapter's own code inside a real browser, for code that needs the DOM or web storage.
 *
 * ```ts
 * import { action, defineDomain } from "@aver/aver";
 * import { inBrowser } from "@aver/aver/protocols/browser";
 *
 * const cart = defineDomain({ name: "cart", actions: { add: action<string>() } });
 * inBrowser(cart, new URL("./cart.unit.ts", import.meta.url));
 * ```
 *
 * @module
 */
import { type Adapter, aDomain } from "../../src/domain/adapter.ts";
import type { Domain } from "../../src/domain/domain.ts";
import { checkOptions, checkValue } from "../../src/text/options.ts";
import { BROWSER_RULES, type BrowserOptions } from "../playwright/browser-options.ts";
import { browserAdapters } from "./adapter.ts";

/**
 * Makes an adapter, with the protocol name `browser`, of a module whose default export is an
 * ordinary adapter. Its setup and handlers run in a page, with empty storage for each scenario.
 */
export function inBrowser<D extends Domain>(
  domain: D,
  module: URL,
  options: BrowserOptions = {},
): Adapter<D> {
  checkValue("inBrowser()", "the first argument", domain, aDomain);
  checkValue("inBrowser()", "the module", module, [
    `a URL such as new URL("./cart.ts", import.meta.url)`,
    (url) => URL.canParse(String(url)),
  ]);
  checkOptions("inBrowser()", options, BROWSER_RULES);
  return browserAdapters(domain, String(module), options)() as Adapter<D>;
}
