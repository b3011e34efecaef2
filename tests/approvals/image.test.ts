import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { PNG } from "pngjs";
import { imageCandidate } from "../../src/approvals/image.ts";
import { includes, test } from "../support/harness.ts";

function picture(width, height, [r, g, b] = [0x52, 0x91, 0xdd], options = {}) {
  const png = new PNG({ width, height });
  png.data.fill(Buffer.from([r, g, b, 255]));
  return PNG.sync.write(png, options);
}

const compare = (approved, received, more) =>
  imageCandidate(received, { threshold: 0.01, maxDiffPixels: 0, ...more }).differenceFrom(approved);

test("threshold is the colour tolerance, and maxDiffPixels the number of pixels", () => {
  const [before, after] = [picture(4, 4), picture(4, 4, [0x52, 0x91, 0xaa])];
  includes(compare(before, after).summary, "16 pixels of 16 changed");
  assert.equal(compare(before, after, { threshold: 0.3 }), undefined);
  assert.equal(compare(before, after, { maxDiffPixels: 16 }), undefined);
  assert.ok(compare(before, after, { maxDiffPixels: 15 }));
});

test("a difference that Aver for Node's threshold lets pass says so", () => {
  const faint = compare(picture(4, 4), picture(4, 4, [0x52, 0x99, 0xdd]));
  includes(faint.onlyHere, "It would pass with { threshold: 0.1 }");
  assert.equal(compare(picture(4, 4), picture(4, 4, [0, 0, 0])).onlyHere, undefined);
});

test("a baseline that an optimizer has rewritten still matches", () => {
  assert.equal(
    compare(picture(4, 4, [9, 9, 9], { colorType: 0 }), picture(4, 4, [9, 9, 9])),
    undefined,
  );
});

test("a change of size names both sizes, and still has a diff", () => {
  const { summary, diff } = compare(picture(4, 6), picture(5, 3), { maxDiffPixels: 1000 });
  assert.equal(summary, "The size changed from 4×6 to 5×3.");
  const { width, height } = PNG.sync.read(diff);
  assert.deepEqual([width, height], [5, 6]);
});

test("a baseline that is no picture says what it is", () => {
  const good = picture(40, 40);
  const huge = Buffer.from(good).fill(0x7f, 16, 24);
  includes(
    compare(Buffer.from("version https://git-lfs.github.com/spec/v1\noid sha256:0"), good).summary,
    "Git LFS pointer",
  );
  includes(compare(Buffer.alloc(0), good).summary, "not a PNG");
  includes(compare(huge, good).summary, "past the limit");
  for (let at = 24; at < good.length; at += 7) {
    includes(compare(good.subarray(0, at), good).summary, "damaged");
    const flipped = Buffer.from(good);
    flipped[at] ^= 0x10;
    includes(compare(flipped, good).summary, "damaged");
  }
});
