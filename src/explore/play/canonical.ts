import { isPlain } from "./move.ts";

/**
 * A value as text that is equal where the values are the same to a caller. Classes, the order of
 * keys and fields that are `undefined` do not count: no layer that sends data can keep those.
 */
export function canonical(value: unknown, parents: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) {
    return typeof value === "function" ? "function" : String(value);
  }
  if (parents.includes(value)) return "circular";
  parents.push(value);
  const text = ofObject(value, parents);
  parents.pop();
  return text;
}

function ofObject(value: object, inside: unknown[]): string {
  const each = (items: Iterable<unknown>) => Array.from(items, (item) => canonical(item, inside));
  if (Array.isArray(value)) return `[${value.map((item) => canonical(item, inside))}]`;
  if (!isPlain(value)) {
    if (value instanceof Map || value instanceof Set) {
      return `${value instanceof Map ? "Map" : "Set"}(${each(value).sort()})`;
    }
    if (value instanceof ArrayBuffer) return `Bytes(${new Uint8Array(value)})`;
    if (value instanceof Uint8Array) return `Bytes(${value.join()})`;
    if (value instanceof Blob) return `Blob(${value.size})`;
    if (value instanceof Date) return `Date(${value.getTime()})`;
    if (value instanceof Error || value instanceof RegExp) return String(value);
    if ("toJSON" in value && typeof value.toJSON === "function") {
      return canonical(value.toJSON(), inside);
    }
    if (Symbol.iterator in value) return `Items(${each(value as Iterable<unknown>)})`;
  }
  let text = "{";
  for (const key of Object.keys(value).sort()) {
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) text += `${JSON.stringify(key)}:${canonical(field, inside)},`;
  }
  return `${text}}`;
}
