import assert from "node:assert/strict";
import * as z from "zod";
import { action, adapt, defineDomain, query, unit } from "../../mod.ts";
import { passesOn, run } from "../support/explore.ts";
import { excludes, includes, test } from "../support/harness.ts";
import { office, withoutIds as normalize } from "../support/staff.ts";

const pair = (...faults) => [office("a"), office("b", { first: 2, faults })];
const search = (adapters, options, request) =>
  run(adapters, { normalize, runs: 250, ...options }, request);

test("ids that count up from different starts raise no alarm", async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const { failure, warnings } = await search(pair(), { seed, runs: 100 });
    assert.deepEqual([failure, warnings], [undefined, []]);
  }
});

for (
  const [fault, ...told] of [
    ["permission", "on dismiss()", "clerk: dismiss(", "refused: forbidden"],
    ["reason", /a {2}refused: forbidden\n +b {2}refused: unknown/],
    ["desk", "after 3 steps, on hire()", "Object(result1).id"],
    ["crash", `note() crashes on "b" after 2 steps`, `text: ""`],
  ]
) {
  test(`a wrong ${fault} is one finding, whose scenario fails on that adapter alone`, async () => {
    const adapters = pair(fault);
    const { failure, others } = await search(adapters);
    includes(failure, ...told);
    assert.deepEqual(others, []);
    excludes(failure.slice(failure.indexOf("test(")), "emp-");
    assert.deepEqual([await passesOn(adapters[0], failure), await passesOn(adapters[1], failure)], [
      true,
      false,
    ]);
  });
}

test("a crash is a finding where every adapter crashes, and where there is one", async () => {
  const adapters = ["a", "b"].map((name) => office(name, { faults: ["crash"] }));
  includes((await search(adapters)).finding, `note() crashes on "a" and "b"`);
  includes((await search(adapters.slice(1))).finding, `note() crashes on "b"`);
  assert.equal((await search([office("a")], { runs: 20 })).failure, undefined);
});

test("it goes on after a finding, up to maxFindings", async () => {
  const adapters = pair("permission", "desk", "crash");
  const { failure, others } = await search(adapters, { runs: 500 });
  assert.equal(others.length, 2);
  includes(failure, "Finding 3 of 3", "on dismiss()", "on hire()", "note() crashes");
  assert.equal((await search(adapters, { maxFindings: 2 })).others.length, 1);
});

test("known findings are set aside and listed, and hide no other", async () => {
  const known = {
    "clerks may dismiss": ({ operation }) => operation === "dismiss",
    mended: () => false,
  };
  const { failure, effort } = await search(pair("permission"), { known });
  assert.equal(failure, undefined);
  includes(
    effort.join("\n"),
    `Known, "clerks may dismiss": Adapters`,
    `not met this time: "mended"`,
  );
  includes((await search(pair("permission", "crash"), { known })).finding, "note() crashes");
  await assert.rejects(
    search(pair("crash"), { known: { late: () => Promise.resolve(false) } }),
    /is async/,
  );
});

test("a search of a small domain ends once nothing new comes, at the same count each time", async () => {
  const played = async () =>
    (await search(pair(), { runs: undefined, actions: ["hire"] })).effort[0];
  const effort = await played();
  assert.equal(await played(), effort);
  assert.ok(Number(/\d+$/.exec(effort)) < 1500, effort);
});

test("the time budget ends a slow adapter's sequence, and fails nothing", async () => {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 40));
  const { failure, warnings } = await search([office("a", { pause }), office("b", { pause })], {
    timeBudget: 400,
    timeout: 1500,
    actions: ["hire"],
    runs: undefined,
  });
  assert.equal(failure, undefined);
  includes(warnings[0], "The time budget of 400 ms ended the search early.");
});

test("a border that only the code knows is found, where a figure falls to nothing", async () => {
  const domain = defineDomain({
    name: "post",
    actions: { buy: action({ schema: z.object({ cents: z.int().min(1).max(1_000_000) }) }) },
    queries: { bill: query() },
  });
  const shop = (name, freeFrom) =>
    adapt(domain, {
      protocol: { ...unit(() => ({ cents: 0 })), name },
      actions: { buy: (cart, { cents }) => cart.cents = cents },
      queries: { bill: ({ cents }) => ({ postage: cents >= freeFrom ? 0 : 399, total: cents }) },
    });
  includes(
    (await run([shop("a", 7321), shop("b", 7322)], { runs: 600 })).failure,
    "buy({ cents: 7321 })",
  );
});
