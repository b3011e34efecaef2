import { showsColour } from "../host/runtime.ts";
import { createPaint, type Paint } from "../text/paint.ts";

/** Colours, where the output is a terminal and `NO_COLOR` is not set. */
export function terminalPaint(): Paint {
  return createPaint(showsColour());
}
