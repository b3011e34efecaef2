import type { ConnectOptions, LaunchOptions } from "playwright";
import { aBoolean, anObject, aString, either, oneOf, type Rule } from "../../src/text/options.ts";

/**
 * Which browser to use, and how to get it.
 * @internal
 */
export interface BrowserOptions {
  /** The default is `true`. */
  readonly headless?: boolean;
  /** The default is `chromium`. */
  readonly browserType?: "chromium" | "firefox" | "webkit";
  /** Passed to Playwright's `launch`. */
  readonly launchOptions?: LaunchOptions;
  /** The address of a Playwright server, whose browser is used in place of a local one. */
  readonly connect?: string | (ConnectOptions & { readonly wsEndpoint: string });
}

export const BROWSER_RULES: Record<keyof BrowserOptions, Rule> = {
  headless: aBoolean,
  browserType: oneOf("chromium", "firefox", "webkit"),
  launchOptions: anObject,
  connect: either(aString, anObject),
};
