import assert from "node:assert/strict";
import { counterProject } from "../support/counter.ts";
import { HOST } from "../support/harness.ts";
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

const VAULT = {
  "vault.ts": `import process from "node:process";
    import * as z from "zod";
    import { action, adapt, defineDomain, query, suite, unit } from "@aver/aver";
    const domain = defineDomain({
      name: "vault",
      actions: { [process.env.OPEN ?? "open"]: action({ schema: z.object({ word: z.string() }) }) },
      queries: { opened: query() },
    });
    const adapter = (name, most) => adapt(domain, {
      protocol: { ...unit(() => ({ opened: 0 })), name },
      actions: { [process.env.OPEN ?? "open"](vault, { word }) {
        if (word !== "open sesame") throw new Error("wrong word");
        vault.opened = Math.min(vault.opened + 1, most);
      } },
      queries: { opened: (vault) => vault.opened },
    });
    export const adapters = [adapter("unit", 99), adapter("other", Number(process.env.MOST ?? 99))];
    export const vault = () => suite(domain);`,
  "aver.config.ts": `import { defineConfig } from "@aver/aver";
    import { adapters } from "./vault.ts";
    export default defineConfig({ adapters });`,
};
const vaultSpec = (body) =>
  `import "./aver.config.ts"; import { vault } from "./vault.ts"; const { test, explore } = vault(); ${body}`;
const OPENS = `test("opens", ({ when }) => when.open({ word: "open sesame" }));`;
const PLAIN = {
  deno: `Deno.test("plain", () => {});`,
  bun: `import { test as plain } from "bun:test"; plain("plain", () => {});`,
  vitest: "",
}[HOST];

projectTest("it learns from its own file and from learnFrom, whose tests run once", {
  ...VAULT,
  "a.test.ts": vaultSpec(OPENS + PLAIN),
  "b.test.ts": vaultSpec(`explore("taught", { runs: 20, learnFrom: "./a.test.ts" });`),
  "c.test.ts": vaultSpec(`explore("own", { runs: 20 }); ${OPENS.replace("opens", "later")}`),
}, async (p) => {
  const run = (await p.bare()).passes(
    /taught, seed[^]*?Learnt from 1 scenario/,
    /own, seed[^]*?Learnt from 1 scenario/,
  );
  assert.deepEqual(run.tests("pass").sort(), [
    "later [other]",
    "later [unit]",
    "opens [other]",
    "opens [unit]",
    "own [unit+other]",
    ...PLAIN ? ["plain"] : [],
    "taught [unit+other]",
  ]);
  p.write({
    "b.test.ts": vaultSpec(
      `explore("alone", { runs: 20 }); explore("lost", { learnFrom: "./z.test.ts" });`,
    ),
  });
  (await p.bare(["./b.test.ts"])).fails(
    "no action was ever accepted",
    `name their spec files in "learnFrom"`,
    "there is no file or folder z.test.ts",
  );
});

projectTest("a finding is replayed until it is mended, or no longer fits", {
  ...VAULT,
  "a.test.ts": vaultSpec(
    `explore("agree", { runs: 50, queries: process.env.QUERIES ? [] : undefined, generators: { [process.env.OPEN ?? "open"]: ["open sesame"].map((word) => ({ word })) }, maxSteps: Number(process.env.STEPS ?? 9) });`,
  ),
}, async (p) => {
  const find = async () =>
    (await p.bare([], { env: { MOST: "2" } })).fails("disagree after 4 steps");
  await find();
  assert.equal(p.read(".aver/.gitignore"), "*\n");
  // A search of one step could not find it.
  (await p.bare([], { env: { MOST: "2", STEPS: "1" } })).fails("disagree after 4 steps");
  // Nor does a run that leaves its query out forget it.
  (await p.bare([], { env: { MOST: "2", QUERIES: "none" } })).fails("nothing to compare");
  (await p.bare()).passes("A saved finding no longer shows");
  assert.deepEqual(p.list(".aver/findings"), []);
  await find();
  const [file] = p.list(".aver/findings");
  const saved = p.read(`.aver/findings/${file}`);
  (await p.bare([], { env: { OPEN: "unlock" } })).passes(
    `no longer fits, and was dropped: "open" is not among`,
  );
  p.write({ [`.aver/findings/${file}`]: saved.replace(`"version": 1`, `"version": 2`) });
  (await p.bare()).fails("a later Aver wrote it");
});

projectTest("--explore-for goes on, seed after seed", {
  ...VAULT,
  "a.test.ts": vaultSpec(`${OPENS} explore("agree", { runs: 3, seed: 5 });`),
}, async (p) => {
  (await p.aver(["run", "--explore-for", "1s"])).passes(/Seeds: 5 to \d+/);
  (await p.aver(["run", "--explore-for", "soon"])).exits(2, "--explore-for");
});
