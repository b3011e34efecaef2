import type { Finding } from "./finding.ts";
import { canonical, leavesOf, type Move, partAt, type Path, Ref } from "./move.ts";
import type { Observation } from "./play.ts";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/**
 * A finding as a scenario that expects what its first adapter did. It needs no import, so that it
 * compiles wherever a suite's `test` is in scope. `steady` is a second account by that adapter.
 */
export function scenarioSource(
  title: string,
  { moves, accounts }: Finding,
  steady: readonly Observation[],
): string {
  const { observations } = accounts[0];
  const referred = moves.flatMap(({ payload }) =>
    leavesOf(payload).flatMap(({ leaf }) => leaf instanceof Ref ? leaf.move : [])
  );
  const variables = new Map([...new Set(referred)].map((id, at) => [id, `result${at + 1}`]));
  const lastAction = moves.findLastIndex(({ operation }) => operation.kind === "action");
  const words = new Set<string>();
  const call = (word: string, name: string, payload: unknown) => {
    words.add(word);
    return `await ${word}${access([name], "")}(${
      payload === undefined ? "" : source(payload, variables)
    })`;
  };
  const callOf = ({ operation: { kind, name }, payload }: Move, at: number) =>
    call(kind === "query" ? "query" : at === lastAction ? "when" : "given", name, payload);

  const lines = moves.flatMap((move, at) => {
    const { outcome, broken } = observations[at]!;
    const { name } = move.operation;
    const other = at === moves.length - 1 ? accounts[1]?.observations[at] : undefined;
    if (other && outcome !== "accepted") {
      return [
        `const refused = ${callOf(move, at)}.then(() => false, () => true);`,
        `if (!refused) throw new Error(${JSON.stringify(`${name} was not refused`)});`,
      ];
    }
    if (other?.outcome === "accepted") {
      const path = differingPath(observations[at]!, other, steady[at]);
      return [
        `const actual = ${callOf(move, at)};`,
        check(path, partAt(observations[at]!.result, path)),
      ];
    }
    const variable = variables.has(move.id) ? `const ${variables.get(move.id)} = ` : "";
    const line = `${variable}${callOf(move, at)}${
      outcome === "accepted" ? ";" : ".catch(() => {}); // refused"
    }`;
    if (!broken || accounts.length > 1) return line;
    const { assertion } = broken;
    return [
      line,
      assertion
        ? `${call("then", assertion.name, assertion.payload)};`
        : `// Check here: ${JSON.stringify(broken.name)}`,
    ];
  });
  const used = ["given", "when", "then", "query"].filter((word) => words.has(word));
  return [
    `test(${JSON.stringify(title)}, async ({ ${used.join(", ")} }) => {`,
    ...lines.map((line) => `  ${line}`),
    "});",
  ].join("\n");
}

function check(path: Path, expected: unknown): string {
  const part = path.length === 0 ? "actual" : `Object(actual)${access(path, "?.")}`;
  const wrong = expected instanceof Date
    ? `Number(${part}) !== ${expected.getTime()} || typeof ${part} !== "object"`
    : expected instanceof Set || expected instanceof Map
    ? `String([...Object(${part})].sort()) !== ${JSON.stringify(String([...expected].sort()))}`
    : typeof expected === "object" && expected !== null
    ? `JSON.stringify(${part}) !== ${JSON.stringify(JSON.stringify(expected))}`
    : Number.isNaN(expected)
    ? `!Number.isNaN(${part})`
    : `${part} !== ${source(expected, new Map())}`;
  return `if (${wrong}) throw new Error(\`Unexpected: \${String(${part})}\`);`;
}

/** A place where two results differ: one that `normalize` keeps, and that is the same every time. */
function differingPath(
  ours: Observation,
  theirs: Observation,
  again: Observation | undefined,
): Path {
  const steady = differences(ours.result, theirs.result, [])
    .filter((path) =>
      !again || canonical(partAt(ours.result, path)) === canonical(partAt(again.result, path))
    );
  const kept = differences(ours.normal, theirs.normal, []);
  return steady.find((path) => kept.some((other) => `${other}` === `${path}`)) ??
    steady.find((path) => kept.some((other) => other.at(-1) === path.at(-1))) ?? steady[0] ?? [];
}

function differences(a: unknown, b: unknown, path: Path): Path[] {
  const [left, right] = [canonical(a), canonical(b)];
  if (left === right) return [];
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length
      ? a.flatMap((item, at) => differences(item, b[at], [...path, at]))
      : [[...path, "length"]];
  }
  if (left[0] !== "{" || right[0] !== "{" || path.length > 20) return [path];
  return Object.keys({ ...a as object, ...b as object }).flatMap((key) =>
    differences(partAt(a, [key]), partAt(b, [key]), [...path, key])
  );
}

function access(path: Path, between: string): string {
  return path.map((key, at) => {
    const link = at > 0 ? between : "";
    return IDENTIFIER.test(`${key}`) ? `${link || "."}${key}` : `${link}[${JSON.stringify(key)}]`;
  }).join("");
}

function source(value: unknown, variables: ReadonlyMap<number, string>): string {
  const inner = (item: unknown) => source(item, variables);
  if (value instanceof Ref) {
    return value.path.length === 0
      ? variables.get(value.move)!
      : `Object(${variables.get(value.move)})${access(value.path, "")}`;
  }
  if (typeof value === "bigint") return `${value}n`;
  // A combining mark, or a character that prints as nothing, would not survive being copied.
  if (typeof value === "string") {
    return JSON.stringify(value).replace(
      /[\p{M}\p{C}\p{Z}]/gu,
      (c) => c === " " ? c : `\\u{${c.codePointAt(0)!.toString(16)}}`,
    );
  }
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(inner).join(", ")}]`;
  if (value instanceof Date) return `new Date(${JSON.stringify(value)})`;
  if (value instanceof Set || value instanceof Map || value instanceof Uint8Array) {
    return `new ${value.constructor.name}(${inner([...value])})`;
  }
  const fields = Object.entries(value).map(([key, field]) =>
    `${IDENTIFIER.test(key) ? key : JSON.stringify(key)}: ${inner(field)}`
  );
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}
