import assert from "node:assert/strict";
import { cpSync, readdirSync, renameSync, rmSync } from "node:fs";
import { ADDS, config, counterProject, spec } from "../support/counter.ts";
import { HOST, includes } from "../support/harness.ts";
import { projectTest, ROOT } from "../support/project.ts";

const FILES = counterProject(ADDS, {
  "aver.config.ts": config(
    `adapter("unit"), adapter("http", {}, Number(process.env.SKEW ?? 0))`,
    "coverage: { minPercentage: 100 }",
  ),
  "tests/b.test.ts": spec(
    `test("reads", ({ query }) => query.total()); plain("beside", () => {});`,
  ),
  "tests/c.test.ts": spec(
    `test("runs", ({ when }) => when.run(() => {})); test.skip("off", () => {});`,
  ),
});

const timeless = (xml) => xml.replace(/ time="[\d.]+"/g, "");

projectTest("two shards, merged, give what the whole run gives", FILES, async (p) => {
  const skewed = { env: { SKEW: "1" } };
  const whole = (await p.aver(["run", "--junit", "whole.xml", "--markdown", "whole.md"], skewed))
    .fails();
  for (const shard of ["1/2", "2/2"]) {
    await p.aver(["run", "--shard", shard, "--record", "records"], skewed);
  }
  renameSync(p.path("records"), p.path("moved"));
  const merged =
    (await p.aver(["report", "moved", "--junit", "out/merged.xml", "--markdown", "merged.md"]))
      .fails("100% (4 of 4)");
  assert.equal(timeless(p.read("out/merged.xml")), timeless(p.read("whole.xml")));
  assert.equal(p.read("merged.md"), p.read("whole.md"));
  includes(whole.out, merged.out.split("Wrote")[0]);

  const other = HOST === "deno" ? ["bun"] : ["deno", "--", "--no-check"];
  await p.aver(["run", "--junit", "other.xml", "--runner", ...other], skewed);
  const portable = (xml) => timeless(xml).replace(/(name="beside".*) line="\d+"/, "$1");
  assert.equal(portable(p.read("other.xml")), portable(p.read("whole.xml")));
});

projectTest(
  "a report fails for a shard that is missing, cut off or incomplete",
  FILES,
  async (p) => {
    const report = (...folders) => p.aver(["report", ...folders, "--junit", "r.xml"]);
    (await p.aver(["run", "--shard", "1/2", "--record", "r"])).passes();
    (await report()).fails("the record of shard 2/2 is missing");
    includes(p.read("r.xml"), `failures="1"`);
    (await p.aver(["run", "--shard", "2/2", "--record", "r"])).passes();
    (await report("r/shard-1-of-2", "r")).passes();

    cpSync(p.path("r/shard-2-of-2"), p.path("copy"), { recursive: true });
    (await report("r", "copy")).exits(2, "Shard 2/2 is there twice");
    p.write({ "copy/run.jsonl": p.read("copy/run.jsonl").slice(0, -20) });
    (await report("r/shard-1-of-2", "copy")).fails("shard 2/2 was cut off");
    p.write({ "copy/run.jsonl": p.read("copy/run.jsonl").replace(`"version":1`, `"version":2`) });
    (await report("copy")).exits(2, "format version 2", "Upgrade Aver");
    rmSync(
      p.path(
        `r/shard-2-of-2/${
          readdirSync(p.path("r/shard-2-of-2")).find((name) => name !== "run.jsonl")
        }`,
      ),
    );
    (await report("r")).fails("files of results");
    (await report("tests")).exits(2, "There is no run record in tests");
  },
);

projectTest("merged shards enforce coverage, which neither does alone", {
  ...FILES,
  "tests/c.test.ts": spec(ADDS),
}, async (p) => {
  p.write({ "r/notes.txt": "mine" });
  (await p.aver(["run", "--record", "r"])).fails();
  for (const shard of ["1/2", "2/2"]) {
    (await p.aver(["run", "--shard", shard, "--record", "r"])).passes();
  }
  (await p.aver(["report", "r"])).fails(`Never called: "run"`, "unit           3 passed");
  assert.equal(p.read("r/notes.txt"), "mine");
});

projectTest(
  "a plain test, and a file that fails to load, count and are named",
  FILES,
  async (p) => {
    p.write({
      "tests/d.test.ts": `throw new Error("crash");`,
      "tests/e.test.ts": spec(`plain("broken", () => assert.fail("on purpose"));`),
    });
    (await p.aver(["run"])).fails();
    (await p.aver(["report", "--junit", "r.xml"])).fails();
    includes(
      p.read("r.xml"),
      /<testcase[^>]*tests\/d\.test\.ts[^>]*><failure/,
      /<testcase name="broken"[^>]*><failure[^]*on purpose/,
    );
    (await p.aver(["run", "--html", "tests/a.test.ts"])).exits(
      2,
      "needs the name of the report's file",
    );
  },
);

projectTest(
  "after a kill, the report has what finished",
  counterProject(
    `${ADDS} test("dies", () => { process.kill(process.ppid, "SIGKILL"); process.kill(process.pid, "SIGKILL"); });`,
  ),
  async (p) => {
    await p.aver(["run"]);
    (await p.aver(["report", "--junit", "r.xml"])).fails(
      "unit  1 passed, 1 unfinished",
      "The run is incomplete: it was cut off",
    );
    includes(p.read("r.xml"), `errors="2"`);
  },
);

projectTest("a record of format version 1 opens whole", {}, async (p) => {
  const args = ["report", `${ROOT}tests/report/record-v1`, "--junit", "r.xml", "--html", "r.html"];
  (await p.aver(args)).fails(
    "passes on unit; fails on http",
    "Passed only on a retry",
    "1 span verified",
    "(plain tests)  1 passed",
  );
  includes(p.read("r.xml"), "✓ Given add(1)", "Note:\nfrom the protocol");
  includes(p.read("r.html"), "Sums add up", "kept as a file");
});
