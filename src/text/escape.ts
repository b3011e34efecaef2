// deno-lint-ignore-file no-control-regex -- finding control characters is this file's job

const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]/g;
const CONTROLS_BUT_LAYOUT = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]/g;
const COLOUR = /\x1b\[[\d;]*m/g;

function spell(character: string): string {
  const short = { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[character];
  return short ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Spells out every control character, so that the text is one harmless line. */
export function oneLine(text: string): string {
  return text.replace(CONTROLS, spell);
}

/** Drops colour codes. */
export function colourless(text: string): string {
  return text.replace(COLOUR, "");
}

/** Drops colour codes and spells out other control characters. Lines and tabs stay. */
export function plainText(text: string): string {
  return colourless(text).replaceAll("\r\n", "\n").replace(CONTROLS_BUT_LAYOUT, spell);
}

/** Makes text safe inside an element or a quoted attribute of XML or HTML. */
export function markup(text: string): string {
  const entities: Record<string, string> = {
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    '"': "&quot;",
  };
  return wellFormed(text).replace(/[&<>"]/g, (character) => entities[character]!);
}

/** Indents each line that is not empty. */
export function indent(text: string, by = "  "): string {
  return text.replace(/^(?=.)/gm, by);
}

/** Makes a regular expression's source that matches `text` literally, in JavaScript and Rust. */
export function literalPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Joins arguments into a line that a POSIX shell, or PowerShell on Windows, splits back. */
export function commandLine(args: readonly string[], windows: boolean): string {
  const quote = windows ? "''" : `'\\''`;
  return args
    .map((arg) => /^[\w./:=+-][\w@./:=+-]*$/.test(arg) ? arg : `'${arg.replaceAll("'", quote)}'`)
    .join(" ");
}

/** The text with each half of a broken surrogate pair replaced. */
export function wellFormed(text: string): string {
  // Every runtime has this method, but a project's `lib` may be older than ES2024.
  return (text as unknown as { toWellFormed(): string }).toWellFormed();
}
