import assert from "node:assert/strict";
import { counterProject } from "../support/counter.ts";
import { projectTest } from "../support/project.ts";

projectTest(
  "an exploration is one test, which filters skip and never rename",
  counterProject(`
  rest.explore("agree", { runs: 5, actions: ["add"], generators: { add: [1, 2] }, tags: ["wide"] });
`),
  async (p) => {
    const run = (await p.bare()).passes(/agree, seed \d+\n {2}Sequences played: unit 5, http 5/);
    assert.deepEqual(run.tests("pass"), ["agree [unit+http]"]);
    assert.deepEqual((await p.bare([], { env: { AVER_ADAPTER: "unit" } })).tests("skip"), [
      "agree [unit+http]",
    ]);
    (await p.aver(["run", "--tag", "wide"], { env: { AVER_SEED: "7" } })).passes(
      "Seed: 7",
      "(explorations do not count)\n  counter  0% (0 of 4)",
    );
    (await p.bare([], { env: { AVER_SEED: "seven" } })).fails("AVER_SEED must be a whole number");
  },
);
