import type { Page } from "playwright";
import { devtoolsOf } from "./reset.ts";

/**
 * Adds the running step's trace to a page's requests to one origin. It asks Chromium directly,
 * because headers that Playwright's routes add follow a redirect to any other origin. It gives
 * the function that stops this.
 */
export async function sendTraceparent(
  page: Page,
  baseUrl: string,
  traceparent: () => string | undefined,
): Promise<() => unknown> {
  const context = page.context();
  if (context.browser()?.browserType().name() !== "chromium") return () => {};
  const attach = async (target: Page) => {
    const devtools = await devtoolsOf(target);
    devtools.on("Fetch.requestPaused", ({ requestId, request }) => {
      const value = traceparent();
      const others = Object.entries(request.headers).filter(([name]) =>
        name.toLowerCase() !== "traceparent"
      );
      const headers = value
        ? [...others, ["traceparent", value] as const].map(([name, value]) => ({ name, value }))
        : undefined;
      // The page may have closed meanwhile.
      devtools.send("Fetch.continueRequest", { requestId, headers }).catch(() => {});
    });
    await devtools.send("Fetch.enable", {
      patterns: [{ urlPattern: `${new URL(baseUrl).origin}/*` }],
    });
    return devtools;
  };
  context.on("page", (popup) => attach(popup).catch(() => {}));
  const devtools = await attach(page);
  return () => devtools.detach();
}
