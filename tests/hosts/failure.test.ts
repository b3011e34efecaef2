import assert from "node:assert/strict";
import { config, counterProject } from "../support/counter.ts";
import { excludes, HOST } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

projectTest(
  "a failure keeps the library's message and adds the story",
  counterProject(`
test("miscounts", async ({ given, when, then, query }) => {
  // The line numbers matter.
  await given.add(2);
  await query.total({ at: "first" });
  await then.totalIs(3);
});`),
  async (p) => {
    (await p.bare([], { env: { AVER_ADAPTER: "unit" } })).fails(
      "Expected values to be strictly equal:\n\n2 !== 3",
      [
        "Scenario: miscounts [unit] (tests/a.test.ts:2)",
        "  ✓ Given add(2)",
        `  ✓ Query total({ at: "first" }) → 2`,
        "  ✗ Then  totalIs(3)  ← tests/a.test.ts:6",
        "",
        "Rerun: ",
      ].join("\n"),
      /(at|❯) .*a\.test\.ts:6/,
    );
  },
);

projectTest(
  "payloads show as they were at the call, however awkward",
  counterProject(`
  test("awkward", async ({ query }) => {
    const changing = { items: ["before"] };
    await query.total(changing);
    changing.items[0] = "aft" + "er";
    const circular = { big: 10n ** 20n };
    circular.self = circular;
    await query.total(circular);
    await query.total({ text: "x".repeat(5e6), many: Array.from({ length: 1e5 }, (_, n) => ({ n })) });
    await query.total({ get broken() { throw new Error("getter"); } });
    throw { not: "an error" };
  });
  test("frozen", () => { throw Object.freeze(new RangeError("frozen solid")); });
  const shared = new Error("thrown twice");
  test("shared", () => { throw shared; });
`),
  async (p) => {
    const run = (await p.aver(["run"])).fails(
      `total({ items: ["before"] })`,
      "total({ big: 100000000000000000000n, self: [circular] })",
      "(5000000 characters)",
      "total([unreadable])",
      `Thrown: { not: "an error" }`,
      /frozen solid\n\nScenario: frozen \[unit\]/,
      /thrown twice\n\nScenario: shared \[http\]/,
    );
    excludes(run.out, `"after"`);
    // Vitest's verbose reporter prints each message twice by itself.
    assert.equal(run.out.split("Scenario: awkward [unit]").length - 1, HOST === "vitest" ? 2 : 1);
    assert.ok(run.out.length < 30_000);
  },
);

projectTest(
  "the rerun command runs just that scenario on that adapter",
  counterProject(
    `
  const body = (name) => async ({ when, then }) => { log(name + " " + aver.getTestContext().protocolName); await when.add(1); await then.totalIs(1); };
  describe("it's $HOME (really)", () => { test("a+b \\"c\\" \`d\`", body("odd")); });
  test("-adds", body("short"));
  test("also -adds", { adapters: ["http"] }, () => log("long"));
`,
    { "aver.config.ts": config(`adapter("unit"), adapter("http", {}, 1)`) },
  ),
  async (p) => {
    for (const start of [() => p.bare(), () => p.aver(["run"])]) {
      const commands = [...new Set((await start()).fails().out.match(/(?<=^Rerun: ).*/gm))];
      const ran = [];
      for (const command of commands) {
        p.log();
        const quick = command.replace(/^deno test/, "$& --no-check").replace(
          /--runner deno$/,
          "$& -- --no-check",
        );
        (await p.exec(["sh", "-c", quick])).fails();
        ran.push(p.log());
      }
      assert.deepEqual(ran.sort(), [["odd http"], ["short http"]]);
    }
  },
);

projectTest(
  "a step's line is still known after its caller has been collected",
  counterProject(
    `
test("late", async ({ then }) => {
  const failing = (() => { const step = then.totalIs(3); return step.catch((error) => error); })();
  const error = await failing;
  for (let round = 0; round < 3; round++) await sleep(globalThis.Bun?.gc(true) && 1);
  throw error;
});`,
    { "aver.config.ts": config(`adapter("unit")`) },
  ),
  async (p) => {
    (await p.bare()).fails("✗ Then  totalIs(3)  ← tests/a.test.ts:3");
  },
);
