import { diffArrays } from "diff/lib/diff/array.js";
import { count } from "../text/show.ts";

const CONTEXT = 3;
const MAX_LINES = 60;
const MAX_WIDTH = 160;

/** Past this many changed lines, the search for the shortest diff takes too long to be worth it. */
const MAX_EDITS = 1000;

/** Characters that print as nothing, or as a plain space. */
const INVISIBLE = /[^\S ]|[\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;

interface Line {
  readonly sign: " " | "-" | "+";
  readonly text: string;
  /** For a changed line, the line that it replaces or is replaced by. */
  readonly other?: string;
}

/** A diff, whole and cut down to what fits in a failure. */
export interface Diff {
  readonly whole: string;
  readonly bounded: string;
}

/** The lines by which `received` differs from `approved`, with invisible differences spelled out. */
export function diffText(approved: string, received: string): Diff {
  const lines = compare(approved.split("\n"), received.split("\n"));
  const kept = withContext(lines);
  const print = (entry: Line | string, width: number) =>
    typeof entry === "string" ? entry : printLine(entry, width);
  const shown = shorten(kept).map((entry) => print(entry, MAX_WIDTH));
  const head = ["- approved", "+ received", ""];
  return {
    whole: `${[...head, ...kept.map((entry) => print(entry, Infinity))].join("\n")}\n`,
    bounded: [...head, ...shown].join("\n"),
  };
}

function compare(before: string[], after: string[]): Line[] {
  const changes = diffArrays(before, after, { maxEditLength: MAX_EDITS }) ?? coarse(before, after);
  return changes.flatMap(({ added, removed, value }, index) => {
    const counterpart = changes[added ? index - 1 : index + 1];
    const others = counterpart && (added ? counterpart.removed : removed && counterpart.added)
      ? counterpart.value
      : [];
    return value.map((text, at): Line => ({
      sign: added ? "+" : removed ? "-" : " ",
      text,
      other: others[at],
    }));
  });
}

/** All between the common start and the common end, as one change. */
function coarse(
  before: string[],
  after: string[],
): Array<{ added?: boolean; removed?: boolean; value: string[] }> {
  const most = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < most && before[start] === after[start]) start++;
  while (start + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return [
    { value: before.slice(0, start) },
    { removed: true, value: before.slice(start, before.length - end) },
    { added: true, value: after.slice(start, after.length - end) },
    { value: before.slice(before.length - end) },
  ];
}

/** The changed lines and their neighbours. A heading stands where lines were left out. */
function withContext(lines: readonly Line[]): Array<Line | string> {
  const kept: Array<Line | string> = [];
  let [number, skipped] = [0, false];
  for (const [index, line] of lines.entries()) {
    if (line.sign !== "+") number++;
    const near = lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ sign }) =>
      sign !== " "
    );
    if (near && skipped) kept.push(`@@ line ${number}`);
    if (near) kept.push(line);
    skipped = !near;
  }
  return kept;
}

/** Cuts long runs of one sign first, so that a large change still shows both of its sides. */
function shorten(entries: ReadonlyArray<Line | string>): Array<Line | string> {
  if (entries.length <= MAX_LINES) return [...entries];
  let [sign, run] = ["", 0];
  const shown = entries.filter((entry) => {
    const own = typeof entry === "string" ? "" : entry.sign;
    [sign, run] = [own, own === sign ? run + 1 : 1];
    return run <= MAX_LINES / 3;
  }).slice(0, MAX_LINES);
  return [...shown, `… and ${count(entries.length - shown.length, "more line")}`];
}

function printLine({ sign, text, other }: Line, width: number): string {
  let shown = text;
  if (text.length > width) {
    let first = 0;
    while (other !== undefined && first < text.length && text[first] === other[first]) first++;
    const from = Math.max(0, first - width / 2);
    shown = `${from > 0 ? "…" : ""}${text.slice(from, from + width)}${
      from + width < text.length ? "…" : ""
    }`;
  }
  if (sign === " ") {
    return `  ${shown.replace(INVISIBLE, (c) => c === "\t" ? c : spell(c))}`.trimEnd();
  }
  // Two ways of writing one letter, such as "é", look the same on any screen.
  const twins = other?.normalize() === text.normalize();
  const visible = shown.replace(twins ? /[^ -~]/gu : INVISIBLE, spell).replace(
    /(?<! ) +$/,
    (spaces) => "·".repeat(spaces.length),
  );
  return `${sign} ${visible || "⟨empty line⟩"}`;
}

function spell(character: string): string {
  const name = { "\t": "TAB", "\r": "CR" }[character];
  return `⟨${
    name ?? `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`
  }⟩`;
}
