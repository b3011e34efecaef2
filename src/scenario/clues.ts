import { aName, aString, checkValue } from "../text/options.ts";

/** What an error says of itself, for the judgement of the step that threw it. */
export interface Clues {
  /** The reason of a refusal that was made as one. */
  readonly refusal?: string;
  /** Words, any of which is its reason if the domain declares it. */
  readonly reasons?: readonly string[];
  /** Why it is an evident crash. */
  readonly crash?: string;
}

const CLUES = Symbol.for("aver.error.clues");

/** Adds to what an error says of itself, and returns it. */
export function withClues<E extends object>(error: E, clues: Clues): E {
  const value = { ...cluesOf(error), ...clues };
  Reflect.defineProperty(error, CLUES, { value, configurable: true });
  return error;
}

/** What a thrown value says of itself. */
export function cluesOf(thrown: unknown): Clues {
  return Object(thrown)[CLUES] ?? {};
}

/** The values of these fields that are strings or numbers, as text. */
export function wordsIn(holder: unknown, ...fields: string[]): string[] {
  return fields.map((field): unknown => Object(holder)[field])
    .filter((value) => typeof value === "string" || typeof value === "number").map(String);
}

/**
 * Makes the error by which a handler says that the system refused a step.
 *
 * ```ts
 * import { refusal } from "@aver/aver";
 *
 * console.log(refusal("no-copy", "No copy of Emma is on the shelf").reason);
 * ```
 */
export function refusal(
  reason: string,
  message: string = reason,
): Error & { readonly reason: string } {
  checkValue("refusal()", "the reason", reason, aName);
  checkValue("refusal()", "the message", message, aString);
  const error = Object.assign(new Error(message), { reason });
  Object.defineProperty(error, "name", { value: "Refusal", writable: true, configurable: true });
  return withClues(error, { refusal: reason });
}
