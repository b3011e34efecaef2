import { request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { pipeline, Readable, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate } from "node:zlib";

const DECODERS: Record<string, () => Transform> = {
  gzip: createGunzip,
  deflate: createInflate,
  br: createBrotliDecompress,
};

const USUAL = { accept: "*/*", "accept-encoding": "gzip, deflate", "user-agent": "aver" };

/** One exchange of `fetch`, by `node:http`: with no proxy, and every header as it is given. */
export async function nodeFetch(url: URL, { signal, ...init }: RequestInit): Promise<Response> {
  const { method = "GET", body } = init;
  // A response makes a body's bytes and type, and unlike a request it forbids nothing.
  const content = new Response(body);
  const type = Object.fromEntries(content.headers);
  const bytes = body instanceof ReadableStream
    ? undefined
    : new Uint8Array(await content.arrayBuffer());
  const size = !bytes
    ? { "transfer-encoding": "chunked" }
    : (body || /^P/.test(method)) && { "content-length": bytes.length };
  const headers = { ...USUAL, ...type, ...size, ...Object.fromEntries(new Headers(init.headers)) };
  const send = url.protocol === "https:" ? secureRequest : plainRequest;
  return await new Promise((resolve, reject) => {
    const request = send(
      url,
      { method, headers, agent: false, signal: signal ?? undefined },
      (reply) => {
        const { statusCode: status = 0, statusMessage: statusText, rawHeaders: raw } = reply;
        const headers = raw.flatMap((name, at) =>
          at % 2 ? [] : [[name, raw[at + 1]] as [string, string]]
        );
        const empty = method === "HEAD" || [204, 205, 304].includes(status);
        const decoder = empty ? undefined : DECODERS[reply.headers["content-encoding"] ?? ""];
        const stream = decoder ? pipeline(reply, decoder(), () => {}) : reply;
        try {
          const body = empty ? void reply.resume() : Readable.toWeb(stream) as unknown as BodyInit;
          const response = new Response(body, { status, statusText, headers });
          resolve(Object.defineProperty(response, "url", { value: url.href }));
        } catch (error) {
          request.destroy(error as Error);
        }
      },
    ).on("error", reject);
    if (bytes) request.end(bytes);
    else pipeline(Readable.fromWeb(content.body as never), request, () => {});
  });
}
