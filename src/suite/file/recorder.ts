import type { Domain } from "../../domain/domain.ts";
import { relativeTo } from "../../host/paths.ts";
import { deno } from "../../host/runtime.ts";
import { domainEvent, type ResultContext, resultEvent } from "../../record/events.ts";
import type { TestEvent } from "../../record/format.ts";
import { RecordWriter } from "../../record/writer.ts";
import type { Location } from "../../scenario/call-site.ts";
import type { Outcome } from "../../scenario/lifecycle.ts";
import { configuredSecrets } from "../config/config.ts";

/** Writes what happens in one spec file to the run record. */
export class Recorder {
  readonly #writer: RecordWriter;
  readonly #file: string;
  readonly #said = new Set<string>();
  #tests = 0;
  #started = false;

  constructor(readonly folder: string, readonly root: string, path: string, minCoverage: number) {
    this.#writer = new RecordWriter(folder);
    this.#file = relativeTo(root, path);
    this.#writer.queue({ type: "file", file: this.#file, minCoverage });
    // Deno ends every file that has loaded, and reports no crash of one that has not.
    if (!deno) return;
    this.#writer.open();
    this.start();
  }

  domain(domain: Domain, adapters: readonly string[], collectors: readonly string[]): void {
    if (this.#isNew("domain", domain.name, adapters, collectors)) {
      this.#writer.queue(domainEvent(domain, adapters, collectors));
    }
  }

  tags(tags: readonly string[]): void {
    if (this.#isNew("tags", tags)) this.#writer.queue({ type: "tags", tags });
  }

  /** Notes a test, and gives the id for its result. */
  test(test: Omit<TestEvent, "type" | "id">, location: Location | undefined): number {
    const id = this.#tests++;
    const source = location && relativeTo(this.root, location.file);
    this.#writer.queue({
      type: "test",
      id,
      ...test,
      source: source === this.#file ? undefined : source,
      line: location?.line,
    });
    return id;
  }

  /** Says that the file's tests are running, so that one that kills its process is missed. */
  start(): void {
    if (!this.#started) this.#writer.write({ type: "fileStart" });
    this.#started = true;
  }

  result(outcome: Outcome, context: Omit<ResultContext, "folder" | "secrets">): void {
    this.#writer.write(
      resultEvent(outcome, { ...context, folder: this.folder, secrets: configuredSecrets() }),
    );
  }

  end(problems: readonly string[], ended: boolean): void {
    for (const message of problems) {
      this.#writer.queue({ type: "problem", message, file: this.#file });
    }
    if (ended) this.#writer.queue({ type: "fileEnd" });
    this.#writer.close();
  }

  #isNew(...facts: unknown[]): boolean {
    const key = JSON.stringify(facts);
    return !this.#said.has(key) && Boolean(this.#said.add(key));
  }
}
