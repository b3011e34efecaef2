import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { Hono } from "hono";
import { cors } from "hono/cors";
import * as z from "zod";
import { messageOf } from "../../scenario/errors.ts";
import { show } from "../../text/show.ts";
import { parseExactJson, resourceList, shaped } from "../otlp/json.ts";
import { decodeRequest, encodeStatus } from "../otlp/protobuf.ts";
import { spansOf } from "../otlp/spans.ts";
import type { SpanStore } from "./store.ts";

const JSON_TYPE = "application/json";
const PROTOBUF = "application/x-protobuf";

/** The origins of pages that may send spans. Any other site that the browser has open may not. */
const LOOPBACK = /^https?:\/\/(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/;

/** The `google.rpc.Code` for each status that is sent. */
const CODES = { 400: 3, 404: 5, 405: 12, 413: 8, 415: 3 };

class Refusal extends Error {
  constructor(readonly status: keyof typeof CODES, message: string) {
    super(message);
  }
}

const jsonRequest = z.object({ resourceSpans: resourceList });

/** The OTLP/HTTP endpoints. A request is stored whole or not at all. */
export function receiverApp(store: SpanStore, maxBodyBytes: number): Hono {
  return new Hono()
    .use(
      cors({ origin: (origin) => LOOPBACK.test(origin) ? origin : undefined, credentials: true }),
    )
    .all("/v1/:signal{(traces|metrics|logs)}", async ({ req }) => {
      if (req.method !== "POST") throw new Refusal(405, "OTLP takes POST requests.");
      const body = await readBody(req.raw, maxBodyBytes);
      const type = typeOf(req.raw);
      if (type !== JSON_TYPE && type !== PROTOBUF) {
        throw new Refusal(
          415,
          `The content type must be ${PROTOBUF} or ${JSON_TYPE}, but is ${show(type)}.`,
        );
      }
      if (req.param("signal") === "traces") {
        const bytes = decompress(body, req.header("content-encoding"), maxBodyBytes);
        store.add(
          spansOf(type === PROTOBUF ? decodeRequest(bytes) : decodeJson(bytes)),
          bytes.length,
        );
      }
      return new Response(type === PROTOBUF ? null : "{}", { headers: { "content-type": type } });
    })
    .notFound(({ req }) => refuse(req.raw, new Refusal(404, "Spans go to /v1/traces.")))
    .onError((error, { req }) =>
      refuse(
        req.raw,
        error instanceof Refusal
          ? error
          : new Refusal(400, `The request is not valid OTLP: ${messageOf(error)}`),
      )
    );
}

function typeOf(request: Request): string {
  return (request.headers.get("content-type") ?? "").split(";")[0]!.trim().toLowerCase();
}

function refuse(request: Request, { status, message }: Refusal): Response {
  const reply = { code: CODES[status], message: message.slice(0, 1000) };
  const headers = { "content-type": typeOf(request) === PROTOBUF ? PROTOBUF : JSON_TYPE };
  return new Response(typeOf(request) === PROTOBUF ? encodeStatus(reply) : JSON.stringify(reply), {
    status,
    headers,
  });
}

function tooLarge(limit: number): Refusal {
  return new Refusal(413, `The body is over the limit of ${limit} bytes ("maxBodyBytes").`);
}

async function readBody(request: Request, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  // Some of an oversized body is read and dropped: a client that is still sending may miss a reply.
  const patience = limit * 4;
  if (Number(request.headers.get("content-length")) > patience) throw tooLarge(limit);
  for await (const chunk of request.body ?? []) {
    if ((size += chunk.length) > patience) break;
    if (size <= limit) chunks.push(chunk);
  }
  if (size > limit) throw tooLarge(limit);
  return Buffer.concat(chunks);
}

function decompress(body: Uint8Array, encoding: string | undefined, limit: number): Uint8Array {
  const name = encoding?.trim().toLowerCase() || "identity";
  if (name === "identity") return body;
  if (name !== "gzip") {
    throw new Refusal(415, `The content encoding must be gzip or none, but is ${show(name)}.`);
  }
  try {
    return gunzipSync(body, { maxOutputLength: limit });
  } catch (error) {
    throw (error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE" ? tooLarge(limit) : error;
  }
}

function decodeJson(bytes: Uint8Array) {
  const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  return shaped(jsonRequest, parseExactJson(text)).resourceSpans ?? [];
}
