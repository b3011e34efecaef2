import { appendText } from "../host/files.ts";
import type { DenoFile } from "../host/runtime-types.ts";
import { deno, permits } from "../host/runtime.ts";
import type { RecordEvent } from "./format.ts";

const ENCODER = new TextEncoder();

/** Appends events to one file of a record. */
export class RecordWriter {
  #queued = "";

  readonly path: string;
  #handle: DenoFile | undefined;

  /** Without `name`, the file is a new one of a test process. */
  constructor(folder: string, name = `${crypto.randomUUID()}.jsonl`) {
    this.path = `${folder}/${name}`;
  }

  /**
   * On Deno, keeps the file open until `close()`, since opening it costs more than writing does. Both
   * have to be called outside a test, or its sanitizer would see a leak.
   */
  open(): void {
    if (!permits({ name: "write", path: this.path })) return;
    this.#handle = deno?.openSync(this.path, { append: true, create: true });
  }

  close(): void {
    this.flush();
    this.#handle?.close();
    this.#handle = undefined;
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
    if (!this.#queued) return;
    if (this.#handle) {
      let bytes = ENCODER.encode(this.#queued);
      while (bytes.length > 0) bytes = bytes.subarray(this.#handle.writeSync(bytes));
    } else if (permits({ name: "write", path: this.path })) appendText(this.path, this.#queued);
    // Inside a test that is denied all I/O, they wait for the next write.
    else return;
    this.#queued = "";
  }
}
