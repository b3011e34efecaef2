import type { TelemetryCollector } from "../../domain/telemetry.ts";
import type { Server } from "../../host/runtime-types.ts";
import { serve } from "../../host/serve.ts";
import { withNote } from "../../scenario/errors.ts";
import { aName, between, checkOptions } from "../../text/options.ts";
import { FEED, type Feed } from "./feed.ts";
import { SpanStore } from "./store.ts";

/** The options of {@linkcode createOtlpReceiver}. */
export interface OtlpReceiverOptions {
  /** The default is a free one. */
  readonly port?: number;
  /** The default is `127.0.0.1`. */
  readonly hostname?: string;
  /** The largest request, before and after decompression. The default is 16 MiB. */
  readonly maxBodyBytes?: number;
  /** How many spans it keeps before it drops the oldest. The default is 500,000. */
  readonly maxSpans?: number;
  /** The same bound, in bytes of uncompressed requests. The default is 256 MiB. */
  readonly maxStoredBytes?: number;
}

/** An OTLP/HTTP server that keeps the spans it is sent. */
export interface OtlpReceiver extends TelemetryCollector {
  /** Starts listening, unless it is, and gives the port. */
  start(): Promise<number>;
  /** Stops listening. The spans stay, and it can be started again. */
  stop(): Promise<void>;
  /** The port on which it listens, or 0 while it does not. */
  readonly port: number;
  /** How many spans it has dropped to stay within its bounds. */
  readonly dropped: number;
}

/** Makes a collector for a system in another process, which exports to it over OTLP/HTTP. */
export function createOtlpReceiver(options: OtlpReceiverOptions = {}): OtlpReceiver {
  const size = between(1, Number.MAX_SAFE_INTEGER);
  const rules = {
    port: between(0, 65_535),
    hostname: aName,
    maxBodyBytes: between(1, 2 ** 29),
    maxSpans: size,
    maxStoredBytes: size,
  };
  checkOptions("createOtlpReceiver()", options, rules);
  const {
    hostname = "127.0.0.1",
    maxBodyBytes = 2 ** 24,
    maxSpans = 500_000,
    maxStoredBytes = 2 ** 28,
  } = options;
  const store = new SpanStore({ maxSpans, maxStoredBytes });
  let server: Server | undefined;
  // Starts and stops take turns, however they are called.
  let turn: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(task: () => Promise<T>): Promise<T> => turn = turn.then(task, task);

  const receiver: OtlpReceiver & { [FEED](): Feed } = {
    start: () =>
      inTurn(async () => {
        const { receiverApp } = await import("./receiver-app.ts");
        try {
          server ??= await serve(receiverApp(store, maxBodyBytes).fetch, hostname, options.port);
        } catch (error) {
          throw withNote(
            error,
            `The OTLP receiver could not listen on ${hostname}:${options.port ?? 0}.`,
          );
        }
        return server.port;
      }),
    stop: () =>
      inTurn(async () => {
        await server?.stop();
        server = undefined;
      }),
    get port() {
      return server?.port ?? 0;
    },
    get dropped() {
      return store.dropped;
    },
    getSpans: () => store.since(0),
    reset: () => store.clear(),
    [FEED]() {
      const feed = store.feed();
      return {
        ...feed,
        note: () => server ? feed.note?.() : "The OTLP receiver is not running. Call its start().",
      };
    },
  };
  return receiver;
}
