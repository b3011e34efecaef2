import type { Server as NodeServer } from "node:http";
import type { TraceAttachment } from "../src/domain/trace.ts";
import type { FetchHandler, Server } from "../src/host/runtime-types.ts";
import { deno } from "../src/host/runtime.ts";
import { serve } from "../src/host/serve.ts";
import { attemptAll, summarize } from "../src/scenario/errors.ts";
import type { System } from "../src/scenario/member.ts";
import { checkValue, isRecord, type Rule } from "../src/text/options.ts";
import { held, holdOn } from "./hold.ts";

/** An Express or Koa app, or an `http.Server`. */
export interface NodeApp {
  listen(...args: never[]): unknown;
}

/** A fetch handler, anything with a `fetch` method, such as a Hono app, or an app for `node:http`. */
export type App = FetchHandler | { fetch: FetchHandler } | NodeApp;

/** An application that is served in this process. */
export interface ServedApp extends System {
  evidence(): TraceAttachment[];
  stop(): Promise<void>;
}

const anApp: Rule = [
  "a Hono, Express or Koa app, an http.Server or a fetch handler",
  (value) => typeof (isRecord(value) ? value.fetch : value) === "function" || isNodeApp(value),
];

/** Express's app is a function, and has to be told from a fetch handler. */
function isNodeApp(app: unknown): app is NodeApp {
  const has = (name: string) => typeof Object(app)[name] === "function";
  return has("listen") && !has("fetch") &&
    (typeof app === "function" ? has("handle") : has("callback") || has("address"));
}

/** Serves an application on loopback. `traceparent` gives a header to add to each request. It takes `port` where that is free. */
export async function serveApp(
  where: string,
  app: App,
  traceparent?: () => string | undefined,
  port = 0,
): Promise<ServedApp> {
  checkValue(where, `what "app" returns`, app, anApp);
  const errors: unknown[] = [];
  const start = async (port: number) =>
    isNodeApp(app) ? await listen(app, port, traceparent) : await serve(
      held(async (incoming) => {
        try {
          const request = withTraceparent(incoming, traceparent?.());
          const response = await (typeof app === "function" ? app(request) : app.fetch(request));
          checkValue(where, "the app's answer", response, [
            "a Response",
            (r) => r instanceof Response,
          ]);
          return response;
        } catch (error) {
          errors.push(error);
          return new Response("Internal Server Error", { status: 500 });
        }
      }),
      "127.0.0.1",
      port,
    );
  const server = await (port ? start(port).catch(() => start(0)) : start(0));
  return {
    baseUrl: `http://127.0.0.1:${server.port}`,
    instance: server,
    evidence: () =>
      errors.length > 0 ? [{ name: "The app threw", text: errors.map(summarize).join("\n") }] : [],
    // A Node server's own disposal is to close, which has been done.
    stop: () => attemptAll([server.stop, () => "closeAllConnections" in app || dispose(app)]),
  };
}

async function listen(
  app: NodeApp,
  port: number,
  traceparent?: () => string | undefined,
): Promise<Server> {
  const { listenOnNode } = await import("../src/host/listen.ts");
  const server = await listenOnNode(app as NodeServer, "127.0.0.1", port);
  holdOn(server.native);
  server.native.prependListener("request", ({ headers }) => {
    const value = traceparent?.();
    if (value) headers.traceparent = value;
  });
  return server;
}

function dispose(app: App): unknown {
  // A project's `lib` may be older than these symbols.
  const hook = (name: string) => Reflect.get(app, Reflect.get(Symbol, name));
  return (hook("asyncDispose") ?? hook("dispose"))?.call(app);
}

/** A request to an application that Aver serves, with the running step's trace added. */
function withTraceparent(request: Request, traceparent: string | undefined): Request {
  // An upgrade has to reach the handler as the server's own request.
  if (!traceparent || request.headers.has("upgrade")) return request;
  const headers = new Headers(request.headers);
  headers.set("traceparent", traceparent);
  if (!deno) return new Request(request, { headers });
  // Deno prints a warning once a request's signal is read, so that is left to the application.
  // The price is that the application's own copies of the request do not hear of an abort.
  const { url, method, body } = request;
  const copy = new Request(url, { method, headers, body, duplex: "half" } as RequestInit);
  return Object.defineProperty(copy, "signal", { get: () => request.signal });
}
