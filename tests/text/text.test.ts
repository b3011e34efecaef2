import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { snapshot } from "../../src/scenario/snapshot.ts";
import { commandLine, literalPattern, oneLine } from "../../src/text/escape.ts";
import { foldRepeats, Repeats } from "../../src/text/fold.ts";
import { Masker } from "../../src/text/mask.ts";
import { show } from "../../src/text/show.ts";
import { test } from "../support/harness.ts";

const SEEDED = { seed: 1, numRuns: 300 };
const anyText = fc.string({ unit: "binary" });
const anyValue = fc.anything({
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withTypedArray: true,
  withNullPrototype: true,
});

test("any value shows as one bounded line", () => {
  fc.assert(
    fc.property(anyValue, (value) => {
      const text = show(value, 100);
      return text.length < 1000 && !text.includes("\n") && text !== "[unreadable]";
    }),
    SEEDED,
  );
  assert.equal(
    show({ a: [1n, -0], "b c": new Map([[1, new Set()]]), d: new Date(0) }),
    `{ a: [1n, -0], "b c": Map {1 => Set {}}, d: Date(1970-01-01T00:00:00.000Z) }`,
  );
});

test("a snapshot shows as its original did, whatever happens to that", () => {
  fc.assert(
    fc.property(anyValue, (value) => {
      const original = { list: [value] };
      const [before, copy] = [show(original), snapshot(original)];
      original.list.length = 0;
      return show(copy) === before;
    }),
    SEEDED,
  );
});

test("a literal pattern matches its own text", () => {
  fc.assert(
    fc.property(fc.string(), (text) => new RegExp(`^${literalPattern(text)}$`, "u").test(text)),
    SEEDED,
  );
});

test("a shell splits a command line back into its arguments", () => {
  const args = [...fc.sample(fc.string(), SEEDED), ...fc.sample(anyText, SEEDED).map(oneLine)];
  const printed = execFileSync("sh", ["-c", commandLine(["printf", "%s\\n", ...args], false)], {
    encoding: "utf8",
  });
  assert.deepEqual(printed.split("\n").slice(0, -1), args);
});

test("folding keeps the order and the ends, and accounts for every item", () => {
  const unfold = (folded) =>
    folded.reduce(
      (all, one) =>
        one instanceof Repeats
          ? [...all, ...Array(one.times).fill(all.slice(-one.size)).flat()]
          : [...all, one],
      [],
    );
  const runs = fc.array(fc.tuple(fc.array(fc.nat(2), { maxLength: 3 }), fc.nat(9)), {
    maxLength: 5,
  });
  fc.assert(
    fc.property(runs, (parts) => {
      const items = parts.flatMap(([round, times]) => Array(times).fill(round).flat());
      const folded = foldRepeats(items, String);
      assert.deepEqual(unfold(folded), items);
      assert.equal(folded.at(-1), items.at(-1));
    }),
    { seed: 1 },
  );
});

test("no secret survives masking, wherever it stands in a value", () => {
  const secrets = fc.string({ minLength: 1 }).map((text) => `${text}§secret`);
  fc.assert(
    fc.property(secrets, fc.jsonValue({ maxDepth: 2 }), (secret, other) => {
      const value = { early: [other, `said ${secret}`], deep: new Set([{ password: secret }]) };
      const masker = new Masker();
      masker.value(value);
      assert.doesNotMatch(show(masker.value(value), 1e6), /§secret/);
      assert.equal(value.early[1], `said ${secret}`);
    }),
    { seed: 1 },
  );
});
