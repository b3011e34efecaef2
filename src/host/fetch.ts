import { bun, deno, env } from "./runtime.ts";

/** The runtime's own `fetch`, unless a stub had taken its place before this module loaded. */
const own = /lazyFetch|undici/.test(String(globalThis.fetch)) ? globalThis.fetch : undefined;

const PROXIES = ["HTTP_PROXY", "http_proxy", "ALL_PROXY", "all_proxy"];

/** Headers that the `fetch` of Deno or Node would replace with its own, or fail on. */
const OVERRULED = deno ? ["host"] : ["host", "sec-fetch-mode", "expect", "keep-alive", "upgrade"];

/**
 * Sends one request. A `direct` one goes to its server whatever the process has been told: past a
 * proxy, and past a stub of `fetch`, both of which are there for the application's own calls.
 */
export async function send(
  url: URL,
  init: RequestInit & { readonly headers: Headers },
  direct: boolean,
): Promise<Response> {
  if (bun) return direct ? bun.fetch(url, { ...init, proxy: false }) : fetch(url, init);
  const unfit = direct && (!own || ((deno || env("NODE_USE_ENV_PROXY")) && PROXIES.some(env)));
  // Before a `baseUrl`, a stub or a proxy is meant.
  const overruled = OVERRULED.some((name) => init.headers.has(name)) && (direct || fetch === own);
  if (unfit || overruled) return (await import("./node-fetch.ts")).nodeFetch(url, init);
  return (direct ? own! : fetch)(url, init);
}
