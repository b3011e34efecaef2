/** The encodings that editors and shells save text in, and that its first bytes tell apart. */
export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** The encoding that a file's first bytes show, by a byte-order mark or by where their zeros are. */
export function encodingOf(start: Uint8Array): Encoding {
  const [a, b, c, d] = start;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && !d)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && !c)) return "utf-16be";
  return "utf-8";
}

/** A file's text without its byte-order mark, or nothing where it is not valid Unicode. */
export function decodeText(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Whether git has left the markers of a merge conflict in the text. */
export function hasConflictMarkers(text: string): boolean {
  return /^<{7}( |\r?$)/m.test(text) && /^>{7}( |\r?$)/m.test(text);
}
