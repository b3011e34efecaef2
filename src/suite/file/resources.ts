import { type Protocol, unwrap } from "../../domain/protocol.ts";
import { errorAt } from "../../scenario/call-site.ts";
import { TIMED_OUT, within } from "../../scenario/clock.ts";
import { attemptAll } from "../../scenario/errors.ts";
import { show } from "../../text/show.ts";
import type { GlobalSetup } from "../config/config.ts";

/** The least time that a shared resource gets to start or to stop. */
const LEAST_MS = 30_000;

/** Whether a protocol keeps something open from one scenario to the next. */
export function sharesResources(protocol: Protocol): boolean {
  return protocol.beforeAll !== undefined || protocol.afterAll !== undefined;
}

/** What several scenarios share. Each thing starts on first need, and all stop together. */
export class Resources {
  #started = new Map<unknown, Promise<unknown>>();
  #stops: Array<() => unknown> = [];

  constructor(readonly globalSetup?: GlobalSetup) {}

  /** Starts what `protocol` needs, once. A failure to start fails every scenario that needs it. */
  prepare(protocol: Protocol, timeout: number): Promise<unknown> | undefined {
    const { globalSetup } = this;
    if (!globalSetup && !sharesResources(protocol)) return undefined;
    const limit = Math.max(timeout, LEAST_MS);
    const owner = unwrap(protocol);
    return (async () => {
      if (globalSetup) await this.#once(globalSetup, "globalSetup", limit, globalSetup);
      await this.#once(owner, `protocol ${show(owner.name)}`, limit, async () => {
        await owner.beforeAll?.();
        return () => owner.afterAll?.();
      });
    })();
  }

  /** Stops everything, newest first. What is needed again starts again. */
  stop(): Promise<void> {
    const stops = this.#stops.splice(0).reverse();
    this.#started.clear();
    return attemptAll(stops);
  }

  #once(key: unknown, what: string, limit: number, start: GlobalSetup): Promise<unknown> {
    const bounded = async (task: () => unknown, doing: string) => {
      if (await within((async () => await task())(), limit) !== TIMED_OUT) return;
      throw errorAt(undefined, `Timed out after ${limit} ms while ${doing} ${what}.`);
    };
    const started = this.#started.get(key) ?? bounded(async () => {
      const stop = await start();
      if (typeof stop === "function") this.#stops.push(() => bounded(stop, "stopping"));
    }, "starting");
    this.#started.set(key, started);
    return started;
  }
}
