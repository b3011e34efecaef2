import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { baselinePath } from "../../src/approvals/baseline.ts";
import { diffText } from "../../src/approvals/diff.ts";
import { registerSerializer, scrubTimestamps, scrubUuids } from "../../src/approvals/mod.ts";
import { serializerFor } from "../../src/approvals/serializers.ts";
import { textCandidate } from "../../src/approvals/text.ts";
import { portableName } from "../../src/text/file-name.ts";
import { includes, test } from "../support/harness.ts";

const candidate = (value, options = {}) =>
  textCandidate(value, serializerFor(options.serializer, value), options);
const differs = (stored, value, options) =>
  candidate(value, options).differenceFrom(Buffer.from(stored))?.summary;
const written = (value, options) => Buffer.from(candidate(value, options).content).toString();

test("a baseline matches however git or an editor saved it, unless it must be exact", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const forms = [
    "é\r\nb",
    "é\nb\n",
    "\ufeffé\nb",
    utf16("\ufeffé\r\nb\r\n"),
    utf16("\ufeffé\nb").swap16(),
    utf16("é\nb"),
  ];
  for (const form of forms) {
    assert.equal(differs(form, "é\nb"), undefined);
    assert.ok(differs(form, "é\nc"));
    assert.ok(differs(form, "é\nb", { exact: true }));
  }
  assert.ok(differs("a\n\n\n", "a"));
  assert.equal(differs(`{"b":[1],\t"a":2}`, { a: 2, b: [1] }), undefined);
  assert.ok(differs(`{"a":"2"}`, { a: 2 }));
  includes(differs(Buffer.from("caf\xe9", "latin1"), "café"), "not UTF-8 or UTF-16");
  includes(differs("<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs\n", "a"), "merge-conflict markers");
});

test("a diff spells out what cannot be seen", () => {
  includes(
    differs("a b\nc\nd", "a\u00a0b\nc  \n\u200bd\t"),
    "+ a⟨U+00A0⟩b",
    "+ c··",
    "+ ⟨U+200B⟩d⟨TAB⟩",
  );
  includes(differs("a\r\n", "a", { exact: true }), "- a⟨CR⟩", "- ⟨empty line⟩");
  includes(differs("é", "e\u0301"), "- ⟨U+00E9⟩", "+ e⟨U+0301⟩");
  includes(differs("a", "\x1b[31ma"), "+ ⟨U+001B⟩[31ma");
});

test("a diff is bounded, and still shows the place and both sides", () => {
  const lines = (word) => Array.from({ length: 20_000 }, (_, n) => `${word} ${n}`).join("\n");
  const { bounded, whole } = diffText(lines("old"), lines("new"));
  includes(bounded, "- old 0", "+ new 0", "more lines");
  includes(whole, "+ new 19999");
  assert.ok(bounded.split("\n").length < 70);
  includes(
    differs(lines("old"), lines("old").replace("old 500\n", "new 500\n")),
    "@@ line 498\n  old 497",
  );
  const long = differs(
    `${"x".repeat(9000)}A${"x".repeat(9000)}`,
    `${"x".repeat(9000)}B${"x".repeat(9000)}`,
  );
  includes(long, "xAx", "xBx");
  assert.ok(long.length < 500);
});

test("scrubbers number repeated values, and rules replace every match", () => {
  const [a, b] = [crypto.randomUUID(), crypto.randomUUID()];
  const text = `${a} ${b} ${a.toUpperCase()} 2026-01-02T03:04:05.678Z ${
    new Date(0).toUTCString()
  } 2026-01-02T03:04:05.678Z 7 8`;
  assert.equal(
    written(text, {
      scrub: [scrubUuids, scrubTimestamps, { pattern: / [78]/, replacement: " n" }],
    }),
    "<uuid-1> <uuid-2> <uuid-1> <timestamp-1> <timestamp-2> <timestamp-1> n n",
  );
  assert.throws(() => written("a", { scrub() {} }), /what a scrubber returns must be a string/);
});

test("serializers and comparators can be supplied, and their mistakes are named", () => {
  registerSerializer("csv", {
    name: "csv",
    fileExtension: "csv",
    serialize: (row) => row.join(),
    normalize: (text) => text.toLowerCase(),
  });
  assert.equal(differs("A,B", ["a", "b"], { serializer: "csv" }), undefined);
  assert.throws(
    () => written(1, { serializer: "cvs" }),
    /Unknown serializer "cvs". Did you mean "csv"/,
  );
  assert.throws(() => written({}, { serializer: "text" }), /would lose the content/);
  assert.throws(() => written("\ud800"), /surrogate/);
  assert.equal(
    differs("1.0", "1.01", { comparator: (a, b) => ({ equal: Math.abs(a - b) < 0.1 }) }),
    undefined,
  );
  assert.equal(
    differs("a", "a", { comparator: () => ({ equal: false }) }),
    "The comparator rejected it.",
  );
  assert.throws(
    () => differs("a", "b", { comparator: () => true }),
    /must return \{ equal: boolean \}/,
  );
});

test("the names of stored files are fixed", () => {
  assert.deepEqual(
    ["Invoice with 2 items", "total > 10", "total < 10", "合計", "../..", "NUL"].map(portableName),
    [
      "invoice-with-2-items",
      "total-10--3b38b9d764aa",
      "total-10--f34965e7d090",
      "x--c008a6c3ad82",
      "x--a5f1880540f9",
      "nul--ba19c29fc89e",
    ],
  );
  const address = {
    file: "/p/a.spec.ts",
    test: "a b",
    name: "approval",
    ordinal: 2,
    extension: "png",
    protocol: "http",
    perAdapter: true,
    platform: "linux",
  };
  assert.equal(baselinePath(address), "/p/__approvals__/a-b/approval.2@http+linux.approved.png");
});

test("any name is one short, portable part of a path, and odd names share none", () => {
  const names = fc.sample(
    fc.oneof(
      fc.string({ minLength: 1 }),
      fc.string({ unit: "grapheme", minLength: 1 }),
      fc.nat().map((n) => "long ".repeat(60) + n),
    ),
    { seed: 1, numRuns: 3000 },
  );
  const odd = new Set(
    names.filter((name) => !/^[a-z\d -]{1,80}$/i.test(name)).map((name) => name.normalize()),
  );
  for (const name of names) assert.match(portableName(name), /^[a-z\d][a-z\d-]{0,79}$/);
  assert.equal(new Set([...odd].map(portableName)).size, odd.size);
});

test("keys that are scrubbed come in one order, and a baseline in another still matches", () => {
  const options = { scrub: [scrubUuids, scrubTimestamps] };
  const order = ([a, b, c]) => ({ items: { [a]: "tea", [b]: "jam", [c]: "tea", all: 3 }, last: c });
  const texts = fc.sample(fc.uniqueArray(fc.uuid(), { minLength: 3, maxLength: 3 }), {
    seed: 1,
    numRuns: 50,
  })
    .map((ids) => written(order(ids), options));
  assert.equal(new Set(texts).size, 1);
  const [low, high] = ["0", "f"].map((digit) =>
    "00000000-0000-0000-0000-000000000000".replaceAll("0", digit)
  );
  const stored = `{ "<uuid-1>": "tea", "<uuid-2>": "jam" }`;
  assert.equal(differs(stored, { [low]: "tea", [high]: "jam" }, options), undefined);
  includes(differs(stored, { [low]: "tea", [high]: "ham" }, options), "ham");
  const days = (first, second) =>
    written({ "2020-01-01T00:00Z": first, "2020-01-02T00:00Z": second }, options);
  assert.notEqual(days("a", "b"), days("b", "a"));
});
