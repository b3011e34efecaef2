import assert from "node:assert/strict";
import fc from "fast-check";
import * as z from "zod";
import {
  action,
  adapt,
  assertion,
  crashReporter,
  defineDomain,
  eventually,
  query,
  refusal,
  suite,
  unit,
} from "../../mod.ts";
import { errorOf, includes, test } from "../support/harness.ts";

const domain = defineDomain({
  name: "desk",
  actions: {
    declared: action({ refusals: ["full", "closed"] }),
    bare: action(),
    typed: action({ schema: z.number(), refusals: ["full"] }),
    giving: action({ returns: z.string().transform(Number) }),
  },
  queries: { ask: query({ refusals: ["closed"] }) },
  assertions: { check: assertion() },
});

async function withSteps(fn, more = {}) {
  const run = (crashed, work) => work(crashed);
  const steps = suite(
    domain,
    adapt(domain, {
      protocol: unit(() => crashReporter()),
      actions: { declared: run, bare: run, typed() {}, giving: run },
      queries: { ask: run },
      assertions: { check: run },
      ...more,
    }),
  );
  await steps.setup();
  try {
    return await fn(steps);
  } finally {
    await steps.teardown();
  }
}

const throwing = (error) => () => {
  throw error;
};
const withFields = (fields) => throwing(Object.assign(new Error("No."), fields));
const objection = async (fn, more) => (await errorOf(() => withSteps(fn, more))).message;

test("a refusal is known by refusal(), its reason, its code or refusalOf", () =>
  withSteps(async ({ act, query, getTrace }) => {
    await act.declared(throwing(refusal("full", "We are full"))).refused("full");
    await act.declared(withFields({ reason: "full" })).refused();
    await act.declared(withFields({ code: "closed" })).refused("closed");
    await act.declared(throwing({ status: 423 })).refused("closed");
    await query.ask(throwing(refusal("closed", "Shut for lunch"))).refused(/lunch/g);
    assert.deepEqual(getTrace().map(({ status, refusal }) => `${status} ${refusal.reason}`), [
      "pass full",
      "pass full",
      "pass closed",
      "pass closed",
      "pass closed",
    ]);
  }, { refusalOf: (error) => error.status === 423 && "closed" }));

test("refusalOf can be a table of statuses, none of which is a server's fault", async () => {
  const table = { refusalOf: { 423: "closed", 404: "undeclared" } };
  await withSteps(({ act }) => act.declared(throwing({ status: 423 })).refused("closed"), table);
  for (const status of [404, 400]) {
    const unlisted = ({ act }) => act.declared(throwing({ status })).refused();
    includes(await objection(unlisted, table), "none of the declared refusals");
  }
  await assert.rejects(
    async () => await withSteps(() => {}, { refusalOf: { 500: "full" } }),
    /below 500/,
  );
});

test("the message says which way a step missed its refusal", async () => {
  const cases = [
    [
      (act) => act.declared(() => {}).refused("full"),
      `act.declared() was to be refused for "full", but it was accepted.`,
    ],
    [
      (act) => act.declared(throwing(refusal("closed"))).refused("full"),
      `but it was refused for "closed".`,
    ],
    [
      (act) => act.declared(throwing(refusal("ful"))).refused(),
      `refused for "ful", which "declared" does not declare`,
    ],
    [
      (act) => act.declared(throwing(new Error("full"))).refused("full"),
      `it crashed: its error is none of the declared refusals ("full", "closed")`,
      "refusalOf",
    ],
    [
      (act) => act.typed("one").refused(),
      "it never reached the system: its schema refused the payload",
    ],
    [(act) => act.bare(throwing(new Error("No."))).refused(/Yes/), "refused with another message"],
    [(act) => act.giving(() => 1).refused(), "its result does not fit its schema"],
    [
      (act) => act.declared(throwing(refusal("full"))).refused("ful"),
      `Unknown reason "ful". Did you mean "full"?`,
    ],
    [(act) => act.bare(throwing(refusal("full"))).refused("full"), `"bare" declares no refusals`],
    [
      (act) => act.bare(throwing(new Error("No."))).refused({ message: "Yes" }),
      "takes a declared reason or a pattern",
    ],
    [(act) => act.missing().refused(), "it cannot be run"],
    [
      (act) => void act.bare(throwing(new Error("No."))).refused(),
      "act.bare().refused() was never awaited",
    ],
  ];
  for (const [call, ...parts] of cases) includes(await objection(({ act }) => call(act)), ...parts);
  includes(
    await objection((steps) => steps.assert.check(() => assert.fail()).refused()),
    "only an action or a query",
  );
  const broken = ({ act }) => act.declared(() => null.x).refused();
  includes(
    await objection(broken, { refusalOf: (error) => error.message }),
    "the JavaScript engine raised a TypeError",
  );
  includes(
    await objection(({ act }) => act.declared(withFields({})).refused(), {
      refusalOf: (error) => error.body.code,
    }),
    "refusalOf() threw",
  );
});

test("with none declared, any error is a refusal but an evident crash", async () => {
  const deep = () => 1 + deep();
  const nothing = globalThis.nothing;
  const crashes = [
    () => missing + 1,
    () => nothing.x,
    () => nothing.x = 1,
    () => nothing(),
    () => ({}).a.b(),
    () => ({}).go(),
    () => [].at(0)?.x ?? [1].map(String).go(),
    () => new nothing(),
    () => [...nothing],
    () => [...{}],
    () => {
      const { a } = nothing;
      return a;
    },
    () => {
      const [a] = nothing;
      return a;
    },
    () => {
      for (const a of 1) return a;
    },
    () => [].map(nothing),
    () => Object.keys(nothing),
    () => "a" in nothing,
    () => Object.freeze({ a: 1 }).a = 2,
    () => 1n + Number(1),
    () => JSON.parse("<html>"),
    () => JSON.parse(""),
    () => new Date(NaN).toISOString(),
    () => new Array(-1),
    deep,
    () => eventually(() => false, { timeout: 5 }),
    throwing(new DOMException("late", "TimeoutError")),
    withFields({ code: "ECONNRESET" }),
    () =>
      Promise.resolve().then(() => nothing.x).catch((cause) => {
        throw new Error("Could not lend", { cause });
      }),
    (crashed) => {
      crashed("the worker died");
      throw new Error("No.");
    },
  ];
  for (const crash of crashes) {
    const outcome = await withSteps(({ act }) => act.bare(crash).refused()).then(
      () => "passed",
      (error) => error.message,
    );
    assert.match(outcome, /but it crashed/, `${crash}: ${outcome}`);
  }
  const refusals = [
    new Error("No."),
    new TypeError("amount must be a number"),
    new TypeError("The callback is not a function"),
    new TypeError("Cannot read a closed account"),
    new RangeError("Invalid date range"),
    "no",
    undefined,
  ];
  await withSteps(async ({ act }) => {
    await act.bare((crashed) => crashed("during another step"));
    for (const error of refusals) await act.bare(throwing(error)).refused();
  });
});

test("no message makes a plain error a declared refusal", () =>
  withSteps(({ act }) =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(fc.string(), fc.constantFrom("full", "closed")),
        (message) =>
          assert.rejects(act.declared(throwing(new Error(message))).refused(), /it crashed/),
      ),
      { seed: 1, numRuns: 50 },
    )
  ));

test("an action gives its parsed result only where it has returns", () =>
  withSteps(async ({ act, getTrace }) => {
    assert.equal(await act.giving(() => "7"), 7);
    assert.equal(await act.bare(() => "7"), undefined);
    assert.deepEqual(getTrace().map((entry) => entry.result), [7, undefined]);
  }));
