import type * as Playwright from "playwright";
import type { TelemetryCollector } from "../../src/domain/telemetry.ts";
import { aBoolean, aDuration, aName, anObject, oneOf, type Rule } from "../../src/text/options.ts";
import { type Target, TARGET_RULES } from "../app.ts";
import { BROWSER_RULES, type BrowserOptions } from "./browser-options.ts";

/**
 * The options of Playwright's `newContext`.
 * @internal
 */
type BrowserContextOptions = Playwright.BrowserContextOptions;

/** The options of {@linkcode playwright}. */
export interface PlaywrightOptions extends Target, BrowserOptions {
  /** CSS selectors, by the names that `approve.visual` takes. */
  readonly regions?: Record<string, string>;
  /** Where a failure's evidence goes. The default is `.aver/artifacts`. */
  readonly artifactsDir?: string;
  /** Passed to Playwright's `newContext`. */
  readonly contextOptions?: BrowserContextOptions;
  /** Keeps a context and its page for the next scenario, and clears them. It is faster, and isolates less. */
  readonly reuseContext?: boolean;
  /** `false` leaves the page's HTML out of a failure's evidence. */
  readonly captureHtml?: boolean;
  /** Adds a Playwright trace to a failure's evidence. */
  readonly trace?: boolean;
  /** Milliseconds for each of the page's actions and navigations. The default is 10,000. */
  readonly timeout?: number;
  /** `fail` fails a scenario on an uncaught error in a page. The default only adds it to the evidence. */
  readonly pageErrors?: "fail" | "attach";
  /** Where the application's spans arrive. */
  readonly telemetry?: TelemetryCollector;
}

export const PLAYWRIGHT_RULES: Record<keyof PlaywrightOptions, Rule> = {
  ...TARGET_RULES,
  ...BROWSER_RULES,
  regions: anObject,
  artifactsDir: aName,
  contextOptions: anObject,
  reuseContext: aBoolean,
  captureHtml: aBoolean,
  trace: aBoolean,
  timeout: aDuration,
  pageErrors: oneOf("fail", "attach"),
  telemetry: anObject,
};
