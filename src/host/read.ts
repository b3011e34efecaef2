import type { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { messageOf } from "../scenario/errors.ts";
import { UserError } from "../text/user-error.ts";

/** A file's bytes. A failure names the file, which the runtimes' own errors do not always do. */
export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new UserError(`Cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}
