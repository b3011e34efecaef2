// Run by lane.ts. Each test here is meant to fail.
import { assertEquals } from "@std/assert";
import { expect } from "@std/expect";
import { stub } from "@std/testing/mock";
import { FakeTime } from "@std/testing/time";
import { test } from "./suite.ts";

test("assert", ({ when }) => when.run(() => assertEquals({ shelf: "A" }, { shelf: "B" })));

test("expect", ({ when }) => when.run(() => expect(["tea"]).toEqual(["coffee"])));

test("matcher", ({ when }) => when.emit({ declared: expect.any(Number), sent: "7" }));

test("FakeTime", { timeout: 40 }, async ({ when }) => {
  using _time = new FakeTime();
  await when.run(() => new Promise((resolve) => setTimeout(resolve, 1)));
});

test("stub", { timeout: 41 }, async ({ when }) => {
  using _now = stub(performance, "now", () => 0);
  await when.run(() => new Promise(() => {}));
});
