import { Masker } from "../../src/text/mask.ts";
import {
  aDuration,
  anObject,
  anything,
  checkOptions,
  isRecord,
  oneOf,
} from "../../src/text/options.ts";
import { count, show } from "../../src/text/show.ts";
import { setHeaders, toJsonBody, toParams } from "./values.ts";

/**
 * A value in a query string. An array repeats its name, and `undefined` leaves it out.
 * @internal
 */
export type QueryValue = string | number | boolean | bigint | Date | URL | null | undefined;

/** What one request may set. */
export interface RequestOptions {
  /** Headers, which take the place of default headers of the same name. `undefined` sends none. */
  readonly headers?: Readonly<Record<string, string | undefined>> | Headers;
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
  /** Whether its `cookie` header was given for it alone, and so takes the place of the session's. */
  readonly ownCookies: boolean;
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
  const where = `${method} ${new Masker().url(path)}`;
  checkOptions(where, options, RULES);
  const joined = `${baseUrl}${/^([/?]|$)/.test(path) ? "" : "/"}${path}`;
  const url = new URL(/^https?:\/\//i.test(path) ? path : joined);
  const query = String(toParams(`${where}: the query's`, options.query ?? {}));
  if (query) url.search += `${url.search && "&"}${query}`;

  const headers = new Headers(url.origin === new URL(baseUrl).origin ? defaults : {});
  withoutCredentials(url, headers);
  const given = /^(GET|HEAD)$/.test(method) ? options.body ?? undefined : options.body;
  if (given !== undefined && /^(GET|HEAD)$/.test(method)) {
    throw new TypeError(`${where}: a ${method} cannot have a body. Use "query".`);
  }
  // A form brings its own type, and a multipart one its boundary, which a default would lose.
  if (given instanceof FormData || given instanceof URLSearchParams) headers.delete("content-type");
  const own = setHeaders(where, new Headers(), options.headers);
  setHeaders(where, headers, options.headers);
  const body = encode(where, given, headers, own.has("content-type"));
  checkLength(where, headers, body);
  const ownCookies = own.has("cookie") ||
    (defaults.has("cookie") && url.origin === new URL(baseUrl).origin && !headers.has("cookie"));
  return { method, url, headers, body, ownCookies };
}

/** The runtimes disagree on credentials in a URL, so they travel as a header. */
export function withoutCredentials(url: URL, headers: Headers): URL {
  if (!url.username && !url.password) return url;
  const bytes = `${url.username}:${url.password}`
    .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  headers.set("authorization", `Basic ${btoa(bytes)}`);
  url.username = url.password = "";
  return url;
}

function sizeOf(body: BodyInit | undefined): number | undefined {
  if (body instanceof FormData || body instanceof ReadableStream) return undefined;
  return new Blob([body instanceof URLSearchParams ? String(body) : body as BlobPart ?? ""]).size;
}

/** A runtime would put a wrong length right in silence, or hang on it. */
function checkLength(where: string, headers: Headers, body: BodyInit | undefined): void {
  const length = headers.get("content-length");
  const size = length === null ? undefined : sizeOf(body);
  if (size === undefined || String(size) === length) return;
  throw new TypeError(
    `${where}: the header "content-length" cannot be sent: it is ${length}, and the body has ${
      count(size, "byte")
    }.`,
  );
}

/** A body as a failure shows it. */
export function describeBody(body: BodyInit | undefined): string {
  if (body === undefined) return "";
  if (typeof body === "string" || body instanceof URLSearchParams) return String(body);
  if (body instanceof FormData) return `(a form with ${[...body.keys()].join(", ")})`;
  if (body instanceof ReadableStream) return "(a stream)";
  return `(${count(sizeOf(body)!, "byte")})`;
}

/** A string is sent as it is where its own request names a type, or the default one is not JSON. */
function encode(
  where: string,
  body: unknown,
  headers: Headers,
  typed: boolean,
): BodyInit | undefined {
  const untouched = body === undefined || ArrayBuffer.isView(body) ||
    [FormData, URLSearchParams, Blob, ArrayBuffer, ReadableStream].some((type) =>
      body instanceof type
    );
  const type = headers.get("content-type");
  if (untouched || (typeof body === "string" && type && (typed || !/json/i.test(type)))) {
    return body as BodyInit | undefined;
  }
  if (type?.includes("x-www-form-urlencoded") && isRecord(body)) {
    return toParams(`${where}: the form's`, body);
  }
  if (!type) headers.set("content-type", "application/json");
  return toJsonBody(where, body);
}
