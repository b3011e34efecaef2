import assert from "node:assert/strict";
import { readRun } from "../../src/record/reader.ts";
import { judge } from "../../src/report/verdict.ts";
import { test } from "../support/harness.ts";
import { ROOT } from "../support/project.ts";

/** The stored record, without its failures. */
function greenRun() {
  const run = readRun([`${ROOT}tests/report/record-v1`]);
  run.parts[0].exit.code = 0;
  return { ...run, tests: run.tests.filter(({ status }) => status === "pass") };
}

// A real failure shows in several of these ways at once, and so would hide a check that was lost.
const CAUSES = {
  "a failed scenario": (run) => run.tests[0].status = "fail",
  "a failed plain test": (run) => run.plain[0].status = "fail",
  "the host's exit status": (run) => run.parts[0].exit.code = 3,
  "a signal": (run) => run.parts[0].exit.signal = "SIGTERM",
  "a record with no end": (run) => run.parts[0].exit = undefined,
  "a file that did not end": (run) => run.unfinishedFiles.push("a.test.ts"),
  "a missing shard": (run) => run.missingShards.push("2/2"),
  "a problem": (run) => run.problems.push({ message: "Broken." }),
  "an unknown adapter": (run) => run.parts[0].header.selection.adapters.push("unit", "htpp"),
};

for (const [cause, damage] of Object.entries(CAUSES)) {
  test(`${cause} is enough to fail a run`, () => {
    const run = greenRun();
    assert.equal(judge(run).verdict.passed, true);
    damage(run);
    assert.equal(judge(run).verdict.passed, false);
  });
}
