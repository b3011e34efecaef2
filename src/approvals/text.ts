import { Buffer } from "node:buffer";
import { decodeText, hasConflictMarkers } from "../text/decode.ts";
import { plainText, wellFormed } from "../text/escape.ts";
import { aString, checkValue, isRecord } from "../text/options.ts";
import { show } from "../text/show.ts";
import { diffText } from "./diff.ts";
import { toJson } from "./json.ts";
import { blurOf, scrub, type Scrubber } from "./scrub.ts";
import { isJson, type Serializer } from "./serializers.ts";
import type { Candidate, Difference } from "./verify.ts";

/** Decides whether two texts match. It may add its own account of how they differ. */
export type Comparator = (approved: string, received: string) => { equal: boolean; diff?: string };

/**
 * How a value becomes text, and how that is compared.
 * @internal
 */
export interface TextOptions {
  /** Takes what changes from run to run out of the serialized value. */
  readonly scrub?: Scrubber | readonly Scrubber[];
  /** Decides whether the two texts match, in place of equality. */
  readonly comparator?: Comparator;
  /** Makes line endings, a final newline and the encoding count. */
  readonly exact?: boolean;
}

const PREVIEW_LINES = 20;
const encoder = new TextEncoder();

/** A value as the candidate for a text baseline. */
export function textCandidate(
  value: unknown,
  serializer: Serializer,
  options: TextOptions,
): Candidate {
  const serialized = serializer.serialize(value);
  checkValue("approve()", "what a serializer returns", serialized, aString);
  const scrubbed = (text: string) => options.scrub ? scrub(text, options.scrub) : text;
  const steady = options.scrub && isJson(serializer)
    ? toJson(value, blurOf(options.scrub))
    : serialized;
  const received = scrubbed(steady);
  if (wellFormed(received) !== received) {
    throw new TypeError(
      `Cannot approve text with half of a surrogate pair. Use { serializer: "json" }.`,
    );
  }
  const content = encoder.encode(received);
  return {
    content,
    preview() {
      const lines = tolerant(received).split("\n", PREVIEW_LINES + 1).map((line) =>
        `+ ${plainText(line.slice(0, 160))}`
      );
      return lines.fill("…", PREVIEW_LINES).join("\n");
    },
    differenceFrom(approved) {
      if (!options.comparator && Buffer.compare(approved, content) === 0) return undefined;
      const difference = compare(approved, received, serializer, options);
      // A stored baseline may have its keys in the order that they had before they were scrubbed.
      const matchesUnsteady = difference && steady !== serialized &&
        !compare(approved, scrubbed(serialized), serializer, options);
      return matchesUnsteady ? undefined : difference;
    },
  };
}

/** Text without what git and editors change unasked. */
export function tolerant(text: string): string {
  return text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n").replace(/\n$/, "");
}

function compare(
  bytes: Uint8Array,
  received: string,
  serializer: Serializer,
  { exact, comparator }: TextOptions,
): Difference | undefined {
  const stored = exact ? decodeExactly(bytes) : decodeText(bytes);
  if (stored === undefined) {
    return {
      summary: `The baseline is not ${
        exact ? "UTF-8" : "UTF-8 or UTF-16"
      } text. Save it as UTF-8, or approve it again.`,
    };
  }
  if (hasConflictMarkers(stored) && !hasConflictMarkers(received)) {
    return {
      summary:
        "The baseline has merge-conflict markers. Resolve the conflict, or approve it again.",
    };
  }
  const [before, after] = [stored, received].map((text) => {
    const kept = exact ? text : tolerant(text);
    const normal = serializer.normalize ? serializer.normalize(kept) : kept;
    checkValue("approve()", "what normalize returns", normal, aString);
    return normal;
  }) as [string, string];
  const verdict = comparator
    ? comparator(before, after)
    : { equal: before === after || (!exact && isJson(serializer) && sameJson(before, after)) };
  if (!isRecord(verdict) || typeof verdict.equal !== "boolean") {
    throw new TypeError(
      `approve(): a comparator must return { equal: boolean }, but returned ${show(verdict)}.`,
    );
  }
  if (verdict.equal) return undefined;
  const { whole, bounded } = diffText(before, after);
  const own = typeof verdict.diff === "string" ? plainText(verdict.diff.slice(0, 5000)) : undefined;
  return {
    summary: own ?? (before === after ? "The comparator rejected it." : bounded),
    diff: verdict.diff ?? whole,
  };
}

function decodeExactly(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return Buffer.compare(encoder.encode(text), bytes) === 0 ? text : undefined;
}

/** Whether two texts are the same JSON, as after a formatter has been over the baseline. */
function sameJson(a: string, b: string): boolean {
  try {
    // Parsing would hide a key that a bad merge has left twice.
    const keys = (text: string) => text.split(/"\s*:/).length;
    return keys(a) === keys(b) && toJson(JSON.parse(a)) === toJson(JSON.parse(b));
  } catch {
    return false;
  }
}
