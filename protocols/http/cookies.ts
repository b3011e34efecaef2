interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  /** Whether it goes to subdomains too. */
  readonly wide: boolean;
  readonly path: string;
  readonly secure: boolean;
  readonly expires: number;
}

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$|\.localhost$/;

/** Keeps cookies as a browser does: by host, path, lifetime and `Secure`. */
export class CookieJar {
  readonly #cookies = new Map<string, Cookie>();

  /** Takes one `Set-Cookie` header of the response from `url`. */
  store(url: URL, header: string): void {
    const [[name, value], ...rest] = header.split(";").map(splitPair) as [Pair, ...Pair[]];
    if (!name || value === undefined) return;
    const attributes = new Map(rest.map(([key, text]) => [key.toLowerCase(), text ?? ""]));
    const domain = attributes.get("domain")?.replace(/^\./, "").toLowerCase();
    if (domain && !isWithin(url.hostname, domain)) return;
    const path = attributes.get("path");
    const cookie: Cookie = {
      name,
      value,
      domain: domain || url.hostname,
      wide: Boolean(domain),
      path: path?.startsWith("/") ? path : url.pathname.replace(/\/[^/]*$/, "") || "/",
      secure: attributes.has("secure"),
      expires: expiry(attributes),
    };
    this.#cookies.set(`${cookie.domain};${cookie.path};${name}`, cookie);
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

  /** The `Cookie` header for a request to `url`. It is empty where none applies. */
  header(url: URL): string {
    return [...this.#cookies.values()]
      .filter((cookie) => applies(cookie, url))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => `${name}=${value}`)
      .join("; ");
  }
}

type Pair = [key: string, value: string | undefined];

function splitPair(text: string): Pair {
  const at = text.indexOf("=");
  return at < 0 ? [text.trim(), undefined] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function expiry(attributes: ReadonlyMap<string, string>): number {
  const maxAge = attributes.get("max-age") ?? "";
  if (/^-?\d+$/.test(maxAge)) return Date.now() + Number(maxAge) * 1000;
  const date = Date.parse(attributes.get("expires") ?? "");
  return Number.isNaN(date) ? Infinity : date;
}

function isWithin(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

function applies({ domain, wide, path, secure, expires }: Cookie, url: URL): boolean {
  return expires > Date.now() &&
    (wide ? isWithin(url.hostname, domain) : url.hostname === domain) &&
    (url.pathname === path || url.pathname.startsWith(path.replace(/\/?$/, "/"))) &&
    (!secure || url.protocol === "https:" || LOOPBACK.test(url.hostname));
}
