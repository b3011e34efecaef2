import {
  aDuration,
  anObject,
  anything,
  checkOptions,
  isRecord,
  oneOf,
} from "../../src/text/options.ts";
import { count, show } from "../../src/text/show.ts";

/**
 * A value in a query string. An array repeats its name, and `undefined` leaves it out.
 * @internal
 */
export type QueryValue = string | number | boolean | bigint | null | undefined;

/** What one request may set. */
export interface RequestOptions {
  /** Headers, which take the place of default headers of the same name. */
  readonly headers?: Readonly<Record<string, string>> | Headers;
  /** Parameters to add to the URL. */
  readonly query?: Readonly<Record<string, QueryValue | readonly QueryValue[]>> | URLSearchParams;
  /** The body, for `delete` and `request`. */
  readonly body?: unknown;
  /** Milliseconds for this request, in place of the protocol's. */
  readonly timeout?: number;
  /** `manual` returns a redirect, and the default follows it. */
  readonly redirect?: "follow" | "manual";
}

/** A request that is ready to send. */
export interface Outgoing {
  readonly method: string;
  readonly url: URL;
  readonly headers: Headers;
  readonly body?: BodyInit;
}

const RULES = {
  headers: anObject,
  query: anObject,
  body: anything,
  timeout: aDuration,
  redirect: oneOf("follow", "manual"),
};

/** Makes a request. `defaults` are headers for the application's own origin, and for no other. */
export function buildRequest(
  baseUrl: string,
  defaults: Headers,
  method: string,
  path: string,
  options: RequestOptions,
): Outgoing {
  if (typeof path !== "string") {
    throw new TypeError(`${method}: the path must be a string, but is ${show(path)}.`);
  }
  checkOptions(`${method} ${path}`, options, RULES);
  const joined = `${baseUrl}${/^([/?]|$)/.test(path) ? "" : "/"}${path}`;
  const url = new URL(/^https?:\/\//i.test(path) ? path : joined);
  const query = String(toParams(options.query ?? {}));
  if (query) url.search += `${url.search && "&"}${query}`;

  const headers = new Headers(url.origin === new URL(baseUrl).origin ? defaults : {});
  // The runtimes disagree on credentials in a URL, so they travel as a header.
  if (url.username || url.password) {
    const user = new TextEncoder().encode(decodeURIComponent(`${url.username}:${url.password}`));
    headers.set("authorization", `Basic ${btoa(String.fromCharCode(...user))}`);
    url.username = url.password = "";
  }
  const { body } = options;
  // A form brings its own type, and a multipart one its boundary, which a default would lose.
  if (body instanceof FormData || body instanceof URLSearchParams) headers.delete("content-type");
  for (const [name, value] of new Headers(options.headers)) headers.set(name, value);
  return {
    method,
    url,
    headers,
    body: encode(body, headers, new Headers(options.headers).has("content-type")),
  };
}

/** A body as a failure shows it. */
export function describeBody(body: BodyInit | undefined): string {
  if (body === undefined) return "";
  if (typeof body === "string" || body instanceof URLSearchParams) return String(body);
  if (body instanceof FormData) return `(a form with ${[...body.keys()].join(", ")})`;
  if (body instanceof ReadableStream) return "(a stream)";
  return `(${count(body instanceof Blob ? body.size : (body as ArrayBuffer).byteLength, "byte")})`;
}

function toParams(query: NonNullable<RequestOptions["query"]>): URLSearchParams {
  if (query instanceof URLSearchParams) return query;
  return new URLSearchParams(
    Object.entries(query).flatMap(([name, values]) =>
      [values].flat().filter((value) => value !== undefined).map((
        value,
      ) => [name, String(value ?? "")])
    ),
  );
}

/** A string is sent as it is where its own request names a type, or the default one is not JSON. */
function encode(body: unknown, headers: Headers, typed: boolean): BodyInit | undefined {
  const untouched = body === undefined || ArrayBuffer.isView(body) ||
    [FormData, URLSearchParams, Blob, ArrayBuffer, ReadableStream].some((type) =>
      body instanceof type
    );
  const type = headers.get("content-type");
  if (untouched || (typeof body === "string" && type && (typed || !/json/i.test(type)))) {
    return body as BodyInit | undefined;
  }
  if (type?.includes("x-www-form-urlencoded") && isRecord(body)) {
    return toParams(body as Record<string, QueryValue>);
  }
  if (!type) headers.set("content-type", "application/json");
  return JSON.stringify(body);
}
