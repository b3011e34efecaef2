import { shared } from "../host/shared.ts";
import { aFunction, aName, checkOptions, checkValue, type Rule } from "../text/options.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { toJson } from "./json.ts";

/** `json`, `text`, or a name given to {@linkcode registerSerializer}. */
export type SerializerName = "json" | "text" | (string & Record<never, never>);

/** Turns values into the text of a baseline. */
export interface Serializer {
  /** Its name. */
  readonly name?: string;
  /** The ending of its files, such as `csv`. */
  readonly fileExtension: string;
  /** Writes a value. */
  serialize(value: unknown): string;
  /** Applied to both texts before they are compared, to drop what does not matter. */
  normalize?(text: string): string;
}

export const anExtension: Rule = [
  `a file extension such as "txt"`,
  (value) => typeof value === "string" && /^\.?[a-z\d]{1,16}(\.[a-z\d]{1,16})?$/i.test(value),
];

const BUILT_IN: Record<string, Serializer> = {
  json: { fileExtension: "json", serialize: toJson },
  text: {
    fileExtension: "txt",
    serialize(value) {
      if (["string", "number", "bigint", "boolean"].includes(typeof value)) return String(value);
      throw new TypeError(
        `The "text" serializer would lose the content of ${show(value, 80)}. Use "json".`,
      );
    },
  },
};

const registered = shared("serializers", () => new Map<string, Serializer>());

/**
 * Makes a serializer available as `approve(value, { serializer: name })`.
 *
 * ```ts
 * import { registerSerializer } from "@aver/aver/approvals";
 *
 * registerSerializer("lines", {
 *   fileExtension: "txt",
 *   serialize: (lines) => (lines as string[]).join("\n"),
 * });
 * ```
 */
export function registerSerializer(name: string, serializer: Serializer): void {
  const where = "registerSerializer()";
  checkValue(where, "the name", name, aName);
  if (Object.hasOwn(BUILT_IN, name)) {
    throw new TypeError(`${where}: ${show(name)} is built in. Choose another name.`);
  }
  const rules = {
    name: aName,
    fileExtension: anExtension,
    serialize: aFunction,
    normalize: aFunction,
  };
  checkOptions(where, serializer, rules, ["fileExtension", "serialize"]);
  registered.set(name, serializer);
}

/** The serializer of this name or, with no name, the one that suits the value. */
export function serializerFor(name: string | undefined, value: unknown): Serializer {
  const chosen = name ?? (typeof value === "string" ? "text" : "json");
  const serializer = Object.hasOwn(BUILT_IN, chosen) ? BUILT_IN[chosen] : registered.get(chosen);
  if (serializer) return serializer;
  throw new TypeError(
    `approve(): ${
      unknownName("serializer", chosen, [...Object.keys(BUILT_IN), ...registered.keys()])
    }`,
  );
}

/** Whether this is the built-in JSON serializer. */
export function isJson(serializer: Serializer): boolean {
  return serializer === BUILT_IN.json;
}
