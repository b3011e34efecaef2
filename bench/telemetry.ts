import { execFileSync } from "node:child_process";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { once, project, report, ROOT } from "./measure.ts";
import { cli, RUNTIMES } from "./workload.ts";

/** How fast the receiver is, and how much memory a very large export takes. */
export function telemetry(): void {
  for (const runtime of RUNTIMES) {
    const args = [...runtime === "deno" ? ["run", "-A"] : [], join(ROOT, "bench/receiver.ts")];
    const env = { ...process.env, AVER_TELEMETRY_MODE: "fail" };
    const { rates, emptyMs, fullMs } = JSON.parse(
      execFileSync(runtime, args, { env, encoding: "utf8" }),
    );
    for (const [encoding, rate] of Object.entries<number>(rates)) {
      report(`${runtime}: spans a second received as ${encoding}`, rate, "", "none lost", {
        atLeast: 50_000,
      });
    }
    report(
      `${runtime}: a step beside 300,000 spans, against none`,
      fullMs / emptyMs,
      "×",
      `${fullMs.toFixed(2)} ms against ${emptyMs.toFixed(2)} ms`,
      1.5,
    );
  }

  const attributes = { "order.id": { kind: "correlated", symbol: "$id" } };
  const spans = ["order", "ship"].map((name) => ({ name, attributes }));
  const cwd = project({
    "contracts/shop.contract.json": JSON.stringify({
      version: 1,
      domain: "shop",
      entries: [{ testName: "ships", spans }],
    }),
  });
  const traces = writeExport(join(cwd, "export.jsonl"), 1e9);
  for (const runtime of RUNTIMES) {
    const argv = [...cli(runtime), "telemetry", "verify", "--traces", "export.jsonl"];
    const { ms, peakMb } = once({ cwd, argv, proof: new RegExp(`✓ ships: ${traces} traces`) });
    report(
      `${runtime}: peak memory on 1 GB of JSON Lines`,
      peakMb,
      " MB",
      `${traces} traces in ${(ms / 1000).toFixed(0)} s`,
      500,
    );
  }
  rmSync(join(cwd, "export.jsonl"));
}

/** The worst case for memory: every span matters, and a trace's two lie half the file apart. */
function writeExport(path: string, bytes: number): number {
  const line = (name: string, first: number) => {
    const spans = Array.from({ length: 500 }, (_, n) => ({
      traceId: (first + n + 1).toString(16).padStart(32, "0"),
      spanId: "0123456789abcdef",
      name,
      startTimeUnixNano: "1700000000000000000",
      endTimeUnixNano: "1700000000001000000",
      attributes: [{ key: "order.id", value: { stringValue: `order-${1e7 + first + n}` } }, {
        key: "http.route",
        value: { stringValue: "/orders/:id" },
      }],
    }));
    return `${JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans }] }] })}\n`;
  };
  const lines = Math.ceil(bytes / line("ship", 0).length / 2);
  for (const name of ["order", "ship"]) {
    for (let n = 0; n < lines; n++) appendFileSync(path, line(name, n * 500));
  }
  return lines * 500;
}
