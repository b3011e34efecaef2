import type { CollectedSpan, TelemetryCollector } from "../../domain/telemetry.ts";
import { now, sleep } from "../../scenario/clock.ts";

/** The spans that reach a collector from one moment on. */
export interface Feed {
  /** Those that have come since the last call. */
  take(): CollectedSpan[];
  /** Resolves when more may have come, and after `ms` at the latest. */
  wait(ms: number): Promise<unknown>;
  /** Something that a mismatch should mention. */
  note?(): string | undefined;
}

/** The method by which a collector offers a feed that costs nothing for the spans it has already. */
export const FEED: unique symbol = Symbol.for("aver.collector.feed");

/** How often a collector that cannot announce its spans is asked for them. */
export const POLL_MS = 5;

/** Starts to follow a collector. */
export function openFeed(collector: TelemetryCollector): Feed {
  const own = (collector as { [FEED]?: () => Feed })[FEED]?.();
  if (own) return own;
  // Counted and not just noted, because a hand-written collector may give many spans one id.
  let known = new Map<string, number>();
  const take = () => {
    const counts = new Map<string, number>();
    const fresh = collector.getSpans().filter(({ traceId, spanId, name }) => {
      const key = `${traceId}/${spanId}/${name}`;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      return counts.get(key)! > (known.get(key) ?? 0);
    });
    known = counts;
    return fresh;
  };
  take();
  return { take, wait: (ms) => sleep(Math.min(ms, POLL_MS)) };
}

/** Adds a feed's spans to `seen` until `done` says so, or for `ms`. It says whether it was done. */
export async function gather(
  feed: Feed,
  seen: CollectedSpan[],
  ms: number,
  done: () => boolean,
): Promise<boolean> {
  const deadline = now() + ms;
  for (let first = true;; first = false) {
    const fresh = feed.take();
    for (const span of fresh) seen.push(span);
    if ((first || fresh.length > 0) && done()) return true;
    if (now() >= deadline) return false;
    await feed.wait(deadline - now());
  }
}
