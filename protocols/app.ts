import type { Awaitable, Protocol } from "../src/domain/protocol.ts";
import type { TraceAttachment } from "../src/domain/trace.ts";
import { send } from "../src/host/fetch.ts";
import type { System } from "../src/scenario/member.ts";
import type { Session } from "../src/scenario/session.ts";
import { currentSession } from "../src/suite/run/current-session.ts";
import {
  aFunction,
  aString,
  checkValue,
  either,
  isRecord,
  type Rule,
} from "../src/text/options.ts";
import { type App, serveApp } from "./serve-app.ts";

/** An application that a command starts, from `server()`. */
export interface Server {
  /** Tells it from other objects. */
  readonly "~server": unknown;
}

/**
 * Where the application under test is. Give one of the three.
 * @internal
 */
export interface Target {
  /** The address of a running application, or a function that gives it for each scenario. */
  readonly baseUrl?: string | (() => Awaitable<string>);
  /** Makes an application for each scenario, which Aver serves on loopback and then disposes of. */
  readonly app?: () => Awaitable<App>;
  /** An application that a command starts. */
  readonly server?: Server;
}

/** The application of one scenario. */
export interface OpenTarget extends System {
  /** What it has to say of a failure. */
  evidence?(): Awaitable<TraceAttachment[]>;
  stop?(): Promise<void>;
}

/** What keeps applications from one scenario to the next. */
export interface SystemSource {
  /** Says that a spec file needs it, until `release`. */
  hold(): void;
  release(): Promise<void>;
  open(session: Session | undefined): Promise<OpenTarget>;
}

/** A source as users hold it. */
export function serverOf(source: SystemSource): Server {
  return { "~server": source };
}

function sourceOf(server: Server): SystemSource {
  return server["~server"] as SystemSource;
}

export const TARGET_RULES: Record<keyof Target, Rule> = {
  baseUrl: either(aString, aFunction),
  app: ["a function that makes the app, such as () => createApp()", aFunction[1]],
  server: [
    `what server() from "@aver/aver/protocols/server" returns`,
    (value) => isRecord(value) && "~server" in value,
  ],
};

const aWebUrl: Rule = [
  `an absolute URL such as "http://localhost:3000"`,
  (value) => typeof value === "string" && /^https?:\/\//i.test(value) && URL.canParse(value),
];

/** The hooks that keep a target's server for a spec file's scenarios, if it has one. */
export function holdTarget({ server }: Target): Pick<Protocol, "beforeAll" | "afterAll"> {
  const source = server && sourceOf(server);
  return source ? { beforeAll: () => source.hold(), afterAll: () => source.release() } : {};
}

/** What stands for the application at each address. */
const atAddress = new Map<string, object>();

/**
 * Finds or starts the application. The address is checked only now, because `globalSetup` may be
 * what supplies it, and the config is read before that has run. `traceparent` gives the header to
 * add to requests to an application that is served here, and `port` is the one that it should have.
 */
export async function openTarget(
  where: string,
  target: Target,
  traceparent?: () => string | undefined,
  port?: number,
): Promise<OpenTarget> {
  const session = currentSession();
  const offer = session?.cast?.offer;
  if (offer) {
    offer.taken = true;
    const { baseUrl, instance, own } = offer.system;
    return { baseUrl, instance, own };
  }
  const { app, baseUrl, server } = target;
  const [first, second] = (["baseUrl", "app", "server"] as const).filter((key) => target[key]);
  if (second) throw new TypeError(`${where}: give "${first}" or "${second}", not both.`);
  const opened = server
    ? await sourceOf(server).open(session)
    : app
    ? await serveApp(where, await app(), traceparent, port)
    : running(where, typeof baseUrl === "function" ? await baseUrl() : baseUrl);
  const own = Boolean(app ?? server);
  const found = { ...opened, own, warm: app ? undefined : () => warm(opened.baseUrl, own) };
  if (session) session.opened = found;
  return found;
}

function warm(baseUrl: string, direct: boolean): Promise<unknown> {
  const knock = async () => {
    const init = {
      method: "OPTIONS",
      headers: new Headers(),
      redirect: "manual",
      signal: AbortSignal.timeout(1000),
    } as const;
    await (await send(new URL(baseUrl), init, direct)).arrayBuffer();
  };
  return Promise.allSettled([knock(), knock()]);
}

function running(where: string, address: string | undefined): OpenTarget {
  checkValue(where, `without "app" or "server", "baseUrl"`, address, aWebUrl);
  const baseUrl = address!.replace(/\/+$/, "");
  if (!atAddress.has(baseUrl)) atAddress.set(baseUrl, {});
  return { baseUrl, instance: atAddress.get(baseUrl)! };
}
