import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import type { TracedSpan } from "./export-formats.ts";
import type { ExportedSpan } from "./exported-span.ts";
import type { Contract } from "./extract.ts";
import type { ExportedTrace } from "./verify.ts";

const PARTS = 256;

/** How many characters of spans are held before they go to disk. */
const HELD = 2 ** 23;

/**
 * Gathers spans into traces. A trace's spans may lie anywhere in an export that is larger than
 * memory, so those that the contracts mention are dealt into files by trace, and read back by file.
 */
export class TraceSorter {
  /** The lower-case names of the spans that matter, and the attributes that do. */
  readonly #names: ReadonlySet<string | undefined>;
  readonly #keys: readonly string[];
  readonly #parts: string[][] = Array.from({ length: PARTS }, () => []);
  #held = 0;
  #folder: string | undefined;

  constructor(contracts: readonly Contract[], readonly limit: number = HELD) {
    const spans = contracts.flatMap(({ entries }) => entries).flatMap(({ spans }) => spans);
    this.#names = new Set(
      spans.flatMap(({ name, parentName }) => [name.toLowerCase(), parentName?.toLowerCase()]),
    );
    this.#keys = [...new Set(spans.flatMap(({ attributes }) => Object.keys(attributes)))];
  }

  add({ traceId, name, attributes, untyped, spanId, parentSpanId }: TracedSpan): void {
    const named = this.#names.has(name.toLowerCase());
    // One part of a span of Zipkin's may have the tags, and another the name.
    if (!named && !untyped) return;
    const kept = this.#keys.filter((key) => Object.hasOwn(attributes, key)).map((
      key,
    ) => [key, attributes[key]]);
    if (!named && kept.length === 0) return;
    const line = JSON.stringify([traceId, name, kept, untyped, spanId, parentSpanId], pack);
    let part = 0;
    for (let i = 0; i < traceId.length; i++) part = (part * 31 + traceId.charCodeAt(i)) % PARTS;
    this.#parts[part]!.push(line);
    if ((this.#held += line.length) > this.limit) this.#spill();
  }

  *traces(): Generator<ExportedTrace> {
    for (const [part, held] of this.#parts.entries()) {
      const file = `${this.#folder}/${part}`;
      const spilled = this.#folder && existsSync(file)
        ? readFileSync(file, "utf8").split("\n").slice(0, -1)
        : [];
      const traces = new Map<string, ExportedSpan[]>();
      for (const line of [...spilled, ...held]) {
        const [traceId, name, kept, untyped, spanId, parentSpanId] = JSON.parse(
          line,
          line.includes(`{"`) ? unpack : undefined,
        );
        const span = { name, spanId, parentSpanId, attributes: Object.fromEntries(kept), untyped };
        traces.get(traceId)?.push(span) ?? traces.set(traceId, [span]);
      }
      for (const [traceId, spans] of traces) yield { traceId, spans };
    }
  }

  /** Removes the files. */
  close(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  #spill(): void {
    this.#folder ??= mkdtempSync(`${tmpdir()}/aver-traces-`);
    for (const [part, lines] of this.#parts.entries()) {
      if (lines.length > 0) {
        appendFileSync(`${this.#folder}/${part}`, `${lines.splice(0).join("\n")}\n`);
      }
    }
    this.#held = 0;
  }
}

function pack(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? { "<BigInt>": String(value) } : value;
}

function unpack(_key: string, value: { "<BigInt>"?: unknown } | null): unknown {
  const digits = value?.["<BigInt>"];
  return typeof digits === "string" && /^-?\d+$/.test(digits) ? BigInt(digits) : value;
}
