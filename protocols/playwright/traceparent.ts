import type { Page } from "playwright";
import { deno } from "../../src/host/runtime.ts";

/** A request to an application that Aver serves, with the running step's trace added. */
export function withTraceparent(request: Request, traceparent: string | undefined): Request {
  // An upgrade has to reach the handler as the server's own request.
  if (!traceparent || request.headers.has("upgrade")) return request;
  const headers = new Headers(request.headers);
  headers.set("traceparent", traceparent);
  if (!deno) return new Request(request, { headers });
  // Deno prints a warning once a request's signal is read, so that is left to the application.
  // The price is that the application's own copies of the request do not hear of an abort.
  const { url, method, body } = request;
  const copy = new Request(url, { method, headers, body, duplex: "half" } as RequestInit);
  return Object.defineProperty(copy, "signal", { get: () => request.signal });
}

/**
 * Adds the running step's trace to a page's requests to one origin. It asks Chromium directly,
 * because headers that Playwright's routes add follow a redirect to any other origin.
 */
export async function sendTraceparent(
  page: Page,
  baseUrl: string,
  traceparent: () => string | undefined,
): Promise<void> {
  const context = page.context();
  if (context.browser()?.browserType().name() !== "chromium") return;
  const attach = async (target: Page) => {
    const devtools = await context.newCDPSession(target);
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
  };
  context.on("page", (popup) => attach(popup).catch(() => {}));
  await attach(page);
}
