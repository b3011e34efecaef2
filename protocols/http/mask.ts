const MASK = "***";

const SECRET_NAME =
  /passw|passphrase|pwd|secret|token|credential|authori[sz]|cookie|session|signature|jwt|bearer|csrf|(api|access|private)[-_. ]?key|(^|[-_.])(key|auth|pass|sig|sid|otp|pin)$/i;

/** The fewest characters of a secret that is also hidden where it turns up without its name. */
const SHORTEST_ECHO = 6;

/** Hides credentials in what a failure prints: by their names, and wherever they are echoed. */
export class Masker {
  readonly #secrets = new Set<string>();

  /** A header's value, or the mask. */
  header(name: string, value: string): string {
    if (/^location$/i.test(name)) return this.url(value);
    if (!SECRET_NAME.test(name)) return value;
    const [first = ""] = value.split(";");
    const parts = /^set-cookie$/i.test(name) ? [first] : value.split(";");
    for (const part of parts) this.#hide(part.trim().replace(/^(\w+ |[^=]+=(?=[^=]))/, ""));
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
    const json = text.replace(
      /("(?:[^"\\]|\\.)*"?)(\s*:)?|[[\]{}]|[\w.+-]+/g,
      (token, quoted?: string, colon?: string) => {
        if (colon && depth < 0 && SECRET_NAME.test(quoted!.slice(1, -1))) depth = 0;
        if (colon || depth < 0) return token;
        const nesting = "[{".includes(token) ? 1 : "]}".includes(token) ? -1 : 0;
        if ((depth += nesting) === 0) depth = -1;
        return nesting === 0 ? `"${this.#hide(token.replace(/^"|"$/g, ""))}"` : token;
      },
    );
    return this.#pairs(json);
  }

  /** Text without any of the secrets that have been met so far. */
  echoes(text: string): string {
    return [...this.#secrets].sort((a, b) => b.length - a.length)
      .reduce((rest, secret) => rest.replaceAll(secret, MASK), text);
  }

  #pairs(text: string): string {
    return text.replace(
      /(?<=^|[?&#])([\w%.[\]-]+)=([^&#\s"]*)/g,
      (all, name: string, value: string) =>
        SECRET_NAME.test(name) ? `${name}=${this.#hide(value)}` : all,
    );
  }

  #hide(secret: string): string {
    if (secret.length >= SHORTEST_ECHO) this.#secrets.add(secret);
    return MASK;
  }
}
