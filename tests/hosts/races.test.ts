import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { projectTest, ROOT } from "../support/project.ts";

const LOANS = {
  "loans.ts": readFileSync(`${ROOT}/tests/support/loans.ts`, "utf8").replace(
    "../../mod.ts",
    "@aver/aver",
  )
    .replace("../../protocols/http/mod.ts", "@aver/aver/protocols/http"),
  "aver.config.ts": `import process from "node:process";
    import { adapt, defineConfig, interleave, unit } from "@aver/aver";
    import { app, inProcess, loans, overHttp, service, Shelf } from "./loans.ts";
    const make = () => service(process.env.STYLE ?? "racy", interleave(new Shelf()));
    const direct = inProcess(make);
    const browser = adapt(loans, { ...direct.handlers, protocol: { ...unit(make), name: "browser" } });
    export default defineConfig({ adapters: [direct, overHttp({ app: () => app(make()) }), browser] });`,
};
const spec = (body) =>
  `import "./aver.config.ts"; import { suite } from "@aver/aver"; import { loans } from "./loans.ts";\n${body}`;
const LOCKED = { env: { STYLE: "locked" } };

projectTest("races is a test for each adapter, whose finding is saved and can be pasted", {
  ...LOANS,
  "a.test.ts": spec(
    `suite(loans).races("at once", { runs: 4, timeBudget: 30_000, maxFindings: 1 });`,
  ),
}, async (p) => {
  const run = (await p.aver(["run", "--junit", "out.xml"])).fails(
    /Explorations[^]*On adapter "http", borrow\(\) and borrow\(\) at once end as neither order does/,
    /Replay: AVER_SEED=\d+ .* --adapter unit --filter/,
  );
  assert.deepEqual(run.tests("fail"), ["at once [http]", "at once [unit]"]);
  assert.match(p.read("out.xml"), /end as neither order does/);
  assert.equal(p.list(".aver/findings").length, 2);
  (await p.bare([], LOCKED)).passes(
    "A saved finding no longer shows",
    "Never paired: none",
    "States were found on unit",
  );

  p.write({
    "a.test.ts": spec(/^\s*suite\(loans\)\.races\("borrow and[^]*?^\s*\}\);/m.exec(run.out)[0]),
  });
  (await p.bare()).fails("end as neither order does");
  assert.equal((await p.bare([], LOCKED)).passes("Pairs tried: 1").tests("pass").length, 2);
});

projectTest("a browser is raced only with two actors", {
  ...LOANS,
  "a.test.ts": spec(`suite(loans).races("at once", { adapters: ["browser"] });`),
}, async (p) => {
  (await p.bare()).fails("needs two actors");
});
