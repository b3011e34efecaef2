import { readFileSync } from "node:fs";
import { messageOf } from "../scenario/errors.ts";
import { UserError } from "../text/user-error.ts";

/** A file's bytes. A failure names the file, which the runtimes' own errors do not always do. */
export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new UserError(`Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}
