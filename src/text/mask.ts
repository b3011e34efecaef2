import { literalPattern, markup, wellFormed } from "./escape.ts";

export const MASK = "***";

const CREDENTIAL =
  /passw|passphrase|pwd|secret|token|credential|authori[sz]|cookie|session|signature|jwt|bearer|csrf|(api|access|private)[-_. ]?key|(^|[-_.])(auth|pass|sig|sid|otp|pin)$/i;

/** On the wire a bare "key" is often a credential. In a domain's own words it seldom is. */
const SECRET_NAME = new RegExp(`${CREDENTIAL.source}|(^|[-_.])key$`, "i");

/** The fewest characters of a secret that is also hidden where it turns up without its name. */
const SHORTEST_ECHO = 6;

const MAX_DEPTH = 8;
const MAX_ITEMS = 1000;

/** The parts of a stored value that are too long and too dense to be anything but a token. */
export function tokensIn(text: string): string[] {
  return (text.match(/[\w.+/%~-]{16,}=*/g) ?? []).filter((word) => /\d|[a-z][A-Z]/.test(word));
}

/** Hides credentials in what is printed or recorded: by their names, and wherever they are echoed. */
export class Masker {
  /** The secrets met so far that are credentials anywhere, and not only on the wire. */
  readonly credentials: string[] = [];
  readonly #secrets = new Set<string>();
  #echoes: RegExp | undefined;

  /** `known` are hidden wherever they turn up, however short they are. */
  constructor(known: Iterable<string> = []) {
    for (const secret of known) this.#add(secret);
  }

  /** Whether it knows of no secret. */
  get isEmpty(): boolean {
    return this.#secrets.size === 0;
  }

  /** A payload or a result with its secrets masked. It is the same value where it has none. */
  value(value: unknown, secret = false, parents: readonly unknown[] = []): unknown {
    if (typeof value === "string") return secret && value ? this.#hide(value) : this.echoes(value);
    if (typeof value === "number" || typeof value === "bigint") {
      return secret ? this.#hide(String(value)) : this.#secrets.has(String(value)) ? MASK : value;
    }
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
    if (parents.length > MAX_DEPTH || parents.includes(value)) return value;
    const inside = [...parents, value];
    try {
      return mapParts(
        value,
        (part, name) =>
          this.value(part, secret || (typeof name === "string" && CREDENTIAL.test(name)), inside),
      );
    } catch {
      // It has a getter that throws, and so cannot be shown either.
      return value;
    }
  }

  /** A header's value, or the mask. */
  header(name: string, value: string): string {
    if (/^location$/i.test(name)) return this.url(value);
    if (!SECRET_NAME.test(name)) return value;
    const [first = ""] = value.split(";");
    const parts = /^set-cookie$/i.test(name) ? [first] : value.split(";");
    for (const part of parts) this.#hide(part.trim().replace(/^(\w+ |[^=]+=(?=[^=]))/, ""), name);
    return MASK;
  }

  /** A URL without its user and password, and with secret parameters masked. */
  url(url: string): string {
    return this.#pairs(url.replace(/(?<=^\w+:\/\/)[^/?#]*@/, `${MASK}@`));
  }

  /** JSON or form text, even cut short, with the values of secret fields masked. */
  body(text: string): string {
    // The depth of the nesting within a secret field's value, or -1 outside of one.
    let depth = -1;
    let field = "";
    const json = text.replace(
      /("(?:[^"\\]|\\.)*"?)(\s*:)?|[[\]{}]|[\w.+-]+/g,
      (token, quoted?: string, colon?: string) => {
        if (colon && depth < 0 && SECRET_NAME.test(field = quoted!.slice(1, -1))) depth = 0;
        if (colon || depth < 0) return token;
        const nesting = "[{".includes(token) ? 1 : "]}".includes(token) ? -1 : 0;
        if ((depth += nesting) === 0) depth = -1;
        return nesting === 0 ? `"${this.#hide(token.replace(/^"|"$/g, ""), field)}"` : token;
      },
    );
    return this.#pairs(json);
  }

  /** Text without any of the secrets that have been met so far. */
  echoes(text: string): string {
    if (this.isEmpty) return text;
    this.#echoes ??= new RegExp(
      [...this.#secrets].sort((a, b) => b.length - a.length).map(literalPattern).join("|"),
      "g",
    );
    return text.replace(this.#echoes, MASK);
  }

  #pairs(text: string): string {
    return text.replace(
      /(?<=^|[?&#])([\w%.[\]-]+)=([^&#\s"]*)/g,
      (all, name: string, value: string) =>
        SECRET_NAME.test(name) ? `${name}=${this.#hide(value, name)}` : all,
    );
  }

  #hide(secret: string, name?: string): string {
    if (secret.length < SHORTEST_ECHO) return MASK;
    this.#add(secret);
    if (name && CREDENTIAL.test(name)) this.credentials.push(secret);
    return MASK;
  }

  /** Adds a secret, also as JSON, a URL, a form and markup spell it. */
  #add(secret: string): void {
    if (!secret || this.#secrets.has(secret)) return;
    const form = String(new URLSearchParams({ "": secret })).slice(1);
    const json = JSON.stringify(secret).slice(1, -1);
    for (
      const one of [secret, json, encodeURIComponent(wellFormed(secret)), form, markup(secret)]
    ) this.#secrets.add(one);
    this.#echoes = undefined;
  }
}

/** A copy of an object with each part replaced, or the object itself where none changes. */
function mapParts(value: object, replace: (part: unknown, name: unknown) => unknown): object {
  const paired = value instanceof Map || value instanceof URLSearchParams ||
    value instanceof Headers || value instanceof FormData;
  const listed = Array.isArray(value) || value instanceof Set;
  const parts: Array<[unknown, unknown]> = paired
    ? [...value]
    : listed
    ? [...[...value].slice(0, MAX_ITEMS).entries()]
    : Object.entries(value);
  const after = parts.map(([name, part]): [unknown, unknown] => [name, replace(part, name)]);
  if (after.every(([, part], at) => Object.is(part, parts[at]![1]))) return value;
  if (paired) return new Map(after);
  if (listed) return [...after.map(([, part]) => part), ...[...value].slice(MAX_ITEMS)];
  return Object.fromEntries(after);
}
