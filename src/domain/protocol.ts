import { aFunction, aName, anObject, checkValue } from "../text/options.ts";
import { show } from "../text/show.ts";
import { didYouMean } from "../text/suggest.ts";
import type { TelemetryCollector } from "./telemetry.ts";
import type { TraceAttachment, TraceEntry } from "./trace.ts";

/**
 * A value, or a promise of it.
 * @internal
 */
export type Awaitable<T> = T | Promise<T>;

/** Which scenario is running. */
export interface TestMetadata {
  /** The scenario's name with its groups, and without the ` [protocol]` ending. */
  readonly testName: string;
  /** The domain that the adapter serves here. */
  readonly domainName: string;
  /** The domain that the adapter was written for: `domainName`, or one of its parents. */
  readonly adapterName: string;
  /** The protocol's name. */
  readonly protocolName: string;
}

/** How a scenario ended. */
export interface TestCompletion extends TestMetadata {
  /** Whether it has passed so far. */
  readonly status: "pass" | "fail";
  /** Its first error. */
  readonly error?: unknown;
  /** Its steps. */
  readonly trace: TraceEntry[];
}

/** Takes pictures for visual approvals. */
export interface Screenshotter {
  /** Writes a PNG of the screen or a named region to `outputPath`, with the `mask` parts covered. */
  capture(
    outputPath: string,
    options?: { region?: string; mask?: readonly string[] },
  ): Promise<void>;
  /** CSS selectors, by region name. */
  regions?: Record<string, string>;
}

/** What a protocol offers beyond its context. */
export interface ProtocolExtensions {
  /** Takes pictures for visual approvals. */
  screenshotter?: Screenshotter;
  /** Anything else, for handlers to find through `getTestContext()`. */
  [name: string]: unknown;
}

/** The key of the hook by which a protocol gives each actor a session of their own. */
export const OPEN_SESSION: unique symbol = Symbol.for("aver.protocol.openSession");

/** One actor's session on a scenario's system. */
export interface ActorSession<Context = unknown> {
  /** What the actor's handlers get. */
  readonly context: Context;
  /** Runs once `signIn` has passed. With `reuseSignIn`, later sessions get what it gives as `saved`. */
  signedIn?(): unknown;
  /** Runs after a failure, and may return evidence of it. */
  onTestFail?(meta: TestCompletion): Awaitable<TraceAttachment[] | void>;
  /** Runs before the protocol's `teardown`. */
  close?(): Awaitable<unknown>;
}

/** A way of reaching the system. Each scenario gets a new `Context` from it. */
export interface Protocol<Context = unknown> {
  /** The name that ends each test's name, and that `--adapter` takes. */
  readonly name: string;
  /** Starts what a spec file's scenarios share, before the first of them. */
  beforeAll?(): Awaitable<unknown>;
  /** Stops what `beforeAll` started, after the last of them. */
  afterAll?(): Awaitable<unknown>;
  /** Makes one scenario's context. */
  setup(): Awaitable<Context>;
  /** Disposes of it, whatever happened to the scenario. */
  teardown(ctx: Context): Awaitable<unknown>;
  /** Runs before the scenario's body. */
  onTestStart?(ctx: Context, meta: TestMetadata): Awaitable<void>;
  /** Runs after a failure, and may return evidence of it. */
  onTestFail?(ctx: Context, meta: TestCompletion): Awaitable<TraceAttachment[] | void>;
  /** Runs after the body, whether it passed or failed, and before `teardown`. */
  onTestEnd?(ctx: Context, meta: TestCompletion): Awaitable<void>;
  /** Opens an actor's session on the system that `ctx` is on. Without it, actors share `ctx`. */
  [OPEN_SESSION]?(ctx: Context, actor: string, saved: unknown): Awaitable<ActorSession<Context>>;
  /** What it offers beyond its context. */
  extensions?: ProtocolExtensions;
  /** Where its spans come from. */
  telemetry?: TelemetryCollector;
}

/** The key under which a wrapper names the protocol whose `beforeAll` and `afterAll` it passes on. */
export const WRAPPED: unique symbol = Symbol.for("aver.protocol.wrapped");

/** The protocol inside all wrappers: the one that owns the shared resources. */
export function unwrap(protocol: Protocol): Protocol {
  const inner = (protocol as { [WRAPPED]?: Protocol })[WRAPPED];
  const passedOn = inner?.beforeAll === protocol.beforeAll && inner?.afterAll === protocol.afterAll;
  return inner && passedOn ? unwrap(inner) : protocol;
}

/** Whether a protocol drives a browser, by what that has and others lack. */
export function isBrowser({ name, extensions }: Protocol): boolean {
  return extensions?.screenshotter !== undefined || name === "browser";
}

const HOOKS = ["teardown", "beforeAll", "afterAll", "onTestStart", "onTestFail", "onTestEnd"];

/** Throws unless `value` is a protocol. */
export function checkProtocol(where: string, value: unknown): void {
  checkValue(where, "the protocol, such as unit(() => …),", value, anObject);
  const { name, setup, teardown } = value;
  checkValue(where, `the protocol's "name"`, name, aName);
  checkValue(where, `the protocol's "setup"`, setup, aFunction);
  checkValue(where, `the protocol's "teardown"`, teardown, aFunction);
  refuseNearMisses(where, value);
}

/** A protocol may have members of its own. One that is nearly a hook would silently never run. */
function refuseNearMisses(where: string, holder: object | null): void {
  if (holder === null || holder === Object.prototype) return;
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
    const like = typeof value === "function" ? HOOKS : value?.getSpans ? ["telemetry"] : [];
    const hint = /^[a-z]+$/i.test(key) && !like.includes(key) && didYouMean(key, like, 1);
    if (hint) {
      throw new TypeError(`${where}: Aver would ignore the protocol's ${show(key)}.${hint}`);
    }
  }
  refuseNearMisses(where, Object.getPrototypeOf(holder));
}
