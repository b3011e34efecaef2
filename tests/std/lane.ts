// Aver with Deno's standard library: `deno task test:std`. It needs JSR, so `npm test` leaves it out.
import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { expect } from "@std/expect";
import { describe, it } from "@std/testing/bdd";
import { FakeTime } from "@std/testing/time";
import { eventually } from "../../mod.ts";
import { approve } from "../../src/approvals/mod.ts";
import { test } from "./suite.ts";

/** The config to run the failing tests with: the one after `--`, or else this folder's. */
const CONFIG = Deno.args[0] ?? `${import.meta.dirname}/deno.json`;

test("the matchers of @std/expect work in a declaration", async ({ when }) => {
  await when.emit({ declared: expect.any(String), sent: "x" });
  await when.emit({ declared: expect.stringMatching(/^o-\d/), sent: "o-1" });
  await when.emit({ declared: expect.arrayContaining([1]), sent: [2, 1] });
});

test("rejects counts as awaiting a step", async ({ when }) => {
  const refuse = () => Promise.reject(new Error("no"));
  await expect(when.run(refuse)).rejects.toThrow("no");
  await assertRejects(() => when.run(refuse), Error, "no");
});

test("FakeTime neither stalls eventually nor uses up the time-out", async ({ when }) => {
  using time = new FakeTime();
  let tries = 0;
  await when.run(() => time.tick(3_600_000));
  await eventually(() => ++tries === 3, { interval: 1 });
});

describe("inside describe", () => {
  it("approves", () => approve({ works: true }));
});

Deno.test("errors, diffs and time-outs survive in a failure", async () => {
  const args = [
    "test",
    "-A",
    "--no-check",
    "--config",
    CONFIG,
    `${import.meta.dirname}/failing.ts`,
  ];
  const { code, stdout } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } })
    .output();
  const output = new TextDecoder().decode(stdout);
  assertEquals(code, 1);
  assertMatch(
    output,
    /AssertionError: Values are not equal[^]*- +shelf: "A",\n\+ +shelf: "B",[^]*Scenario: assert/,
  );
  assertMatch(output, /- +"tea",\n\+ +"coffee",[^]*Scenario: expect/);
  for (
    const part of [
      `value is "7", expected what Any`,
      "after 40 ms in when.run()",
      "after 41 ms in when.run()",
      "0 passed | 5 failed",
    ]
  ) {
    assertStringIncludes(output, part);
  }
});
