import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import process from "node:process";
import { server } from "../../protocols/server/mod.ts";
import { processesWith } from "../support/browser.ts";
import { excludes, HOST, test, until } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";
import { ownTmp, shopProject, shopSpec } from "../support/shop.ts";

const leftovers = (p) => [
  ...process.platform === "linux" ? processesWith(p.path("log")) : [],
  ...readdirSync(p.path("tmp")).filter((name) => /^aver|playwright|chromium/.test(name)),
];

const ORDERS =
  `async ({ when, query }) => { await when.order("tea"); assert.deepEqual(await query.orders(), ["tea"]); }`;

projectTest(
  "an instance is kept and reset, and on Bun from one file to the next",
  shopProject(
    `import { one } from "./one.ts"; tests(one)("first", ${ORDERS}); tests(one)("second", ${ORDERS});`,
    {
      "one.ts": shopSpec("export const one = api(shop());"),
      "b.test.ts": shopSpec(`import { one } from "./one.ts"; tests(one)("third", ${ORDERS});`),
    },
  ),
  async (p) => {
    (await p.aver(["run"], ownTmp(p))).passes("http  3 passed");
    assert.deepEqual(p.log(), ["start", "reset", HOST === "bun" ? "reset" : "start"]);
    assert.deepEqual(leftovers(p), []);
    for (
      const args of {
        bun: [[], ["--parallel"], ["--isolate"]],
        deno: [["--parallel"]],
        vitest: [],
      }[HOST]
    ) {
      (await p.bare(args, ownTmp(p))).passes();
      await until(() => leftovers(p).length === 0, `the end of ${leftovers(p)}`);
    }
  },
);

projectTest(
  "scenarios at once get an instance each, and per: scenario a new one",
  shopProject(`
  const adapter = api(shop({ ready: /open for business/, env: () => ({ BIND: "localhost" }) }));
  tests(api(shop({ per: "scenario", ready: ({ baseUrl }) => fetch(baseUrl) })))("anew", ${ORDERS});
  suite({ a: [orders, adapter], b: [orders, adapter] }).test("two domains, one system", async ({ a, b }) => {
    await a.as("clerk").when.order("tea");
    assert.deepEqual(await b.query.orders(), ["tea"]);
    const other = suite(orders, adapter);
    await other.setup();
    assert.deepEqual(await other.query.orders(), []);
    await other.teardown();
  });
  const fresh = tests(api(shop({ per: "scenario" })));
  fresh("one", ${ORDERS}); fresh("two", ${ORDERS});
`),
  async (p) => {
    (await p.bare([], ownTmp(p))).passes();
    assert.deepEqual(p.log().filter((line) => line !== "login clerk"), Array(5).fill("start"));
    assert.deepEqual(leftovers(p), []);
  },
);

projectTest(
  "a server that dies fails that scenario alone, with what it printed",
  shopProject(`
  const test = tests(api(shop()));
  test("before", ({ when }) => when.order("early"));
  test("red: noticed", ({ when }) => when.run((api) => api.get("/die")).refused());
  test("between", ${ORDERS});
  test("red: unnoticed", ({ when }) => when.run((api) => api.get("/die").catch(() => {})));
  test("after", ${ORDERS});
`),
  async (p) => {
    const run = (await p.bare([], ownTmp(p))).fails(
      "but it crashed",
      /Server output:\n.*saw \/die\n.*out of memory\n.*\(The server exited with status 7\.\)/,
      "The server exited with status 7 during the scenario",
    );
    assert.deepEqual(run.tests("fail"), ["red: noticed [http]", "red: unnoticed [http]"]);
    excludes(run.out, "saw /order/early");
    assert.deepEqual(leftovers(p), []);
  },
);

projectTest(
  "a server that cannot serve says why, and its start is not the scenario's time",
  shopProject(`
  const script = (code) => ["node", "-e", code];
  const on = (options) => tests(api(shop(options)));
  on({ command: script("console.error('no ' + 'database'); process.exit(3)") })("exits", () => {});
  on({ command: ["no-such-program"] })("absent", () => {});
  const deaf = on({ command: script("require('fs').appendFileSync(process.env.LOG, 'deaf\\\\n'); setInterval(() => {}, 99)"), timeout: 2000 });
  deaf("deaf", () => {}); deaf("deaf again", () => {});
  const stale = on({ env: { BAD_RESET: "1" } });
  stale("ok: first", () => {}); stale("second", () => {});
  on({ command: script("setTimeout(() => require('./shop.cjs'), 2500)") })("ok: slow", () => {}, { timeout: 2000 });
`),
  async (p) => {
    const run = (await p.bare([], ownTmp(p))).fails(
      /The server exited with status 3 before it was ready\.\nCommand: node -e .*\nIts last output:\n {2}no database/,
      "The server could not be started: there is no such program",
      /was not ready after 2000 ms: nothing listens on port \d+\. It has to take its port from PORT/,
      `"reset" was answered with a 404`,
    );
    assert.deepEqual(run.tests("pass"), ["ok: first [http]", "ok: slow [http]"]);
    assert.equal(p.log().filter((line) => line === "deaf").length, 1);
    assert.deepEqual(leftovers(p), []);
  },
);

// A wrapper with one child in its group, one in another that ignores SIGTERM, and an orphan.
const FAMILY = {
  "family.cjs": `const { spawn } = require("node:child_process");
    const stubborn = "process.on('SIGTERM', () => {}); setInterval(() => {}, 99)";
    spawn("node", ["-e", stubborn], { detached: true, stdio: "inherit" });
    spawn("sh", ["-c", "sleep 600 &"], { detached: true, stdio: "inherit" });
    spawn("node", ["shop.cjs"], { stdio: "inherit" });
    process.on("SIGTERM", () => require("node:fs").appendFileSync(process.env.LOG, "asked to stop\\n"));`,
};

projectTest(
  "nothing is left of a server or a browser, however the run ends",
  shopProject(
    `
  const family = shop({ command: ["node", "family.cjs"], stopTimeout: 300 });
  tests(ui(family))("waits", () => { console.log("under way"); return new Promise(() => setTimeout(() => {}, 40_000)); }, { timeout: Number(process.env.LIMIT ?? 120_000) });
`,
    FAMILY,
  ),
  async (p) => {
    for (
      const [signal, bare] of [["SIGINT", false], ["SIGTERM", false], ["SIGTERM", true], [
        "SIGKILL",
        true,
      ]]
    ) {
      const options = { ...ownTmp(p), detached: true };
      const running = bare ? p.bare([], options) : p.aver(["run"], options);
      await until(() => running.output().includes("under way"));
      assert.ok(leftovers(p).length >= 2);
      process.kill(signal === "SIGINT" ? -running.child.pid : running.child.pid, signal);
      await running;
      await until(() => leftovers(p).length === 0, `the end of ${leftovers(p)} after ${signal}`);
      assert.deepEqual(p.log(), ["start", "asked to stop"]);
    }
    p.write({ "a.test.ts": p.read("a.test.ts").replace("ui(family)", "api(family)") });
    (await p.aver(["run"], ownTmp(p, { LIMIT: "200" }))).fails("Timed out after 200 ms");
    assert.deepEqual(leftovers(p), []);
  },
);

test("a mistake in server() is named", () => {
  assert.throws(
    () => server({ command: "npm start" }),
    /must be an array of strings, such as \["npm", "start"\]/,
  );
  assert.throws(() => server({ command: ["a"], ready: "health" }), /a path such as "\/health"/);
  assert.throws(() => server({ command: ["a"], rest() {} }), /Did you mean "reset"/);
});
