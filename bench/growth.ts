import { type Command, compare, reportRatio } from "./measure.ts";
import { averProject, cli, type Runtime, RUNTIMES } from "./workload.ts";

/** What one file declares for each `n`, and whether its run is to fail. */
const SHAPES: Record<string, readonly [declaration: string, fails: boolean]> = {
  "failing scenarios": [`test("s " + n, ({ then }) => then.holds({ name: "tea", qty: 1 }))`, true],
  "scenarios of one name": [`test("s", ({ given }) => given.add({ name: "tea", qty: n }))`, false],
  "missing baselines": [`test("s " + n, () => approve(n))`, true],
  "failing plain tests": [`plain("p " + n, () => { throw new Error("no " + n); })`, true],
};

function run(runtime: Runtime, declaration: string, fails: boolean, count: number): Command {
  const cwd = averProject(0, ["unit"], {
    "tests/0.test.ts": `import { suite } from "@aver/aver"; import { cart } from "../domain.ts";
      import { approve } from "@aver/aver/approvals";
      const { test } = suite(cart);
      const plain = globalThis.Deno?.test ?? process.getBuiltinModule("bun:test").test;
      for (let n = 0; n < ${count}; n++) ${declaration};`,
  });
  const reports = ["--html", "r.html", "--junit", "r.xml", "--markdown", "r.md"];
  return {
    cwd,
    argv: [
      ...cli(runtime),
      "run",
      "--runner",
      runtime,
      ...reports,
      ...runtime === "deno" ? ["--", "--no-check"] : [],
    ],
    proof: new RegExp(`(unit|tests\\)) +${count} ${fails ? "failed" : "passed"}`),
    status: Number(fails),
  };
}

/** Whether a run, with all of its reports, takes no more than ten times as long at ten times the size. */
export function growth(): void {
  for (const runtime of RUNTIMES) {
    for (const [what, shape] of Object.entries(SHAPES)) {
      const [large, small] = compare(3, run(runtime, ...shape, 5000), run(runtime, ...shape, 500));
      reportRatio(`${runtime}: 5,000 ${what}, against 500`, large, small, 10);
    }
  }
}
