import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { toJson } from "../../src/approvals/json.ts";
import { test } from "../support/harness.ts";

test("plain data is JSON with sorted keys, two spaces and a final newline", () => {
  assert.equal(
    toJson({ b: [1, {}], 10: null, 9: [], a: "é" }),
    `{\n  "9": [],\n  "10": null,\n  "a": "é",\n  "b": [\n    1,\n    {}\n  ]\n}\n`,
  );
  fc.assert(
    fc.property(fc.json(), (text) => {
      const value = JSON.parse(JSON.stringify(JSON.parse(text)));
      assert.deepEqual(JSON.parse(toJson(value)), value);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("keys are in the order of their code units, however many there are", () => {
  const key = fc.string({ unit: "grapheme", maxLength: 3 }).map((text) => `k${text}`);
  fc.assert(
    fc.property(fc.uniqueArray(key, { maxLength: 25, size: "max" }), (keys) => {
      const written = toJson(Object.fromEntries(keys.map((one) => [one, 0])));
      assert.deepEqual(Object.keys(JSON.parse(written)), keys.toSorted());
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("the stored form of built-ins is fixed", () => {
  class Money {
    cents = 5;
    #round() {}
    round() {
      this.#round();
    }
  }
  const forms = [
    [new Date(0), { "<Date>": "1970-01-01T00:00:00.000Z" }],
    [new Map([[1, undefined]]), { "<Map>": [[1, { "<undefined>": null }]] }],
    [new Set([NaN, 0, 2n]), { "<Set>": [{ "<number>": "NaN" }, 0, { "<BigInt>": "2" }] }],
    [Object.assign(new RangeError("m", { cause: 1 }), { code: "E" }), {
      "<Error RangeError>": { cause: 1, code: "E", message: "m", name: "RangeError" },
    }],
    [new Uint8Array([0, 255]), { "<Uint8Array>": "00ff" }],
    [new Float32Array([1.5]), { "<Float32Array>": [1.5] }],
    [new URL("https://example.test/a"), { "<URL>": "https://example.test/a" }],
    [new Headers({ a: "b" }), { "<Headers>": [["a", "b"]] }],
    [/a/g, { "<RegExp>": "/a/g" }],
    [new Money(), { "<class Money>": { cents: 5 } }],
    [Object.assign([1], { n: 2 }), { "<Array with fields>": [[1], { n: 2 }] }],
    [{ "<Date>": "x" }, { "<Object>": { "<Date>": "x" } }],
  ];
  for (const [value, form] of forms) assert.deepEqual(JSON.parse(toJson(value)), form);
  assert.equal(toJson(JSON.parse(`{"__proto__":1}`)), `{\n  "__proto__": 1\n}\n`);
});

test("values that differ never serialize alike", () => {
  // Few and confusable leaves, so that a sample holds many near misses.
  const leaf = fc.constantFrom(
    0,
    -0,
    1,
    "1",
    1n,
    null,
    undefined,
    NaN,
    "NaN",
    "",
    "01",
    "-0",
    true,
    Infinity,
    "1970-01-01T00:00:00.000Z",
  );
  const key = fc.constantFrom(
    "a",
    "0",
    "<Date>",
    "<BigInt>",
    "<Object>",
    "<Set>",
    "<undefined>",
    "<number>",
    "<Uint8Array>",
    "<hole>",
  );
  const { value } = fc.letrec((tie) => {
    const few = (item) => fc.array(item, { maxLength: 2 });
    return {
      value: fc.oneof(
        { maxDepth: 2 },
        leaf,
        few(tie("value")),
        fc.sparseArray(tie("value"), { maxLength: 2 }),
        few(fc.tuple(key, tie("value"))).map(Object.fromEntries),
        few(tie("value")).map((items) => new Set(items)),
        few(fc.tuple(leaf, tie("value"))).map((pairs) => new Map(pairs)),
        fc.constantFrom(0, 1).map((ms) => new Date(ms)),
        few(fc.constantFrom(0, 1)).chain((bytes) =>
          fc.constantFrom(new Uint8Array(bytes), new Int8Array(bytes), new Uint8Array(bytes).buffer)
        ),
        tie("value").map((cause) => new Error("m", { cause })),
      ),
    };
  });
  const byText = new Map();
  for (const one of fc.sample(value, { seed: 1, numRuns: 20_000 })) {
    const text = toJson(one);
    JSON.parse(text);
    if (byText.has(text)) assert.ok(isDeepStrictEqual(byText.get(text), one), text);
    else byText.set(text, one);
  }
  assert.ok(byText.size > 3000);
});

test("an object met twice is no cycle", () => {
  const shared = { n: 1 };
  assert.deepEqual(JSON.parse(toJson([shared, { shared }])), [shared, { shared }]);
});

test("what cannot be shown is refused, with its path", () => {
  class Account {
    #balance = 1;
    id = 1;
    get balance() {
      return this.#balance;
    }
  }
  const circular = { a: [] };
  circular.a.push(circular);
  const deep = Array.from({ length: 300 }).reduce((inner) => [inner], []);
  const cases = [
    [{ a: [1, () => {}] }, "value.a[1]: it is a function"],
    [{ "b c": Symbol() }, `value["b c"]: it is a symbol`],
    [circular, "value.a[0]: it is a circular reference"],
    [Promise.resolve(), "a Promise, which needs an await"],
    [[new WeakMap()], "value[0]: it is a WeakMap"],
    [new Blob(["x"]), "a Blob"],
    [[1].values(), "Iterator"],
    [
      new class extends Error {
        #code = 1;
        get code() {
          return this.#code;
        }
      }(),
      "with private fields",
    ],
    [new Account(), "Account whose state is hidden"],
    [Object.create({ inherited: 1 }), "inherited fields"],
    [{ [Symbol("k")]: 1 }, "the key Symbol(k)"],
    [deep, "nested more than 200 deep"],
    [new Array(2 ** 31), "past the limit"],
  ];
  for (const [value, message] of cases) {
    assert.throws(
      () => toJson(value),
      (error) => error.message.includes(message) || assert.fail(error.message),
    );
  }
});

test("state behind a getter is seen or refused, and a getter that only computes adds nothing", () => {
  const balances = new WeakMap();
  class Account {
    constructor(balance) {
      this.owner = "a";
      balances.set(this, balance);
    }
    get balance() {
      return balances.get(this);
    }
    get initials() {
      return [this.owner[0]];
    }
    get twin() {
      return { at: Math.random() };
    }
    get broken() {
      throw new Error("no");
    }
  }
  class Savings extends Account {}
  assert.deepEqual(JSON.parse(toJson(new Savings(5))), {
    "<class Savings>": { owner: "a", "<get balance>": 5 },
  });
  assert.deepEqual(JSON.parse(toJson(Object.defineProperty({}, "n", { get: () => 1 }))), {
    "<get n>": 1,
  });
  class Vault {
    constructor() {
      this.id = 1;
      balances.set(this, 1);
    }
  }
  class Tally extends Map {
    constructor() {
      super();
      balances.set(this, 1);
    }
  }
  assert.throws(
    () => toJson([new Vault()]),
    /value\[0\]: it is an instance of Vault whose state is hidden/,
  );
  assert.throws(() => toJson(new Tally()), /an instance of Tally with private fields/);
});
