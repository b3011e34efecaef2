import { ADDS, counterProject, spec } from "../../support/counter.ts";
import { excludes } from "../../support/harness.ts";
import { projectTest } from "../../support/project.ts";

const TWO_FILES = counterProject(ADDS, {
  "tests/b.spec.ts": spec(`test("waits", { tags: ["slow"] }, () => {});`),
});

projectTest("a name that selects nothing lists the valid ones", TWO_FILES, async (p) => {
  (await p.aver(["run", "--adapter", "htpp"])).exits(
    2,
    `Unknown adapter "htpp". Did you mean "http"? Valid names: "http", "unit".`,
  );
  (await p.aver(["run", "--adapter", "unit", "--adapter", "nope", "--shard", "1/2"])).exits(
    2,
    `Unknown adapter "nope"`,
  );
  (await p.aver(["run"], { env: { AVER_DOMAIN: "typo" } })).exits(
    2,
    `Unknown domain "typo". Valid names: "counter".`,
  );
  (await p.aver(["run", "--tag", "slw"])).exits(2, `Unknown tag "slw". Did you mean "slow"?`);
});

projectTest("a mistake in the command is named, with no stack", TWO_FILES, async (p) => {
  const cases = [
    [["rnu"], `Unknown command "rnu". Did you mean "run"?`],
    [["run", "--adaptr", "x"], `Unknown flag --adaptr. Did you mean "--adapter"?`],
    [
      ["run", "--reporter=json", "--parallel", "--seed", "1"],
      "--parallel -- --reporter=json --seed 1",
    ],
    [["run", "--adapter", "--parallel"], "--adapter needs a value"],
    [["run", "--shard", "3/2"], "--shard must be I/N"],
    [["run", "--runner", "mocha"], `Unknown runner "mocha"`],
    [["run", "--filter", "/(/"], "--filter /(/"],
    [["run", "tests/a.tst.ts"], `Did you mean "tests/a.test.ts"?`],
    [["run", "empty"], "No test ran: there is no *.spec.ts"],
  ];
  p.write({ "empty/notes.txt": "" });
  for (const [args, message] of cases) {
    excludes((await p.aver(args)).exits(2, message).out, "    at ");
  }
  (await p.aver(["run", "--help"])).passes("--adapter NAME");
});
