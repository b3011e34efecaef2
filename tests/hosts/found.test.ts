import assert from "node:assert/strict";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { ADDS, counterProject, spec } from "../support/counter.ts";
import { excludes, HOST, includes } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const FAILS = `test("fails", ({ then }) => then.totalIs(1));`;

projectTest(
  "a spec file that was found runs, or the run is red",
  counterProject(ADDS, {
    ".shared/b.spec.ts": spec(FAILS),
  }),
  async (p) => {
    symlinkSync(p.path(".shared"), p.path("tests/linked"));
    symlinkSync(p.path("tests"), p.path("tests/loop"));
    p.write({ "vitest.config.mjs": `export default { test: { include: ["src/**/*.test.ts"] } };` });
    (await p.aver(["run", "--adapter", "unit"])).fails(
      /unit +1 passed, 1 failed/,
    );
    // An entry of --no-isolate imports each file that was found, whatever Deno's settings say.
    if (globalThis.flagsUnderTest) return;
    p.write(
      {
        deno: {
          "deno.json": HOST === "deno" &&
            p.read("deno.json").replace("{", `{ "test": { "exclude": [".shared"] },`),
        },
        bun: { "bunfig.toml": `[test]\npathIgnorePatterns = ["**/b.spec.ts"]` },
        vitest: { "vitest.config.mjs": `export default { test: { exclude: ["**/b.spec.ts"] } };` },
      }[HOST],
    );
    (await p.aver(["run"])).fails(
      `b.spec.ts: It was found, but ${HOST} did not run it`,
    );
  },
);

projectTest(
  "a shard runs what a JavaScript pattern selects, and checks names even when it is empty",
  counterProject(`${FAILS} test("slow", () => {});`),
  async (p) => {
    const run = await p.aver(["run", "--shard", "1/2", "--filter", "/^(?!slow)/"]);
    run.fails(/unit +1 failed/);
    (await p.aver(["run", "--shard", "2/2", "--adapter", "untt"])).exits(2, `Did you mean "unit"?`);
    (await p.aver(["run", "--shard", "2/2", "--adapter", "unit"])).passes(
      "This shard has no test.",
    );
  },
);

projectTest(
  "a scenario that exits the process does not pass a bare runner",
  counterProject(`test("exits", () => process.exit(0)); ${ADDS}`),
  async (p) => {
    assert.notEqual((await p.bare()).code, 0);
  },
);

projectTest(
  "every test has its own case, file and line in JUnit, whatever the host is told",
  counterProject(ADDS, {
    "a#b 100%/c#.test.ts": spec(`
    plain("twice", () => {});
    plain("twice", () => {});
    describe("group", () =>
      test("last call", () => {}));
    [1].forEach((n) => test("row " + n, () => {}));`),
    ...HOST === "vitest" &&
      {
        "vitest.config.mjs": `export default { test: { projects: [{ test: { name: "all" } }] } };`,
      },
  }),
  async (p) => {
    // Vite cannot load such a path.
    const file = HOST === "vitest" ? "b/c.test.ts" : "a#b 100%/c#.test.ts";
    p.write({ [file]: p.read("a#b 100%/c#.test.ts") });
    const reporter =
      { deno: "--reporter=dot", bun: "--reporter=dots", vitest: "--reporter=dot" }[HOST];
    (await p.aver(["run", file, "--adapter", "unit", "--junit", "j.xml", "--", reporter])).passes();
    const place = (name, line = "") =>
      `name="${name}" classname="${file}" file="${file}"${line && ` line="${line}"`}`;
    includes(
      p.read("j.xml"),
      place("twice"),
      place("twice (2)"),
      place("group &gt; last call [unit]", 5),
      place("row 1 [unit]", 6),
    );
  },
);

projectTest(
  "approving in CI is said aloud, and one adapter's pending files outlast another's run",
  counterProject(
    `test("a", () => approve(aver.getTestContext().protocolName === process.env.ODD ? "odd" : "same"));`,
  ),
  async (p) => {
    const reports = ["--junit", "j.xml", "--markdown", "m.md", "--html", "h.html"];
    const run = await p.aver(["run", ...reports], { env: { CI: "1", AVER_APPROVE: "1" } });
    for (
      const text of [
        run.passes().out,
        ...["j.xml", "m.md", "h.html"].map((name) => p.read(name)),
      ]
    ) includes(text, "NO BASELINE WAS CHECKED");
    const pending = () => p.list("tests/__approvals__").length - 1;
    (await p.bare([], { env: { ODD: "http" } })).fails();
    excludes((await p.aver(["run", "--adapter", "unit"])).passes().out, "Warnings");
    assert.equal(pending(), 2);
    (await p.bare([], { env: { AVER_ADAPTER: "http" } })).passes();
    assert.equal(pending(), 0);
  },
);

projectTest(
  "an application that Aver starts is reached past a proxy and a stub, and a baseUrl is not",
  {
    "stub.ts": `import process from "node:process";
    export const stub = () => { globalThis.fetch = async () => new Response("stub"); };
    if (process.env.EARLY) stub();`,
    "a.test.ts": `import { stub } from "./stub.ts"; import assert from "node:assert/strict";
    import { defineDomain, adapt, query, suite } from "@aver/aver"; import { http } from "@aver/aver/protocols/http";
    const site = defineDomain({ name: "site", queries: { page: query() } });
    const on = (options) => suite(site, adapt(site, { protocol: http(options), queries: { page: (api) => api.get("/").text() } }));
    const app = () => () => new Response("app");
    on({ app }).test("proxied", async ({ query }) => assert.equal(await query.page(), "app"));
    on({ app }).test("stubbed", async ({ query }) => (stub(), assert.equal(await query.page(), "app")));
    on({ baseUrl: "http://127.0.0.1:1" }).test("meant", async ({ query }) => assert.equal(await query.page(), "stub"));`,
  },
  async (p) => {
    const proxy = createServer((_request, response) => response.end("proxy")).listen(
      0,
      "127.0.0.1",
    );
    await once(proxy, "listening");
    const address = `http://127.0.0.1:${proxy.address().port}`;
    try {
      for (
        const env of [{ HTTP_PROXY: address, http_proxy: address, NO_PROXY: "", no_proxy: "" }, {
          EARLY: "1",
        }]
      ) {
        assert.equal((await p.bare([], { env })).passes().tests("pass").length, 3);
      }
    } finally {
      proxy.close();
    }
  },
);
