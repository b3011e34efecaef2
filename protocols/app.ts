import type { Awaitable } from "../src/domain/protocol.ts";
import type { TraceAttachment } from "../src/domain/trace.ts";
import type { FetchHandler } from "../src/host/runtime-types.ts";
import { serve } from "../src/host/serve.ts";
import { attemptAll, summarize } from "../src/scenario/errors.ts";
import {
  aFunction,
  aString,
  checkValue,
  either,
  isRecord,
  type Rule,
} from "../src/text/options.ts";

/** A Hono app, anything else with a `fetch` method, or a fetch handler itself. */
export type App = FetchHandler | { fetch: FetchHandler };

/**
 * Where the application under test is. Give one of the two.
 * @internal
 */
export interface Target {
  /** The address of a running application, or a function that gives it for each scenario. */
  readonly baseUrl?: string | (() => Awaitable<string>);
  /** Makes an application for each scenario, which Aver serves on loopback and then disposes of. */
  readonly app?: () => Awaitable<App>;
}

/** The application of one scenario. */
export interface OpenTarget {
  readonly baseUrl: string;
  /** What the application's handler threw. Each was answered with a 500. */
  readonly errors: readonly unknown[];
  stop(): Promise<void>;
}

export const TARGET_RULES: Record<keyof Target, Rule> = {
  baseUrl: either(aString, aFunction),
  app: ["a function that makes the app, such as () => createApp()", aFunction[1]],
};

const aWebUrl: Rule = [
  `an absolute URL such as "http://localhost:3000"`,
  (value) => typeof value === "string" && /^https?:\/\//i.test(value) && URL.canParse(value),
];

const anApp: Rule = [
  "a Hono app or a fetch handler",
  (value) => typeof (isRecord(value) ? value.fetch : value) === "function",
];

/**
 * Finds or starts the application. The address is checked only now, because `globalSetup` may be
 * what supplies it, and the config is read before that has run. `prepare` sees each request
 * to an application that is served here.
 */
export async function openTarget(
  where: string,
  { app, baseUrl }: Target,
  prepare = (request: Request): Request => request,
): Promise<OpenTarget> {
  if (app && baseUrl) throw new TypeError(`${where}: give "baseUrl" or "app", not both.`);
  const errors: unknown[] = [];
  if (!app) {
    const address = typeof baseUrl === "function" ? await baseUrl() : baseUrl;
    checkValue(where, `without "app", "baseUrl"`, address, aWebUrl);
    return { baseUrl: address!.replace(/\/+$/, ""), errors, stop: () => Promise.resolve() };
  }
  const made = await app();
  checkValue(where, `what "app" returns`, made, anApp);
  const server = await serve(async (incoming) => {
    try {
      const request = prepare(incoming);
      const response = await (typeof made === "function" ? made(request) : made.fetch(request));
      checkValue(where, "the app's answer", response, ["a Response", (r) => r instanceof Response]);
      return response;
    } catch (error) {
      errors.push(error);
      return new Response("Internal Server Error", { status: 500 });
    }
  });
  const stop = () => attemptAll([server.stop, () => dispose(made)]);
  return { baseUrl: `http://127.0.0.1:${server.port}`, errors, stop };
}

function dispose(app: App): unknown {
  // A project's `lib` may be older than these symbols.
  const hook = (name: string) => Reflect.get(app, Reflect.get(Symbol, name));
  return (hook("asyncDispose") ?? hook("dispose"))?.call(app);
}

/** What the application threw, for a failure to show. */
export function targetEvidence(target: OpenTarget | undefined): TraceAttachment[] {
  return target?.errors.length
    ? [{ name: "The app threw", text: target.errors.map(summarize).join("\n") }]
    : [];
}
