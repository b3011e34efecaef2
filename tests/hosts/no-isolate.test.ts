import assert from "node:assert/strict";
import { ADDS, counterProject, spec } from "../support/counter.ts";
import { HOST } from "../support/harness.ts";
import { plainSpec } from "../support/plain.ts";
import { projectTest } from "../support/project.ts";

const RUN = ["run", "--no-isolate"];

const hooked = (name, more = "") =>
  spec(
    `for (const kind of ["beforeAll", "beforeEach", "afterEach", "afterAll"]) host[kind](() => log("${name} " + kind));
  plain("${name}", () => log("${name} " + (globalThis.loaded = (globalThis.loaded ?? "") + "${name}"))); ${more}`,
  );

if (HOST === "deno") {
  projectTest(
    "files share an isolate, and each keeps its own hooks and its own .only",
    counterProject("", {
      "tests/a.test.ts": hooked("a", `plain.ignore("off", () => {});`),
      "tests/b.test.ts": spec(
        `test.only("chosen", () => log("chosen")); plain("other", () => log("other"));`,
      ),
      "tests/c.test.ts": hooked("c"),
    }),
    async (p) => {
      (await p.aver([...RUN, "--adapter", "unit"])).passes();
      const around = (name, seen) =>
        ["beforeAll", "beforeEach", seen, "afterEach", "afterAll"].map((what) => `${name} ${what}`);
      assert.deepEqual(p.log(), [...around("a", "a"), "chosen", ...around("c", "ac")]);
      p.write({ "tests/b.test.ts": `Deno.test.only("left in", () => {});` });
      (await p.aver(RUN)).fails(`tests/b.test.ts failed because the "only" option was used`);
    },
  );

  projectTest(
    "a file that fails to load, or at its end, is named, and the rest still run",
    counterProject(`${ADDS} throw new Error("half way");`, {
      "tests/b.test.ts": `import "./absent.ts";`,
      "tests/c.test.ts": spec(
        `plain("c", () => {}); host.afterAll(() => { throw new Error("untidy"); });`,
      ),
      "tests/d.test.ts": spec(ADDS),
      "tests/e.test.ts": `const = ;`,
    }),
    async (p) => {
      for (const flags of [[], ["--parallel"], ["--filter", "adds"]]) {
        (await p.aver([...RUN, ...flags])).fails(
          ...["a", "b", "e"].map((name) => `tests/${name}.test.ts failed to load`),
          "half way",
          "tests/c.test.ts failed at its end: untidy",
          /unit +1 passed/,
        );
      }
    },
  );

  projectTest(
    "a file's tests get the adapters that it registered, and its own folder for baselines",
    counterProject("", {
      "tests/a.test.ts": spec(`aver.defineConfig({ adapters: [adapter("unit", {}, 1)] }); ${ADDS}`),
      "tests/b.test.ts": spec(`aver.defineConfig({ adapters: [adapter("unit")] }); ${ADDS}`),
      "tests/one/c.test.ts": plainSpec(`test("text", () => approve("one"));`),
      "tests/two/c.test.ts": plainSpec(`test("text", () => approve("two"));`),
    }),
    async (p) => {
      (await p.aver(["approve", "--no-isolate"])).fails(
        "adds [unit] (tests/a.test.ts:2)",
        /unit +1 passed, 1 failed/,
      );
      for (const name of ["one", "two"]) {
        assert.equal(p.read(`tests/${name}/__approvals__/text/approval.approved.txt`), name);
      }
    },
  );
}
