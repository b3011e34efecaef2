import type { Adapter } from "../../domain/adapter.ts";
import { domainEvent } from "../../record/events.ts";
import { RecordWriter } from "../../record/writer.ts";
import { readInvocation } from "./invocation.ts";

/** Notes a config's minimum and its domains, so that it holds where no spec file uses them. */
export function recordMinimum(minCoverage: number, adapters: readonly Adapter[]): void {
  const folder = readInvocation()?.record;
  if (folder === undefined) return;
  const writer = new RecordWriter(folder);
  for (const { domain, protocol } of adapters) {
    writer.queue(domainEvent(domain, [protocol.name], []));
  }
  writer.write({ type: "minimum", minCoverage });
}
