import { type Cookie, isSecure, isWithin, parseSetCookie } from "./set-cookie.ts";

/** Keeps cookies as a browser does: by host, path, lifetime and `Secure`. */
export class CookieJar {
  readonly #cookies = new Map<string, Cookie>();

  /** Takes one `Set-Cookie` header of the response from `url`. */
  store(url: URL, header: string): void {
    const cookie = parseSetCookie(url, header);
    if (
      !cookie || (!isSecure(url) && [...this.#cookies.values()].some((old) => shadows(cookie, old)))
    ) return;
    const key = [cookie.domain, cookie.wide, cookie.partitioned, cookie.path, cookie.name].join(
      ";",
    );
    // Older cookies are sent first. In Chromium, one whose value changes counts as new.
    const old = this.#cookies.get(key);
    if (old?.value !== cookie.value || old.expires <= Date.now()) this.#cookies.delete(key);
    if (cookie.expires > Date.now()) this.#cookies.set(key, cookie);
    else this.#cookies.delete(key);
  }

  /** A jar that starts with the same cookies. */
  copy(): CookieJar {
    const jar = new CookieJar();
    for (const [key, cookie] of this.#cookies) jar.#cookies.set(key, cookie);
    return jar;
  }

  /** The values of all its cookies. */
  values(): string[] {
    return [...this.#cookies.values()].map(({ value }) => value);
  }

  /** The `Cookie` header for a request to `url`, after those `standing` ones that it has not replaced. */
  header(url: URL, standing = ""): string {
    const cookies = [...this.#cookies.values()].filter((cookie) => applies(cookie, url))
      .sort((a, b) => b.path.length - a.path.length);
    const names = new Set(cookies.map(({ name }) => name));
    return [
      ...standing.split(/;\s*/).filter((pair) => pair && !names.has(pair.split("=")[0]!.trim())),
      ...cookies.map(({ name, value }) => name ? `${name}=${value}` : value),
    ].join("; ");
  }
}

function isBelow(path: string, above: string): boolean {
  return path === above || path.startsWith(above.replace(/\/?$/, "/"));
}

/** Whether a cookie would stand in for a `Secure` one. */
function shadows({ name, domain, path }: Cookie, old: Cookie): boolean {
  return old.secure && old.name === name && isBelow(path, old.path) &&
    (isWithin(domain, old.domain) || isWithin(old.domain, domain));
}

function applies({ domain, wide, path, secure, expires }: Cookie, url: URL): boolean {
  return expires > Date.now() &&
    (wide ? isWithin(url.hostname, domain) : url.hostname === domain) &&
    isBelow(url.pathname, path) && (!secure || isSecure(url));
}
