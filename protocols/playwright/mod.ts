/**
 * Reaches a system through a real browser. It needs the `playwright` package.
 *
 * ```ts
 * import { playwright } from "@aver/aver/protocols/playwright";
 *
 * playwright({
 *   baseUrl: "http://localhost:3000",
 *   regions: { basket: "#basket" },
 * });
 * ```
 *
 * @module
 */
import type * as Playwright from "playwright";
import type { Protocol } from "../../src/domain/protocol.ts";
import type { TelemetryCollector } from "../../src/domain/telemetry.ts";
import { attemptAll, failAfter } from "../../src/scenario/errors.ts";
import { crashReporter } from "../../src/suite/run/current-session.ts";
import { running } from "../../src/suite/run/test-context.ts";
import { traceparentIn } from "../../src/suite/run/traceparent.ts";
import { aBoolean, aDuration, aName, anObject, checkOptions } from "../../src/text/options.ts";
import { type OpenTarget, openTarget, type Target, TARGET_RULES, targetEvidence } from "../app.ts";
import { artifactsFolder } from "./artifacts.ts";
import { BROWSER_RULES, type BrowserOptions } from "./browser-options.ts";
import { watchForCrashes } from "./crashes.ts";
import { holdBrowser } from "./pool.ts";
import { steadyScreenshot } from "./screenshot.ts";
import { openTab, type Tab } from "./tab.ts";
import { sendTraceparent, withTraceparent } from "./traceparent.ts";

/**
 * Playwright's page.
 * @internal
 */
type Page = Playwright.Page;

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
  /** Adds a Playwright trace to a failure's evidence. */
  readonly trace?: boolean;
  /** Milliseconds for each of the page's actions and navigations. The default is 10,000. */
  readonly timeout?: number;
  /** Where the application's spans arrive. */
  readonly telemetry?: TelemetryCollector;
}

interface Visit {
  readonly tab: Tab;
  readonly target?: OpenTarget;
  /** The scenario's session, by which the screenshotter finds its page. */
  readonly session: unknown;
}

/** The browser protocol. Each scenario gets a new context and page of one shared browser. */
export function playwright(options: PlaywrightOptions = {}): Protocol<Page> {
  checkOptions("playwright()", options, {
    ...TARGET_RULES,
    ...BROWSER_RULES,
    regions: anObject,
    artifactsDir: aName,
    contextOptions: anObject,
    trace: aBoolean,
    timeout: aDuration,
    telemetry: anObject,
  });
  // Below the scenario's time-out, so that Playwright's own account of what it waited for is shown.
  const { regions = {}, timeout = 10_000 } = options;
  const visits = new Map<Page, Visit>();
  return {
    name: "playwright",
    telemetry: options.telemetry,
    ...holdBrowser(options),
    async setup() {
      const session = running()?.session;
      const crashed = crashReporter();
      const traceparent = () => session && traceparentIn(session);
      const target = "app" in options || "baseUrl" in options
        ? await openTarget(
          "playwright()",
          options,
          (request) => withTraceparent(request, traceparent()),
        )
        : undefined;
      try {
        const contextOptions = {
          ...target && { baseURL: `${target.baseUrl}/` },
          ...options.contextOptions,
        };
        const tab = await openTab(options, contextOptions, options.trace);
        tab.page.context().setDefaultTimeout(timeout);
        watchForCrashes(tab.page.context(), crashed);
        visits.set(tab.page, { tab, target, session });
        if (!options.app && contextOptions.baseURL) {
          await sendTraceparent(tab.page, contextOptions.baseURL, traceparent);
        }
        return tab.page;
      } catch (error) {
        return failAfter(error, [() => target?.stop()]);
      }
    },
    async onTestFail(page, meta) {
      const { tab, target } = visits.get(page)!;
      return [
        ...await tab.evidence(artifactsFolder(options.artifactsDir, meta)),
        ...targetEvidence(target),
      ];
    },
    teardown(page) {
      const { tab, target } = visits.get(page)!;
      visits.delete(page);
      return attemptAll([() => tab.close(), () => target?.stop()]);
    },
    extensions: {
      screenshotter: {
        regions,
        capture(path, what = {}) {
          const visit = [...visits.values()].findLast(({ session }) =>
            session === running()?.session
          );
          if (!visit) {
            return Promise.reject(new Error("Cannot take a screenshot: no page is open."));
          }
          return steadyScreenshot(visit.tab.page, path, regions, what);
        },
      },
    },
  };
}
