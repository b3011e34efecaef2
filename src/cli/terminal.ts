import { existsSync, readFileSync, rmSync } from "node:fs";
import process from "node:process";
import { showsColour } from "../host/runtime.ts";
import { createPaint, type Paint } from "../text/paint.ts";

/** Colours, where the output is a terminal and `NO_COLOR` is not set. */
export function terminalPaint(): Paint {
  return createPaint(showsColour());
}

/** On a terminal, keeps showing the line that is in a file. It gives a function that stops that. */
export function showProgress(path: string): () => void {
  const { stderr } = process;
  if (!stderr.isTTY) return () => {};
  // The cursor goes back to the start, so that the host's own output writes over the line.
  const show = (line: string) =>
    stderr.write(`\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}\r`);
  const timer = setInterval(() => {
    if (!existsSync(path)) return;
    show(readFileSync(path, "utf8"));
    rmSync(path, { force: true });
  }, 500);
  return () => {
    clearInterval(timer);
    show("");
  };
}
