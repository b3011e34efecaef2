import type { EventEmitter } from "node:events";
import type { BrowserContextOptions, CDPSession, Page } from "playwright";

/** Methods whose effect outlasts a scenario, and that nothing here undoes. */
const LASTING =
  /^(add(InitScript|LocatorHandler)|expose|emulate|routeWebSocket|routeFromHAR|newCDPSession|set(?!Content|InputFiles|Checked|Default|ExtraHTTPHeaders))/;

/** A page of each origin that is not the application's. */
const BLANK = "/aver-reset";

/** Chromium's own interface to a page, for Aver's use: that does not count as a lasting change. */
export function devtoolsOf(page: Page): Promise<CDPSession> {
  const context = page.context();
  return Object.getPrototypeOf(context).newCDPSession.call(context, page);
}

/**
 * Watches a new page, and gives a function that makes it as good as new. That says `false` where
 * something has happened that it cannot undo.
 */
export function makeResettable(
  page: Page,
  { permissions, extraHTTPHeaders = {} }: BrowserContextOptions,
): () => Promise<boolean> {
  const context = page.context();
  const origins = new Set<string>();
  let spoilt = false;
  const spoil = () => spoilt = true;
  const { clock, coverage, keyboard, mouse } = page;
  spy(page, LASTING, spoil);
  spy(context, LASTING, spoil);
  spy(keyboard, /^down$/, spoil);
  spy(mouse, /^down$/, spoil);
  for (
    const part of [
      clock,
      coverage,
      context.tracing,
      ...["screencast", "credentials"].flatMap((name) =>
        Reflect.get(page, name) ?? Reflect.get(context, name) ?? []
      ),
    ]
  ) spy(part, /^[a-z]/, spoil);
  let headersSet = false;
  for (const holder of [page, context]) {
    spy(holder, /^setExtraHTTPHeaders$/, () => headersSet = true);
  }
  page.on("crash", spoil);
  context.on("serviceworker", spoil).on("response", (response) => {
    // The browser keeps the answer to a challenge, and storage under the sites of both frames.
    if ("www-authenticate" in response.headers()) spoil();
  }).on("request", (request) => {
    if (!request.isNavigationRequest() || !request.url().startsWith("http")) return;
    origins.add(new URL(request.url()).origin);
  });
  const watchFrames = (one: Page) =>
    one.on("framenavigated", (frame) => {
      const [inner, outer] = [frame, one.mainFrame()].map((each) =>
        URL.canParse(each.url()) ? new URL(each.url()) : undefined
      );
      if (
        inner?.protocol === "file:" ||
        (inner?.protocol.startsWith("http") && inner.origin !== outer?.origin)
      ) spoil();
    });
  watchFrames(page);
  context.on("page", watchFrames);
  const restores = [page, context].map(snapshot);
  let devtools: CDPSession | undefined;

  return async () => {
    if (spoilt || page.isClosed()) return false;
    for (const restore of restores) restore();
    devtools ??= await devtoolsOf(page);
    await Promise.all([
      ...context.pages().filter((other) => other !== page).map((other) => other.close()),
      ...[page, context].map((holder) => holder.unrouteAll({ behavior: "ignoreErrors" })),
      ...headersSet
        ? [page.setExtraHTTPHeaders({}), context.setExtraHTTPHeaders(extraHTTPHeaders)]
        : [],
      page.mouse.move(-1, -1),
    ]);
    headersSet = false;
    page.setDefaultTimeout(undefined!);
    for (const holder of [page, context]) holder.setDefaultNavigationTimeout(undefined!);
    // A page's last words may be to write to storage, so it is left before anything is cleared.
    const visited = [...origins];
    if (visited.length > 0) await clearSessions(page, visited);
    await page.goto("about:blank");
    await Promise.all([
      page.evaluate(`window.name = ""`),
      devtools.send("Page.resetNavigationHistory"),
      ...visited.map((origin) =>
        devtools!.send("Storage.clearDataForOrigin", { origin, storageTypes: "all" })
      ),
      visited.length > 0 && devtools.send("Network.clearBrowserCache"),
      context.clearCookies(),
      context.clearPermissions().then(() => permissions && context.grantPermissions(permissions)),
    ]);
    origins.clear();
    return !spoilt && context.pages().length === 1;
  };
}

/** `sessionStorage` belongs to the page, and can only be reached from within each origin. */
async function clearSessions(page: Page, origins: readonly string[]): Promise<void> {
  await page.route(
    `**${BLANK}`,
    (route) =>
      route.fulfill({ contentType: "text/html", body: "<script>sessionStorage.clear()</script>" }),
  );
  for (const origin of origins) await page.goto(origin + BLANK);
  await page.unrouteAll({ behavior: "ignoreErrors" });
}

/** Has `called` told of each call of those of an object's methods whose names match. */
function spy(target: object, names: RegExp, called: () => unknown): void {
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(target))) {
    const method = names.test(name) && name !== "constructor" && Reflect.get(target, name);
    if (typeof method !== "function") continue;
    Reflect.set(target, name, (...args: unknown[]) => (called(), method.apply(target, args)));
  }
}

/** Gives a function that takes away the listeners and the properties that come after now. */
function snapshot(holder: object): () => void {
  const emitter = holder as EventEmitter;
  const listeners = () =>
    emitter.eventNames().flatMap((name) =>
      emitter.rawListeners(name).map((fn) => [name, fn] as const)
    );
  const kept = new Set(listeners().map(([, fn]) => fn));
  const own = () => Object.entries(holder).filter(([key]) => !key.startsWith("_"));
  const properties = Object.fromEntries(own());
  return () => {
    for (const [name, fn] of listeners()) if (!kept.has(fn)) emitter.off(name, fn as () => void);
    for (const [key] of own()) if (!(key in properties)) Reflect.deleteProperty(holder, key);
    Object.assign(holder, properties);
  };
}
