import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { Decompress } from "fzstd";

type Chunks = AsyncIterable<Uint8Array>;

/** What a file holds under its compression: text, or messages that each come whole. */
export interface Content {
  readonly kind: "text" | "messages";
  readonly chunks: Chunks;
}

/** The most bytes in one message, which has to be held whole. */
const MAX_MESSAGE = 2 ** 28;

const GZIP = "1f8b";
const ZSTD = "28b52ffd";

/** Formats that are not read, by their first bytes in hex. */
const OTHERS = {
  "504b0304": "a zip archive",
  "425a68": "compressed with bzip2",
  "fd377a585a": "compressed with xz",
  "04224d18": "compressed with LZ4",
  "ff060000734e6150": "compressed with Snappy",
  "50415231": "a Parquet file",
};

const HEAD = 262;

/** Opens an export. What is not read throws an error that names its format. */
export function contentOf(path: string): Promise<Content> {
  return unwrap(createReadStream(path), 0);
}

async function unwrap(source: Chunks, depth: number): Promise<Content> {
  const { head, chunks } = await peek(source);
  const hex = head.toString("hex", 0, 8);
  if (depth < 2 && hex.startsWith(GZIP)) {
    // An error reaches the reader of the last stream.
    return unwrap(pipeline(Readable.from(chunks), createGunzip(), () => {}), depth + 1);
  }
  if (depth < 2 && hex.startsWith(ZSTD)) return unwrap(unzstd(chunks), depth + 1);
  const other = head.toString("latin1", 257, 262) === "ustar"
    ? "a tar archive"
    : Object.entries(OTHERS).find(([start]) => hex.startsWith(start))?.[1];
  if (other) throw new Error(`it is ${other}. Give the export itself: plain, gzipped or with zstd`);
  // The Collector puts its length before each message that is protobuf or compressed.
  if (
    new RegExp(`^00(?!(20|0a|0d|7b|5b)00).{6}(0a|7b|${ZSTD})|^0[1-8].{6}(0a|7b|${ZSTD})`).test(hex)
  ) {
    return { kind: "messages", chunks: framed(chunks) };
  }
  const protobuf = head[0] === 0x0a && head.subarray(1).includes(0x12);
  return protobuf ? { kind: "messages", chunks: whole(chunks) } : { kind: "text", chunks };
}

/** The first bytes of a stream, and all of it. */
async function peek(source: Chunks): Promise<{ head: Buffer; chunks: Chunks }> {
  const rest = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  for (let next; head.length < HEAD && !(next = await rest.next()).done;) {
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): Chunks {
    try {
      yield head;
      for (let next; !(next = await rest.next()).done;) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
  return { head: head.subarray(0, 4 * HEAD), chunks: chunks() };
}

/** Node 20 has no zstd, and Deno's stops in silence after the first frame. */
async function* unzstd(source: Chunks | Iterable<Uint8Array>): Chunks {
  const out: Uint8Array[] = [];
  const decoder = new Decompress((chunk) => chunk.length > 0 && out.push(chunk));
  const push = (chunk: Uint8Array, last: boolean) => {
    try {
      decoder.push(chunk, last);
    } catch (cause) {
      throw new Error("its zstd data is damaged or cut short", { cause });
    }
    return out.splice(0);
  };
  for await (const chunk of source) {
    // In small pieces, since a few bytes can stand for very many.
    for (let at = 0; at < chunk.length; at += 4096) {
      yield* push(chunk.subarray(at, at + 4096), false);
    }
  }
  yield* push(new Uint8Array(), true);
}

async function* whole(source: Chunks): Chunks {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source) {
    if ((size += chunk.length) > MAX_MESSAGE) {
      throw new Error(`a message is over the limit of ${MAX_MESSAGE} bytes`);
    }
    parts.push(chunk);
  }
  yield Buffer.concat(parts);
}

async function* framed(source: Chunks): Chunks {
  let parts: Uint8Array[] = [];
  let [size, needed] = [0, 4];
  for await (const chunk of source) {
    parts.push(chunk);
    if ((size += chunk.length) < needed) continue;
    let rest = Buffer.concat(parts);
    for (
      ;
      rest.length >= (needed = rest.length < 4 ? 4 : 4 + rest.readUInt32BE());
      rest = rest.subarray(needed)
    ) {
      const message = rest.subarray(4, needed);
      yield* message.toString("hex", 0, 4) === ZSTD ? whole(unzstd([message])) : [message];
    }
    if (needed > MAX_MESSAGE) {
      throw new Error(`a message is over the limit of ${MAX_MESSAGE} bytes`);
    }
    [parts, size] = [[rest], rest.length];
  }
  if (size > 0) throw new Error("its last message is cut short");
}
