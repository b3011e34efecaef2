import { type Outgoing, withoutCredentials } from "./request.ts";

export const REDIRECTS = [301, 302, 303, 307, 308];

/** Headers that may go to any origin, since they hold no credential. */
const HARMLESS = /^(accept|accept-language|range|content-(type|encoding|language))$/;

/** Headers that describe a body, and go with it. */
const OF_BODY = /^content-(type|encoding|language|location|length)$/;

/**
 * The request that a redirect leads to, as the Fetch standard has it, or why there is none. `first`
 * is the request that the handler made, and `standing` are the headers for the application's origin.
 */
export function redirected(
  { method, url: from, body }: Outgoing,
  first: Outgoing,
  response: Response,
  app: { readonly origin: string; readonly standing: Headers },
): Outgoing | string {
  // A header's characters are its bytes, which are to be kept as they are.
  const location = response.headers.get("location")!
    .replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  if (!URL.canParse(location, from.href)) return "it was redirected to something that is no URL";
  const url = new URL(location, from);
  if (!/^https?:$/.test(url.protocol)) {
    return `it was redirected to a "${url.protocol}" address, which is not followed. Pass { redirect: "manual" } to look at it`;
  }
  const { status } = response;
  const becomesGet = status === 303 ? method !== "HEAD" : status < 303 && method === "POST";
  if (!becomesGet && body instanceof ReadableStream) {
    return `it was redirected with a ${status}, and a stream cannot be sent again`;
  }
  const bodiless = becomesGet || method !== first.method;
  const own = [...first.headers].filter(([name]) =>
    url.origin === first.url.origin || HARMLESS.test(name)
  );
  const standing = url.origin === app.origin && first.url.origin !== app.origin ? app.standing : [];
  const headers = new Headers(
    Object.fromEntries([...standing, ...own].filter(([name]) => !bodiless || !OF_BODY.test(name))),
  );
  return {
    method: becomesGet ? "GET" : method,
    url: withoutCredentials(url, headers),
    headers,
    body: becomesGet ? undefined : body,
    ownCookies: first.ownCookies && url.origin === first.url.origin,
  };
}
