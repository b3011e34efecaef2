import { compare, once, project, report } from "./measure.ts";
import { bareRun, ROUNDS, spread } from "./workload.ts";

const HEAD = `import { test } from "bun:test";
const order = (n) => ({ id: n, lines: Array.from({ length: 24 }, (_, i) => ({ sku: "item-" + i, qty: i, cents: n + i })), note: "x".repeat(200) });`;
const IMPORT = `import { approve } from "@aver/aver/approvals";`;

/** What approvals cost when they match, and how long a very large one takes to fail. */
export function approvals(): void {
  const tests = (head: string, call: string) =>
    project(
      spread(
        1000,
        (file) => `${file}.test.ts`,
        head,
        (n) => `test("order ${n}", async () => { await ${call}(order(${n})); });`,
      ),
    );
  const matching = bareRun("bun", tests(IMPORT + HEAD, "approve"), 1000);
  once({ ...matching, env: { AVER_APPROVE: "1" } });
  const [ours, bare] = compare(ROUNDS.bun, matching, bareRun("bun", tests(HEAD, ""), 1000));
  const times = `${ours.ms.toFixed(0)} ms against ${bare.ms.toFixed(0)} ms`;
  report("bun: what 1,000 matching 2 KB approvals add", ours.ms - bare.ms, " ms", times);

  const lines = (word: string) =>
    Array.from({ length: 20_000 }, (_, n) => `${word} line ${n}`).join("\n");
  const cwd = project({
    "a.test.ts": `${IMPORT} import { test } from "bun:test"; test("large", () => approve(${
      JSON.stringify(lines("new"))
    }));`,
    "__approvals__/large/approval.approved.txt": lines("old"),
  });
  const [large] = compare(5, { cwd, argv: ["bun", "test"], proof: /\+ new line 0/, status: 1 });
  report("bun: failing on 20,000 changed lines, whole process", large.ms, " ms", "", 2000);
}
