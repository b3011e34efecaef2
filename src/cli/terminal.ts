import process from "node:process";
import { createPaint, type Paint } from "../text/paint.ts";

/** Colours, where the output is a terminal and `NO_COLOR` is not set. */
export function terminalPaint(): Paint {
  return createPaint(!process.env.NO_COLOR && process.stdout.isTTY === true);
}
