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
import { OPEN_SESSION, type Protocol } from "../../src/domain/protocol.ts";
import { attemptAll } from "../../src/scenario/errors.ts";
import { currentSession } from "../../src/suite/run/current-session.ts";
import { running } from "../../src/suite/run/test-context.ts";
import { checkOptions } from "../../src/text/options.ts";
import { holdTarget } from "../app.ts";
import type { Login } from "./login.ts";
import { PLAYWRIGHT_RULES, type PlaywrightOptions } from "./options.ts";
import { holdBrowser } from "./pool.ts";
import { steadyScreenshot } from "./screenshot.ts";
import { Stock } from "./stock.ts";
import { Visit } from "./visit.ts";

/**
 * Playwright's page.
 * @internal
 */
type Page = Playwright.Page;

export type { PlaywrightOptions };

/** The browser protocol. Each scenario gets a new context and page of one shared browser. */
export function playwright(options: PlaywrightOptions = {}): Protocol<Page> {
  checkOptions("playwright()", options, PLAYWRIGHT_RULES);
  const { regions = {} } = options;
  const visits = new Map<Page, Visit>();
  const [browser, target, stock] = [holdBrowser(options), holdTarget(options), new Stock(options)];
  return {
    name: "playwright",
    telemetry: options.telemetry,
    async beforeAll() {
      await browser.beforeAll();
      target.beforeAll?.();
      stock.hold();
    },
    afterAll: () =>
      attemptAll([() => stock.release(), () => target.afterAll?.(), browser.afterAll]),
    async setup() {
      const visit = await Visit.open(stock);
      visits.set(visit.page, visit);
      return visit.page;
    },
    onTestStart(page) {
      const visit = visits.get(page);
      if (visit) visit.startUrl = page.url();
    },
    [OPEN_SESSION](page, actor, saved: Login | undefined) {
      const visit = visits.get(page);
      if (!visit) {
        throw new TypeError(
          "playwright(): for actors, a wrapper's setup() has to give the page itself.",
        );
      }
      return visit.openFor(actor, saved);
    },
    onTestFail: (page, meta) => visits.get(page)!.evidence(meta),
    teardown(page) {
      const visit = visits.get(page)!;
      visits.delete(page);
      return visit.close();
    },
    extensions: {
      screenshotter: {
        regions,
        capture(path, what = {}) {
          const visit = [...visits.values()].findLast(({ session }) =>
            session === currentSession() || !running()?.scenario
          );
          if (!visit) {
            return Promise.reject(new Error("Cannot take a screenshot: no page is open."));
          }
          return steadyScreenshot(visit.activePage, path, regions, what);
        },
      },
    },
  };
}
