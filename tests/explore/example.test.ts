import assert from "node:assert/strict";
import { HOST, includes } from "../support/harness.ts";
import { copyExample, projectTest } from "../support/project.ts";

const NO_BROWSER = ["--adapter", "unit", "--adapter", "http"];
const HEAD =
  `import { suite } from "@aver/aver"; import { lending } from "../domains/lending.ts";\n`;

projectTest(
  "one line finds a fault in the example's HTTP layer, to paste and to replay",
  {},
  async (p) => {
    copyExample(p).write({
      "src/app.ts": p.read("src/app.ts").replace(
        "library.passDays(b.days)",
        "library.passDays(Math.min(b.days, 30))",
      ),
      "tests/explore.spec.ts":
        `${HEAD}suite(lending).explore("adapters agree", { learnFrom: ".", maxFindings: 1 });`,
    });

    const args = [
      "run",
      "tests/explore.spec.ts",
      "--junit",
      "r.xml",
      "--html",
      "r.html",
      ...NO_BROWSER,
    ];
    const { out } = (await p.aver(args, { env: { AVER_SEED: "1" } })).fails(
      "adapters agree [unit+http+playwright]",
      "daysPass({ days: 31 })",
      /Explorations\n {2}adapters agree.*\n {4}Adapters "unit" and "http" disagree after 5 steps/,
      "lending  0% (0 of 11)",
    );
    for (const report of ["r.xml", "r.html"]) includes(p.read(report), "disagree after 5 steps");

    const story = /Adapters "unit" and "http" disagree[^]*?^\}\);/m.exec(out)[0];
    const replay = /^Replay: (.*)/m.exec(out)[1];
    (await p.exec(["sh", "-c", HOST === "deno" ? `${replay} -- --no-check` : replay])).fails(story);

    p.write({
      "tests/explore.spec.ts": `${HEAD}const { test } = suite(lending);\n${
        story.slice(story.indexOf("test("))
      }`,
    });
    const pasted = await p.aver([
      "run",
      "tests/explore.spec.ts",
      ...NO_BROWSER,
      "--runner",
      HOST,
    ]);
    assert.equal(pasted.fails("passes on unit; fails on http").tests("fail").length, 1);
  },
);

projectTest("the example's browser agrees with its code", {}, async (p) => {
  copyExample(p).write({
    "tests/explore.spec.ts":
      `${HEAD}suite(lending).explore("agree", { runs: 1, maxSteps: 4, seed: 1, adapters: ["unit", "playwright"] });`,
  });
  (await p.aver(["run", "tests/explore.spec.ts"])).passes("Sequences played: unit 1, playwright 1");
});
