/** Colours text for a terminal, or leaves it as it is. */
export type Paint = Record<"bold" | "red" | "green", (text: string) => string>;

/** Makes a {@linkcode Paint}. */
export function createPaint(colour: boolean): Paint {
  const style = (on: number, off: number) => (text: string) =>
    colour ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  return { bold: style(1, 22), red: style(31, 39), green: style(32, 39) };
}
