import assert from "node:assert/strict";
import { config, counterProject } from "../support/counter.ts";
import { projectTest } from "../support/project.ts";

projectTest(
  "fake timers stop neither a time-out nor eventually",
  counterProject(
    `
  const fakes = host.vi ?? { useFakeTimers: () => Object.assign(globalThis, { setTimeout() {}, clearTimeout() {} }) };
  host.beforeEach(() => void fakes.useFakeTimers());
  test("hangs", { timeout: 50 }, ({ when }) => when.run(() => new Promise(() => {})));
  test("polls", () => { let tries = 0; return aver.eventually(() => ++tries === 3, { interval: 5 }); });
  test("jumps", { timeout: 5000 }, async ({ when, trace }) => {
    await when.run(async () => { await 0; fakes.advanceTimersByTime?.(3_600_000); });
    assert.ok(trace()[0].durationMs < 5000);
  });
`,
    { "aver.config.ts": config(`adapter("unit")`) },
  ),
  async (p) => {
    const run = (await p.bare()).fails("Timed out after 50 ms in when.run()");
    assert.deepEqual(run.tests("pass"), ["jumps [unit]", "polls [unit]"]);
  },
);
