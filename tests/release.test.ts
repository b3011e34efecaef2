// The archive has the example of release a8d52ed, a spec with approvals, and the baselines, contracts
// and run record that this release wrote for them. It never changes.
import { excludes } from "./support/harness.ts";
import { projectTest, ROOT } from "./support/project.ts";

projectTest("the example and the stored files of release a8d52ed still pass", {}, async (p) => {
  (await p.exec(["tar", "xzf", `${ROOT}tests/releases/a8d52ed.tar.gz`])).passes();
  const { out } = (await p.aver(["run"])).passes(
    ...["unit", "http", "playwright"].map((name) => new RegExp(`${name} +\\d+ passed`)),
  );
  excludes(out, "Obsolete");
  (await p.aver(["report", "record", "--html", "r.html"])).passes(/playwright +\d+ passed/);
  (await p.aver(["telemetry", "verify", "--traces", "traces.json"])).passes("verified");
});
