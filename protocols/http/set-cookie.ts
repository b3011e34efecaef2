// Reads a `Set-Cookie` header by RFC 6265bis, and by Chromium where that leaves a choice.

/** A cookie that a browser would keep. */
export interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly domain: string;
  /** Whether it goes to subdomains too. */
  readonly wide: boolean;
  readonly path: string;
  readonly secure: boolean;
  readonly partitioned: boolean;
  readonly expires: number;
}

const MAX_PAIR = 4096;
const MAX_ATTRIBUTE = 1024;
const MAX_AGE_MS = 400 * 24 * 3600 * 1000;

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$|\.localhost$/;
const ADDRESS = /^([\d.]+|\[.*\])$/;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

/** Whether a browser trusts an address with `Secure` cookies. */
export function isSecure(url: URL): boolean {
  return url.protocol === "https:" || LOOPBACK.test(url.hostname);
}

/** Whether a host is a domain, or lies below it. */
export function isWithin(host: string, domain: string): boolean {
  return host === domain || (host.endsWith(`.${domain}`) && !ADDRESS.test(host));
}

/** The two sides of the first `=`. Text that has none is all on the left. */
function splitPair(text: string): [key: string, value: string | undefined] {
  const [key, ...rest] = text.split("=");
  const trim = (part: string) => part.replace(/^[ \t]+|[ \t]+$/g, "");
  return [trim(key!), rest.length > 0 ? trim(rest.join("=")) : undefined];
}

/** The cookie that a response from `url` sets, or nothing where a browser would ignore it. */
export function parseSetCookie(url: URL, header: string): Cookie | undefined {
  const [pair, ...rest] = header.split(";").map(splitPair);
  const [name, value] = pair![1] === undefined ? ["", pair![0]] : [pair![0], pair![1]];
  if (/[^ -~\x80-\uffff]/.test(name + value) || /[^\t -~\x80-\uffff]/.test(header)) {
    return undefined;
  }
  if (name + value === "" || name.length + value.length > MAX_PAIR) return undefined;
  const attributes = new Map(
    rest.map(([key, text = ""]) => [key.toLowerCase(), text] as const)
      .filter(([, text]) => text.length <= MAX_ATTRIBUTE),
  );
  const domain = attributes.get("domain")?.replace(/^\./, "").toLowerCase();
  // Of the public suffixes, only those of one word are known without their list.
  const suffix = domain && (!domain.includes(".") || ADDRESS.test(domain));
  if (domain && (suffix ? domain !== url.hostname : !isWithin(url.hostname, domain))) {
    return undefined;
  }
  const path = attributes.get("path");
  const cookie = {
    name,
    value,
    domain: domain || url.hostname,
    wide: Boolean(domain) && !suffix,
    path: path?.startsWith("/") ? path : url.pathname.replace(/\/[^/]*$/, "") || "/",
    secure: attributes.has("secure"),
    partitioned: attributes.has("partitioned"),
    expires: expiry(attributes),
  };
  return (!cookie.secure || isSecure(url)) && keepsItsWord(cookie, attributes) ? cookie : undefined;
}

/** Whether a cookie has the attributes that its name's prefix, or its other attributes, demand. */
function keepsItsWord(
  { name, value, secure, wide }: Cookie,
  attributes: ReadonlyMap<string, string>,
): boolean {
  const prefixed = /^__(secure|host|http)-/i;
  if (name === "" && (prefixed.test(value) || value.includes("="))) return false;
  const crossSite = attributes.get("samesite")?.toLowerCase() === "none" ||
    attributes.has("partitioned");
  if ((prefixed.test(name) || crossSite) && !secure) return false;
  if (/^__(host-)?http-/i.test(name) && !attributes.has("httponly")) return false;
  const elsewhere = wide || (attributes.get("domain") && !ADDRESS.test(attributes.get("domain")!));
  return !/^__host-/i.test(name) || (!elsewhere && attributes.get("path") === "/");
}

function expiry(attributes: ReadonlyMap<string, string>): number {
  const maxAge = attributes.get("max-age") ?? "";
  const time = /^[-+]?\d+$/.test(maxAge)
    ? Date.now() + Number(maxAge) * 1000
    : parseDate(attributes.get("expires") ?? "");
  return time === undefined ? Infinity : Math.min(time, Date.now() + MAX_AGE_MS);
}

/** A cookie's date: the first time, day, month and year among its words, in any order, in UTC. */
function parseDate(text: string): number | undefined {
  const forms = [
    /^(\d\d?):(\d\d?):(\d\d?)(?!\d)/,
    /^\d\d?(?!\d)/,
    new RegExp(`^(${MONTHS.join("|")})`),
    /^\d{2,4}(?!\d)/,
  ];
  const found: Array<RegExpExecArray | undefined> = [];
  for (const word of text.toLowerCase().split(/[\t -/;-@[-`{-~]+/)) {
    const at = forms.findIndex((form, at) => !found[at] && form.test(word));
    if (at >= 0) found[at] = forms[at]!.exec(word)!;
  }
  const [time, day, month, digits] = found;
  if (!time || !day || !month || !digits) return undefined;
  const [hour, minute, second] = time.slice(1).map(Number) as [number, number, number];
  const short = Number(digits[0]);
  const year = short + (short < 70 ? 2000 : short < 100 ? 1900 : 0);
  const date = new Date(
    Date.UTC(year, MONTHS.indexOf(month[0]), Number(day[0]), hour, minute, second),
  );
  const real = date.getUTCDate() === Number(day[0]) && hour < 24 && minute < 60 && second < 60;
  return real ? date.getTime() : undefined;
}
