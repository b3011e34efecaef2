/**
 * Reaches a system through its HTTP API.
 *
 * ```ts
 * import { http } from "@aver/aver/protocols/http";
 *
 * const protocol = http({ app: () => () => Response.json({ ok: true }) });
 * const api = await protocol.setup();
 * console.log(await api.get("/health").json());
 * await protocol.teardown(api);
 * ```
 *
 * @module
 */
import { OPEN_SESSION, type Protocol } from "../../src/domain/protocol.ts";
import type { TelemetryCollector } from "../../src/domain/telemetry.ts";
import type { TraceAttachment } from "../../src/domain/trace.ts";
import { attemptAll } from "../../src/scenario/errors.ts";
import { currentSession } from "../../src/suite/run/current-session.ts";
import {
  aBoolean,
  aDuration,
  aFunction,
  anObject,
  checkOptions,
  either,
} from "../../src/text/options.ts";
import { holdTarget, type OpenTarget, openTarget, type Target, TARGET_RULES } from "../app.ts";
import type { HttpCall } from "./call.ts";
import { Client, type DefaultHeaders, type Login } from "./client.ts";
import type { RequestOptions } from "./request.ts";

export { type HttpCall, HttpError } from "./call.ts";
export type { RequestOptions };

/** The options of {@linkcode http}. */
export interface HttpOptions extends Target {
  /** Milliseconds for each request, its response's body included. The default is 30,000. */
  readonly timeout?: number;
  /** Headers for every request to the application, or a function that gives them for each. */
  readonly defaultHeaders?: DefaultHeaders;
  /** Prints each request and response, with credentials masked. */
  readonly debug?: boolean;
  /** Where the application's spans arrive. */
  readonly telemetry?: TelemetryCollector;
}

/**
 * A client of one application. Every status resolves, 4xx and 5xx too. A body is sent
 * as JSON, unless it is a `FormData`, `URLSearchParams`, `Blob`, stream or bytes.
 */
export interface HttpContext {
  /** The application's address, with no slash at its end. */
  readonly baseUrl: string;
  /** Sends a GET. */
  get(path: string, options?: RequestOptions): Promise<Response>;
  /** Sends a POST. */
  post(path: string, body?: unknown, options?: RequestOptions): Promise<Response>;
  /** Sends a PUT. */
  put(path: string, body?: unknown, options?: RequestOptions): Promise<Response>;
  /** Sends a PATCH. */
  patch(path: string, body?: unknown, options?: RequestOptions): Promise<Response>;
  /** Sends a DELETE. */
  delete(path: string, options?: RequestOptions): Promise<Response>;
  /** Sends a request with any method. */
  request(method: string, path: string, options?: RequestOptions): Promise<Response>;
}

/** What the handlers of an HTTP adapter get: each call also has `orThrow()`, `json()` and `text()`. */
export interface HttpApi extends HttpContext {
  /** Headers for this session's later requests to the application, over the default ones. */
  readonly headers: Headers;
  /** Sends a GET. */
  get(path: string, options?: RequestOptions): HttpCall;
  /** Sends a POST. */
  post(path: string, body?: unknown, options?: RequestOptions): HttpCall;
  /** Sends a PUT. */
  put(path: string, body?: unknown, options?: RequestOptions): HttpCall;
  /** Sends a PATCH. */
  patch(path: string, body?: unknown, options?: RequestOptions): HttpCall;
  /** Sends a DELETE. */
  delete(path: string, options?: RequestOptions): HttpCall;
  /** Sends a request with any method. */
  request(method: string, path: string, options?: RequestOptions): HttpCall;
}

// A symbol and not a WeakMap, so that a wrapper's `{ ...ctx, more }` is still ours to tear down.
const PARTS = Symbol("http");

type Context = HttpApi & { [PARTS]: { client: Client; target?: OpenTarget } };

function contextOf(client: Client, target?: OpenTarget): Context {
  const withBody = (method: string) => (path: string, body?: unknown, more?: RequestOptions) =>
    client.request(method, path, { ...more, body: more?.body === undefined ? body : more.body });
  return {
    [PARTS]: { client, target },
    baseUrl: client.settings.baseUrl,
    headers: client.headers,
    get: (path, more) => client.request("GET", path, more),
    post: withBody("POST"),
    put: withBody("PUT"),
    patch: withBody("PATCH"),
    delete: (path, more) => client.request("DELETE", path, more),
    request: (method, path, more) => client.request(method.toUpperCase(), path, more),
  };
}

async function evidenceOf({ [PARTS]: { client, target } }: Context): Promise<TraceAttachment[]> {
  const text = await client.report();
  return [...text ? [{ name: "HTTP exchanges", text }] : [], ...await target?.evidence?.() ?? []];
}

/** The HTTP protocol. Each scenario gets its own cookies and, with `app`, its own server. */
export function http(options: HttpOptions): Protocol<HttpApi> {
  checkOptions("http()", options, {
    ...TARGET_RULES,
    timeout: aDuration,
    defaultHeaders: either(anObject, aFunction),
    debug: aBoolean,
    telemetry: anObject,
  });
  const { timeout = 30_000, defaultHeaders = {}, debug = false } = options;
  return {
    name: "http",
    telemetry: options.telemetry,
    ...holdTarget(options),
    async setup(): Promise<Context> {
      const session = currentSession();
      const target = await openTarget("http()", options);
      return contextOf(
        new Client({
          baseUrl: target.baseUrl,
          served: options.app !== undefined,
          direct: target.own === true,
          timeout,
          defaultHeaders,
          debug,
          session,
        }),
        target,
      );
    },
    [OPEN_SESSION](shared: Context, actor, saved: Login | undefined) {
      if (!shared?.[PARTS]) {
        throw new TypeError(
          `http(): for actors, a wrapper's setup() has to give { ...api, more }.`,
        );
      }
      const client = new Client({ ...shared[PARTS].client.settings, actor }, saved);
      // What a wrapper has added to the scenario's context is the actors' too.
      const context = { ...shared, ...contextOf(client) };
      return {
        context,
        signedIn: () => client.signedIn(),
        onTestFail: () => evidenceOf(context),
        close: () => client.close(),
      };
    },
    onTestFail: evidenceOf,
    teardown: ({ [PARTS]: { client, target } }: Context) =>
      attemptAll([() => client.close(), () => target?.stop?.()]),
  };
}
