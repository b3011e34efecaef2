import { appendText } from "../host/files.ts";
import { permits } from "../host/runtime.ts";
import type { RecordEvent } from "./format.ts";

/** Appends events to one file of a record. */
export class RecordWriter {
  #queued = "";

  readonly path: string;

  /** Without `name`, the file is a new one of a test process. */
  constructor(folder: string, name = `${crypto.randomUUID()}.jsonl`) {
    this.path = `${folder}/${name}`;
  }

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
    // Inside a test that is denied all I/O, they wait for the next write.
    if (!this.#queued || !permits({ name: "write", path: this.path })) return;
    appendText(this.path, this.#queued);
    this.#queued = "";
  }
}
