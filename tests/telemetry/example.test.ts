import assert from "node:assert/strict";

import { copyExample, projectTest } from "../support/project.ts";

const CI = { env: { CI: "true" } };

function impatientExample(p) {
  copyExample(p);
  return p.write({
    "aver.config.ts": p.read("aver.config.ts").replace(
      "adapters:",
      "telemetry: { timeout: 500 }, adapters:",
    ),
  });
}

projectTest("the example's spans are verified on every adapter", {}, async (p) => {
  (await impatientExample(p).aver(["run", "--filter", "15 days"], CI)).passes(
    "playwright  1 passed",
    "lending  6 spans verified\n",
  );
});

projectTest(
  "removing a span, an attribute or a link from the example fails its scenarios",
  {},
  async (p) => {
    const cuts = [
      [
        "src/library.ts",
        `"loan.open"`,
        `"loan.opened"`,
        `did not emit the span "loan.open"`,
        `Did you mean "loan.opened"?`,
      ],
      ["src/library.ts", `"loan.days": LOAN_DAYS`, "", "loan.days is missing, expected 14"],
      ["src/library.ts", /later\("book.*/, "", `cause "book.reshelve", which never came`],
      ["src/tracing.ts", ", links }", " }", "came in another trace and with no link to it"],
    ];
    for (const [file, from, to, ...messages] of cuts) {
      impatientExample(p).write({ [file]: p.read(file).replace(from, to) });
      const run = await p.aver([
        "run",
        "tests/fines.spec.ts",
        "--filter",
        "15 days",
        "--adapter",
        "unit",
        "--adapter",
        "http",
      ], CI);
      assert.equal(run.fails(...messages).tests("fail").length, 2);
    }
  },
);

projectTest(
  "contracts are extracted, stay stable, and are checked against an export",
  {},
  async (p) => {
    const path = "contracts/lending.contract.json";
    (await impatientExample(p).aver(["telemetry", "extract", "--adapter", "unit"])).passes(
      `Wrote ${path}: 7 scenarios`,
    );
    const whole = p.read(path);
    (await p.aver(["telemetry", "extract", "--adapter", "http", "--filter", "15 days"])).passes();
    assert.equal(p.read(path), whole);
    const symbols = {
      "book.title": { kind: "correlated", symbol: "$title" },
      "member.name": { kind: "correlated", symbol: "$member" },
    };
    assert.deepEqual(JSON.parse(whole).entries[0], {
      testName: "a book kept for 14 days costs 0 cents",
      spans: [
        {
          name: "loan.open",
          attributes: { ...symbols, "loan.days": { kind: "literal", value: 14 } },
        },
        { name: "loan.close", attributes: symbols },
      ],
    });

    const { entries } = JSON.parse(whole);
    const absent = { testName: "absent", spans: [{ name: "other", attributes: {} }] };
    const contract = (...entries) => ({
      [path]: JSON.stringify({ version: 1, domain: "lending", entries }),
    });
    const zipkin = (title) =>
      JSON.stringify([["loan.open", "Emma"], ["loan.close", title]].map(([name, title], id) => (
        {
          traceId: "abc",
          id: `${id}`,
          name,
          tags: { "book.title": title, "member.name": "m", "loan.days": "14" },
        }
      )));
    const verify = (text, ...flags) =>
      p.write({ "export.json": text }).aver([
        "telemetry",
        "verify",
        "--traces",
        "export.json",
        ...flags,
      ]);
    (await verify(zipkin("Emma"))).fails(`"loan.open" is expected 3 times, and the trace has 1`);
    p.write(contract(entries[0], absent));
    const partly = (await verify(zipkin("Emma"))).passes(
      "lending: partly checked: 1 of 2 scenarios matched no trace",
    );
    assert.doesNotMatch(partly.out, /verified/);
    (await verify(zipkin("Emma"), "--require-all")).fails();
    p.write(contract(entries[0]));
    (await verify(zipkin("Emma"))).passes("lending: verified");
    (await verify(zipkin("Walden"))).fails(
      "correlation-violation in 00000000000000000000000000000abc: $title must have one value",
    );
    (await verify("[]")).fails("nothing was checked");
    (await verify("[\n{]")).exits(2, "export.json:2: this is not valid JSON");
    p.write({ [path]: whole.replace(`"version": 1`, `"version": 3`) });
    (await verify("[]")).exits(2, "format version 3", "Upgrade Aver");
    const blind = await p.aver(
      ["telemetry", "extract", "--adapter", "unit", "--filter", "15 days"],
      { env: { AVER_TELEMETRY_MODE: "off" } },
    );
    blind.fails(`no span of "lending" was verified`);
  },
);
