import assert from "node:assert/strict";
import { counterProject, spec } from "../support/counter.ts";
import { excludes, HOST, includes } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const STACK = `import assert from "node:assert";
import specify from "@aver/aver/bdd";
const implementation = {
  suites: { Default: "a stack" },
  givens: { Default: () => [], holding: (...items) => items },
  whens: { push: (item) => (stack) => void stack.push(item), reverse: () => async (stack) => stack.toReversed() },
  thens: { holds: (items) => (stack) => assert.deepStrictEqual(stack, items) },
};
const specification = (Suite, Given, When, Then) => [
  Suite.Default("stacks", {
    wrong: Given.Default([], [When.push(1)], [
      Then.holds([2]),
    ]),
    right: Given.holding(["Stacks keep order"], [When.push(new Date(3)), When.reverse()], [Then.holds([new Date(3), [2], 1])], 1, [2]),
  }, []),
  Suite.Default("more", { empty: Given.Default([], [], [Then.holds([])]) }),
];
for (const run of [specify, specify.browser, specify.pure]) run(null, specification, implementation);`;

projectTest("one specification runs in three places, and a wrong expectation fails in each", {
  "a.test.ts": STACK,
}, async (p) => {
  const { out } = (await p.aver(["run", "--html", "r.html"])).fails(
    "✓ When  push(1)",
    "✗ Then  holds([[2]])  ← a.test.ts:12",
  );
  for (const place of ["unit", "browser", "pure"]) {
    includes(
      out,
      new RegExp(`${place} +2 passed, 1 failed`),
      `stacks > wrong [${place}] (a.test.ts:11)`,
    );
  }
  includes(p.read("r.html"), "Stacks keep order");
  (HOST === "deno" ? excludes : includes)(out, "cannot deny I/O");
});

const SPECIFY =
  `import { specify } from "@aver/aver/bdd"; import { readFileSync } from "node:fs"; import { createServer } from "node:net";
const one = (then) => ({ suites: { S: "" }, givens: { G: (n) => n }, whens: { G: (n) => (state) => n && state + n }, thens: { T: then } });
const tests = (keys) => (Suite, Given, When, Then) => [Suite.S("s", Object.fromEntries(keys.map((key) => [key, Given.G([], [When.G(2), When.G()], [Then.T(key)], 1)])))];`;

projectTest(
  "every hook is awaited, in order, and no error is swallowed",
  counterProject(`${SPECIFY}
  const later = (line, value) => sleep(2).then(() => (log(line), value));
  specify("input", tests(["bad", "good"]), one((key) => (state) => { assert.equal(key, "good"); return state * 10; }), {
    async beforeAll(input, { ports }) {
      await Promise.all(ports.map((port) => new Promise((resolve) => { const server = createServer().listen(port, "127.0.0.1", () => server.close(resolve)); })));
      return later("beforeAll " + input + " " + new Set(ports).size, "subject");
    },
    beforeEach: (subject, initializer, _resources, values) => later("beforeEach " + subject + " " + values, initializer()),
    andWhen: (state, step) => later("when " + state, step(state)),
    butThen(state, step) { try { return later("then " + state, step(state)); } catch { /* swallowed */ } },
    assertThis: (result) => later("assert " + result),
    afterEach: (state, key) => later("afterEach " + state + " " + key),
    afterAll: (state) => later("afterAll " + state),
  }, { ports: 2 });
  specify(null, tests(["false"]), one(() => () => false));
  specify(null, tests(["no function"]), one(() => true));
  specify(null, tests(["dropped"]), one(() => () => true), { butThen() {} });
`),
  async (p) => {
    const run = (await p.bare()).fails(
      "returned false",
      "thens.T must return a function of the state",
      "butThen() never called its step",
    );
    assert.deepEqual(run.tests("pass"), ["s > good [unit]"]);
    const whens = ["beforeEach subject 1", "when 1", "when 3"];
    assert.deepEqual(p.log(), [
      "beforeAll input 2",
      ...whens,
      "afterEach 3 bad",
      ...whens,
      "then 3",
      "assert 30",
      "afterEach 3 good",
      "afterAll 3",
    ]);

    p.write({
      "tests/a.test.ts": spec(
        `${SPECIFY} specify(null, (Suite, Given, When) => [When.g()], one());`,
      ),
    });
    (await p.bare()).fails(`Unknown When "g"`);
  },
);

if (HOST === "deno") {
  projectTest(
    "Deno denies a pure specification all I/O",
    counterProject(`${SPECIFY}
    const reads = one(() => () => void readFileSync("deno.json"));
    specify(null, tests(["reads"]), reads);
    specify.pure(null, tests(["reads"]), reads);
  `),
    async (p) => {
      (await p.aver(["run"])).fails("Requires read access", "passes on unit; fails on pure");
    },
  );
}
