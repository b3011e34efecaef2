import { Buffer } from "node:buffer";
import pixelmatch from "pixelmatch";
// @ts-ignore: a project that checks this source, as one that installs it from git may, lacks the types.
// @ts-types="@types/pngjs"
import { PNG } from "pngjs";
import { count } from "../text/show.ts";
import type { Candidate, Difference } from "./verify.ts";

/** How far two pictures may differ. */
export interface Tolerance {
  readonly threshold: number;
  readonly maxDiffPixels: number;
}

/** The most pixels in a picture. A header can claim far more than memory holds. */
const MAX_PIXELS = 100_000_000;

/** The threshold of Aver for Node. */
const LEGACY_THRESHOLD = 0.1;

/** A PNG as the candidate for a visual baseline. */
export function imageCandidate(content: Uint8Array, tolerance: Tolerance): Candidate {
  const fault = checkHeader(content);
  if (fault) throw new Error(`The screenshot ${fault}.`);
  return {
    content,
    differenceFrom(approved) {
      if (Buffer.compare(approved, content) === 0) return undefined;
      const before = decode(approved);
      if (typeof before === "string") return { summary: `The baseline ${before}.` };
      const after = decode(content);
      if (typeof after === "string") throw new Error(`The screenshot ${after}.`);
      const difference = compare(before, after, tolerance);
      const faint = difference && tolerance.threshold < LEGACY_THRESHOLD &&
        !compare(before, after, { ...tolerance, threshold: LEGACY_THRESHOLD });
      const onlyHere =
        `It would pass with { threshold: ${LEGACY_THRESHOLD} }, at which Aver for Node compares pictures. Here it is ${tolerance.threshold}.`;
      return faint ? { ...difference, onlyHere } : difference;
    },
  };
}

function checkHeader(content: Uint8Array): string | undefined {
  const bytes = Buffer.from(content.subarray(0, 64));
  if (bytes.includes("git-lfs")) return `is a Git LFS pointer, not a picture. Run "git lfs pull"`;
  if (bytes.length < 24 || bytes.toString("hex", 0, 8) !== "89504e470d0a1a0a") {
    return "is damaged: it is not a PNG";
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  return width * height > MAX_PIXELS
    ? `is ${width}×${height}, past the limit of ${MAX_PIXELS} pixels`
    : undefined;
}

function decode(content: Uint8Array): PNG | string {
  try {
    return checkHeader(content) ?? PNG.sync.read(Buffer.from(content));
  } catch {
    return "is a damaged PNG. Restore it, or approve it again";
  }
}

function compare(
  before: PNG,
  after: PNG,
  { threshold, maxDiffPixels }: Tolerance,
): Difference | undefined {
  const width = Math.max(before.width, after.width);
  const height = Math.max(before.height, after.height);
  const diff = new PNG({ width, height });
  // Anti-aliased pixels count too: in small type, they are most of what makes one digit another.
  const changed = pixelmatch(padded(before, diff), padded(after, diff), diff.data, width, height, {
    threshold,
    includeAA: true,
  });
  const resized = before.width !== after.width || before.height !== after.height;
  if (!resized && changed <= maxDiffPixels) return undefined;
  const summary = resized
    ? `The size changed from ${before.width}×${before.height} to ${after.width}×${after.height}.`
    : `${count(changed, "pixel")} of ${width * height} changed, and ${maxDiffPixels} may.`;
  return { summary, diff: PNG.sync.write(diff) };
}

/** A picture's pixels on a canvas of the given size. What it does not cover is transparent. */
function padded(image: PNG, { width, height }: PNG): Uint8Array {
  const canvas = new Uint8Array(width * height * 4);
  for (let row = 0; row < image.height; row++) {
    canvas.set(
      image.data.subarray(row * image.width * 4, (row + 1) * image.width * 4),
      row * width * 4,
    );
  }
  return canvas;
}
