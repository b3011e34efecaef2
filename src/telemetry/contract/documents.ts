/** A JSON document, and the line of its file on which it starts. */
export interface Document {
  readonly text: string;
  readonly line: number;
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]/g;

/** Finds the JSON documents in a file's lines: one on each, one on many, or several on one. */
export class Documents {
  /** The document that has begun. */
  open: { readonly line: number; readonly parts: string[]; size: number } | undefined;
  #depth = 0;
  /** Whether the last document had a line to itself, as in JSON Lines. */
  #lineByLine = false;

  /** Takes a line, and gives the documents that end in it. */
  add(text: string, line: number): Document[] {
    const whole = /^\{.*\}\s*$/s.test(text);
    if (whole && this.#lineByLine && !this.open && !/\}\s*\{/.test(text)) return [{ text, line }];
    // A whole object at the margin shows that these are JSON Lines, of which the last was broken.
    if (whole && this.open?.parts.length === 1 && !/[[,]\s*$/.test(this.open.parts[0]!)) {
      return this.end();
    }
    const ended: Document[] = [];
    let from = 0;
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (token === "{" || token === "[") this.#depth++;
      else if (token[0] !== '"' && --this.#depth <= 0) {
        this.#append(text.slice(from, from = index + 1), line);
        this.#lineByLine = this.open!.line === line;
        ended.push(...this.end());
      }
    }
    if (this.open || text.slice(from).trim()) this.#append(text.slice(from), line);
    return ended;
  }

  /** Gives what has begun, whole or not. */
  end(): Document[] {
    const { open } = this;
    [this.open, this.#depth] = [undefined, 0];
    return open ? [{ text: open.parts.join("\n").trim(), line: open.line }] : [];
  }

  #append(text: string, line: number): void {
    this.open ??= { line, parts: [], size: 0 };
    this.open.parts.push(text);
    this.open.size += text.length + 1;
  }
}
