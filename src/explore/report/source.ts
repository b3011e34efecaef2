import type { Birth } from "../play/births.ts";
import { type Move, type Path, Ref, refsOf } from "../play/move.ts";
import type { Observation } from "../play/player.ts";
import { KEYS } from "../play/results.ts";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A path as it follows a variable in code. `between` joins its later steps. */
export function access(path: Path, between: string): string {
  return path.map((key, at) => {
    const link = at > 0 ? between : "";
    return IDENTIFIER.test(`${key}`) ? `${link || "."}${key}` : `${link}[${JSON.stringify(key)}]`;
  }).join("");
}

/** A value as code. `refer` gives the code for each of its references, in their order. */
export function sourceOf(value: unknown, refer: (ref: Ref) => string = String): string {
  const inner = (item: unknown) => sourceOf(item, refer);
  if (value instanceof Ref) return refer(value);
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
  if (value instanceof File) {
    return `new File(["x".repeat(${value.size})], ${inner(value.name)}, { type: ${
      inner(value.type)
    } })`;
  }
  const fields = Object.entries(value).map(([key, field]) =>
    `${IDENTIFIER.test(key) ? key : JSON.stringify(key)}: ${inner(field)}`
  );
  return fields.length === 0 ? "{}" : `{ ${fields.join(", ")} }`;
}

/** Writes the steps of a sequence as a scenario's lines. An id is taken from the result that it came from. */
export class ScenarioWriter {
  readonly #variables: Map<number, string>;
  readonly #words = new Set<string>();

  /** `others` is a second account, in whose lists the same things may stand elsewhere. */
  constructor(moves: readonly Move[], readonly others: readonly Observation[] = []) {
    const referred = new Set(refsOf(moves).map((ref) => ref.move));
    this.#variables = new Map(
      moves.filter(({ id }) => referred.has(id)).map(({ id }, at) => [id, `result${at + 1}`]),
    );
  }

  /** A call of a step, without its `await`. */
  call(
    word: string,
    { operation: { name }, payload, actor }: Pick<Move, "payload" | "actor"> & {
      operation: { name: string };
    },
    seen?: Observation,
    at = -1,
  ): string {
    this.#words.add(actor === undefined ? word : "as");
    let refs = 0;
    const refer = (ref: Ref) => {
      const nth = refs++;
      return this.#reference(ref, seen!.referred[nth]!, this.others[at]?.referred[nth]);
    };
    const who = actor === undefined ? "" : `as(${JSON.stringify(actor)}).`;
    return `${who}${word}${access([name], "")}(${
      payload === undefined ? "" : sourceOf(payload, refer)
    })`;
  }

  /** A step that only leads up to the point, as a statement. */
  line(word: string, move: Move, seen: Observation, at: number): string {
    const call = this.call(move.operation.kind === "query" ? "query" : word, move, seen, at);
    if (seen.outcome === "refused") {
      return `await ${call}.refused(${seen.reason ? JSON.stringify(seen.reason) : ""});`;
    }
    return `${
      this.#variables.has(move.id) ? `const ${this.#variables.get(move.id)} = ` : ""
    }await ${call};`;
  }

  /** The variable for a move's result, where a later one refers to it. */
  variableOf({ id }: Move): string | undefined {
    return this.#variables.get(id);
  }

  /** The parameter of a function that has these lines. */
  get steps(): string {
    return `{ ${
      ["as", "given", "when", "then", "query"].filter((word) => this.#words.has(word)).join(", ")
    } }`;
  }

  #reference(ref: Ref, { path, beside }: Birth, other?: Birth): string {
    const variable = this.#variables.get(ref.move)!;
    const from = (start: string, rest: Path) =>
      rest.length === 0 ? start : `Object(${start})${access(rest, "")}`;
    if (path.at(-2) === KEYS) {
      return `Object.keys(${from(variable, path.slice(0, -2))})[${path.at(-1)}]`;
    }
    const names = Object.entries(beside).map(([key, name]) =>
      `Object(row)${access([key], "")} === ${sourceOf(name)}`
    );
    if (
      !other || `${other.path}` === `${path}` || names.length === 0 ||
      typeof path.at(-2) !== "number"
    ) return from(variable, path);
    return `${
      from(variable, path.slice(0, -2)).replace(/^result\d+$/, "Object($&)")
    }.find((row: unknown) => ${names.join(" && ")})${access(path.slice(-1), "")}`;
  }
}
