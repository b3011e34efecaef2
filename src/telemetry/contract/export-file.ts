import { messageOf } from "../../scenario/errors.ts";
import { encodingOf } from "../../text/decode.ts";
import { UserError } from "../../text/user-error.ts";
import { spansOf } from "../otlp/spans.ts";
import { type Document, Documents } from "./documents.ts";
import { contentOf } from "./export-bytes.ts";
import { spansOfExport, type TracedSpan } from "./export-formats.ts";
import { readJson } from "./json-file.ts";

/** The most characters in one JSON document, which has to be held whole. */
const MAX_DOCUMENT = 2 ** 28;

/** The spans of an export, a document at a time. */
export async function* readExport(path: string): AsyncGenerator<TracedSpan[]> {
  let read = false;
  try {
    const { kind, chunks } = await contentOf(path);
    for await (
      const spans of kind === "text" ? readText(chunks, path) : readMessages(chunks, path)
    ) {
      read = true;
      yield spans;
    }
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new UserError(`${path}:1: cannot be read: ${messageOf(error)}.`);
  }
  if (!read) throw new UserError(`${path} is empty.`);
}

async function* readMessages(
  messages: AsyncIterable<Uint8Array>,
  path: string,
): AsyncGenerator<TracedSpan[]> {
  const { decodeRequest } = await import("../otlp/protobuf.ts");
  let number = 0;
  for await (const message of messages) {
    const place = `${path}, message ${++number}`;
    try {
      yield message[0] === "{".charCodeAt(0)
        ? readJson(new TextDecoder().decode(message), place, 1, spansOfExport)
        : spansOf(decodeRequest(message));
    } catch (error) {
      throw error instanceof UserError ? error : new UserError(
        `${place}: this is protobuf, but not of OTLP's traces (${messageOf(error)}).`,
      );
    }
  }
}

async function* readText(
  chunks: AsyncIterable<Uint8Array>,
  path: string,
): AsyncGenerator<TracedSpan[]> {
  const documents = new Documents();
  const read = ({ text, line }: Document) => readJson(text, path, line, spansOfExport);
  let number = 0;
  for await (const line of linesOf(chunks, path)) {
    for (const document of documents.add(line, ++number)) yield read(document);
    const { open } = documents;
    if (open && open.size > MAX_DOCUMENT) throw tooLarge(path, open.line);
  }
  yield* documents.end().map(read);
}

function tooLarge(path: string, line: number): UserError {
  return new UserError(
    `${path}:${line}: this document is over the limit of ${MAX_DOCUMENT} characters. Export JSON Lines, which may be of any size.`,
  );
}

async function* linesOf(chunks: AsyncIterable<Uint8Array>, path: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  let number = 1;
  try {
    for await (const chunk of chunks) {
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
