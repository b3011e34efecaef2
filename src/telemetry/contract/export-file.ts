import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf } from "../../scenario/errors.ts";
import { encodingOf } from "../../text/decode.ts";
import { UserError } from "../../text/user-error.ts";
import { spansOfExport, type TracedSpan } from "./export-formats.ts";
import { readJson } from "./json-file.ts";

/** The most characters in one JSON document, which has to be held whole. */
const MAX_DOCUMENT = 2 ** 28;

/** The spans of an export, a document at a time. JSON Lines are streamed. */
export async function* readExport(path: string): AsyncGenerator<TracedSpan[]> {
  let number = 0;
  let read = false;
  /** The lines of a document that has several, from `start` on. */
  let document: { start: number; lines: string[]; size: number } | undefined;
  for await (const line of linesOf(path)) {
    number++;
    if (document) {
      // A whole object at the margin shows that these are JSON Lines, of which the first is broken.
      if (
        document.lines.length === 1 && /^\{.*\}\s*$/s.test(line) &&
        document.lines[0]!.trim() !== "["
      ) break;
      document.lines.push(line);
      if ((document.size += line.length + 1) > MAX_DOCUMENT) throw tooLarge(path, document.start);
    } else if (line.trim() === "") continue;
    else if (!read && !isJson(line)) document = { start: number, lines: [line], size: line.length };
    else {
      read = true;
      yield readJson(line.trim(), path, number, spansOfExport);
    }
  }
  if (document) yield readJson(document.lines.join("\n"), path, document.start, spansOfExport);
  else if (!read) throw new UserError(`${path} is empty.`);
}

function isJson(line: string): boolean {
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}

function tooLarge(path: string, line: number): UserError {
  return new UserError(
    `${path}:${line}: this document is over the limit of ${MAX_DOCUMENT} characters. Export JSON Lines, which may be of any size.`,
  );
}

function bytesOf(path: string): AsyncIterable<Uint8Array> {
  const start = new Uint8Array(2);
  const fd = openSync(path, "r");
  try {
    readSync(fd, start, 0, 2, 0);
  } finally {
    closeSync(fd);
  }
  const file = createReadStream(path);
  // An error reaches the reader of the last stream.
  return start[0] === 0x1f && start[1] === 0x8b ? pipeline(file, createGunzip(), () => {}) : file;
}

async function* linesOf(path: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  let number = 1;
  try {
    for await (const chunk of bytesOf(path)) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      const parts = decoder.decode(chunk, { stream: true }).split("\n");
      for (const [index, part] of parts.entries()) {
        if (part.includes("\ufffd") && !isUnicode(chunk, decoder)) {
          throw new Error("it is not UTF-8 or UTF-16 text");
        }
        rest += part;
        if (index === parts.length - 1) break;
        yield rest;
        [rest, number] = ["", number + 1];
      }
      if (rest.length > MAX_DOCUMENT) throw tooLarge(path, number);
    }
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(`${path}:${number}: cannot be read: ${messageOf(error)}.`);
  }
  yield rest;
}

/** Whether a replacement character in a chunk's text was in the file, and stands for no bad byte. */
function isUnicode(chunk: Uint8Array, { encoding }: TextDecoder): boolean {
  const from = chunk.findIndex((byte) => (byte & 0xc0) !== 0x80);
  try {
    new TextDecoder(encoding, { fatal: true }).decode(
      chunk.subarray(encoding === "utf-8" ? from : 0),
      { stream: true },
    );
    return true;
  } catch {
    return false;
  }
}
