import { appendText } from "../host/files.ts";
import type { RecordEvent } from "./format.ts";

/** Appends events to one file of a record. */
export class RecordWriter {
  #queued = "";

  constructor(readonly path: string) {}

  /** Writes an event with those that follow it in the same microtask. */
  queue(event: RecordEvent): void {
    if (!this.#queued) Promise.resolve().then(() => this.flush());
    this.#queued += `${JSON.stringify(event)}\n`;
  }

  /** Writes an event at once, after any that were queued, so that it survives a kill. */
  write(event: RecordEvent): void {
    this.#queued += `${JSON.stringify(event)}\n`;
    this.flush();
  }

  /** Writes the events that were queued. */
  flush(): void {
    if (this.#queued) appendText(this.path, this.#queued);
    this.#queued = "";
  }
}
