import type { CollectedSpan } from "../../domain/telemetry.ts";
import { after } from "../../scenario/clock.ts";
import type { Feed } from "./feed.ts";

/** How much a store keeps. */
export interface Bounds {
  readonly maxSpans: number;
  /** Counted in bytes of the uncompressed requests that the spans came in. */
  readonly maxStoredBytes: number;
}

/** Keeps the newest spans, each once, within bounds. */
export class SpanStore {
  /** How many spans were let go to stay within the bounds. */
  dropped = 0;
  #entries: Array<{ readonly span: CollectedSpan; readonly bytes: number } | undefined> = [];
  /** The index of the oldest entry that is still kept. */
  #head = 0;
  /** How many entries came before the array's first. */
  #offset = 0;
  #bytes = 0;
  readonly #ids = new Set<string>();
  readonly #waiting = new Set<() => void>();

  constructor(readonly bounds: Bounds) {}

  /** Adds the spans of one request of `bytes` bytes. One that was sent before is passed over. */
  add(spans: readonly CollectedSpan[], bytes: number): void {
    for (const span of spans) {
      const { size } = this.#ids;
      if (this.#ids.add(span.traceId + span.spanId).size === size) continue;
      this.#entries.push({ span, bytes: bytes / spans.length });
      this.#bytes += bytes / spans.length;
    }
    this.#trim();
    for (const wake of this.#waiting) wake();
  }

  /** The spans from the given position on, oldest first. */
  since(position: number): CollectedSpan[] {
    return this.#entries.slice(Math.max(this.#head, position - this.#offset)).map((entry) =>
      entry!.span
    );
  }

  clear(): void {
    this.#offset += this.#entries.length;
    [this.#entries, this.#head, this.#bytes] = [[], 0, 0];
    this.#ids.clear();
  }

  feed(): Feed {
    const end = () => this.#offset + this.#entries.length;
    const droppedBefore = this.dropped;
    let position = end();
    return {
      take: () => {
        const spans = this.since(position);
        position = end();
        return spans;
      },
      wait: (ms) =>
        new Promise<void>((resolve) => {
          const wake = () => (cancel(), this.#waiting.delete(wake), resolve());
          const cancel = after(ms, wake);
          this.#waiting.add(wake);
        }),
      note: () => this.dropped > droppedBefore ? this.#fullNotice() : undefined,
    };
  }

  #trim(): void {
    const { maxSpans, maxStoredBytes } = this.bounds;
    const before = this.dropped;
    while (this.#ids.size > maxSpans || (this.#bytes > maxStoredBytes && this.#ids.size > 0)) {
      const { span, bytes } = this.#entries[this.#head]!;
      this.#entries[this.#head++] = undefined;
      this.#ids.delete(span.traceId + span.spanId);
      this.#bytes -= bytes;
      this.dropped++;
    }
    if (before === 0 && this.dropped > 0) console.warn(`Warning: ${this.#fullNotice()}`);
    if (this.#head * 2 <= this.#entries.length) return;
    this.#offset += this.#head;
    [this.#entries, this.#head] = [this.#entries.slice(this.#head), 0];
  }

  #fullNotice(): string {
    const { maxSpans, maxStoredBytes } = this.bounds;
    return `The OTLP receiver is full, and has dropped its oldest spans (${this.dropped} so far). ` +
      `It keeps ${maxSpans} spans ("maxSpans") and ${maxStoredBytes} bytes ("maxStoredBytes").`;
  }
}
