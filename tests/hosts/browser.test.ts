import assert from "node:assert/strict";
import { includes } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const FILES = {
  "domain.ts": `import { action, assertion, defineDomain, query } from "@aver/aver";
    export const desk = defineDomain({
      name: "desk",
      actions: { save: action(), explode: action() },
      queries: { saved: query(), echo: query(), element: query() },
      assertions: { shows: assertion() },
    });`,
  "desk.ts": `import assert, { deepEqual } from "node:assert/strict";
    import { adapt, unit } from "@aver/aver";
    import { desk } from "./domain.ts";
    export default adapt(desk, {
      protocol: unit(() => document.body.appendChild(document.createElement("p"))),
      actions: {
        save(p, text: string) { p.textContent = localStorage.note = text; return p; },
        explode: () => void setTimeout(() => { throw new RangeError("from a timer"); }),
      },
      queries: { saved: async () => [localStorage.note, (await indexedDB.databases()).length], echo: (_p, value) => value, element: (p) => ({ deep: [p] }) },
      assertions: { shows(p, text) { assert(p.isConnected); deepEqual([p.textContent], [text]); } },
    });`,
  "disk.ts": `import "./helper.ts"; export { default } from "./desk.ts";`,
  "helper.ts": `import { readFileSync } from "node:fs"; console.log(readFileSync);`,
  "lost.ts": `export { default } from "./absent.ts";`,
  "plain.ts": `export default 1;`,
  "a.test.ts": `import assert from "node:assert/strict"; import { suite } from "@aver/aver";
    import { inBrowser } from "@aver/aver/protocols/browser"; import { desk } from "./domain.ts";
    const on = (module) => suite(desk, inBrowser(desk, new URL(module, import.meta.url))).test;
    const test = on("./desk.ts");
    test("ok saves", async ({ when, then }) => { await when.save("hi"); await then.shows("hi"); });
    test("ok fresh and whole", async ({ query }) => {
      assert.deepEqual(await query.saved(), [undefined, 0]);
      const value = { at: new Date(1), map: new Map([[1n, new Set([NaN, -0])]]), bytes: new Uint8Array([0, 255]), none: undefined, error: new Error("e") };
      value.self = value;
      assert.deepEqual(await query.echo(value), value);
      await assert.rejects(query.echo({ list: [() => {}] }), /payload of "echo".*payload\\.list\\[0\\] cannot cross.*it is a function/);
      await assert.rejects(query.element(), /result of "element".*result\\.deep\\[0\\] cannot cross.*an instance of HTMLParagraphElement/);
    });
    test("wrong", ({ then }) => then.shows("absent"));
    test("uncaught", ({ when }) => when.explode().catch(() => {}));
    for (const name of ["disk", "lost", "plain"]) on("./" + name + ".ts")(name, () => {});`,
};

projectTest("handlers run inside a page, and their faults come back", FILES, async (p) => {
  const run = (await p.bare()).fails(
    `Expected [""] to deeply equal ["absent"]`,
    /desk\.ts:11:\d+/,
    "Uncaught in the page: from a timer",
    /desk\.ts:8:\d+/,
    `disk.ts cannot run in a browser. helper.ts imports "node:fs", which no browser has.`,
    /lost\.ts cannot run in a browser[^]*absent\.ts/,
    "default export must be an adapter, but is 1",
  );
  assert.deepEqual(
    run.tests("pass"),
    ["ok fresh and whole [browser]", "ok saves [browser]"],
    run.out,
  );
  assert.equal(run.tests("fail").length, 5);
  includes(run.out, "Screenshot: .aver/artifacts/wrong");
});
