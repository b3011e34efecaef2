import { isError } from "../scenario/errors.ts";

/** A built-in object, taken apart. */
export interface Builtin {
  readonly name: string;
  /** Its state, as simpler values. */
  readonly content: unknown;
  /** Its own keys that are no part of that state. */
  readonly extraKeys: string[];
}

const INDEX = /^(0|[1-9]\d*)$/;

const entries = (value: Iterable<unknown>) => [...value];
const unboxed = (value: object) => value.valueOf();

// The parameters are `never` so that each reader can name the type that its key stands for.
const READERS: Record<string, (value: never) => unknown> = {
  Date: (date: Date) => date.toJSON() ?? "invalid",
  Map: entries,
  Set: entries,
  Headers: entries,
  FormData: entries,
  RegExp: String,
  URL: String,
  URLSearchParams: String,
  Number: unboxed,
  String: unboxed,
  Boolean: unboxed,
  BigInt: unboxed,
  ArrayBuffer: (buffer: ArrayBuffer) => hex(new Uint8Array(buffer)),
  SharedArrayBuffer: (buffer: ArrayBuffer) => hex(new Uint8Array(buffer)),
  DataView: (view: DataView) => hex(new Uint8Array(view.buffer, view.byteOffset, view.byteLength)),
  Uint8Array: hex,
};

/** Takes a built-in apart, or says why it cannot be shown. It gives nothing for other objects. */
export function builtinOf(value: object): Builtin | string | undefined {
  if (Array.isArray(value)) {
    const keys = Object.keys(value);
    // Indices come first, so any other key shows at the end.
    const extraKeys = INDEX.test(keys.at(-1) ?? "0") ? [] : keys.filter((key) => !INDEX.test(key));
    return { name: "Array", content: value, extraKeys };
  }
  if (isError(value)) return errorParts(value);
  const name = Object.prototype.toString.call(value).slice("[object ".length, -1);
  const parts = (content: unknown) => ({
    name,
    content,
    extraKeys: ArrayBuffer.isView(value) ? [] : Object.keys(value),
  });
  if (Object.hasOwn(READERS, name)) return parts(READERS[name]!(value as never));
  if (ArrayBuffer.isView(value)) return parts(Array.from(value as Int32Array));
  if (name.startsWith("Temporal.")) return parts(String(value));
  const native = name in globalThis || /Iterator|Generator|^Intl\./.test(name);
  if (name === "Object" || !native) return undefined;
  return name === "Promise"
    ? "a Promise, which needs an await"
    : `a ${name}, whose content cannot be read at once`;
}

function errorParts(error: Error): Builtin {
  const keys = new Set([
    "name",
    "message",
    ...["cause", "errors", "error", "suppressed"].filter((key) => Object.hasOwn(error, key)),
    ...Object.keys(error).filter((key) => key !== "stack"),
  ]);
  const content = Object.fromEntries([...keys].map((key) => [key, Reflect.get(error, key)]));
  return { name: "Error", content, extraKeys: [] };
}

/** Bytes in hex: one string, or one for each 32 bytes so that a diff can show where they differ. */
function hex(bytes: Uint8Array): string | string[] {
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return bytes.length <= 32 ? digits : digits.match(/.{1,64}/g)!;
}
