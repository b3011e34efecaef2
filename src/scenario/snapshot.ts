// Bounds on the work of one copy. What lies past them is kept by reference.
const MAX_DEPTH = 12;
const MAX_ITEMS = 1000;
const MAX_OBJECTS = 10_000;
const MAX_BYTES = 65_536;

/** Copies a value, so that a trace shows it as it was. It never throws. */
export function snapshot(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  try {
    return flatCopy(value) ?? copy(value, 0, new Map());
  } catch {
    return value;
  }
}

/** The copy of a plain object that holds no other: most payloads are one. */
function flatCopy(value: object): object | undefined {
  if (Object.getPrototypeOf(value) !== Object.prototype) return undefined;
  const fields: Record<string, unknown> = { ...value };
  for (const key in fields) if (typeof fields[key] === "object") return undefined;
  return fields;
}

function copy(value: unknown, depth: number, copies: Map<object, unknown>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (depth > MAX_DEPTH || copies.size > MAX_OBJECTS) return value;
  const item = (entry: unknown, index = 0) =>
    index < MAX_ITEMS ? copy(entry, depth + 1, copies) : entry;
  const keep = <T>(made: T) => (copies.set(value, made), made);

  const prototype = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype) {
    if (Array.isArray(value)) {
      const array = keep(value.slice());
      for (let i = 0; i < array.length && i < MAX_ITEMS; i++) array[i] = item(array[i]);
      return array;
    }
    if (value instanceof Date) return new Date(value.getTime());
    if (value instanceof Set) return keep(new Set([...value].map(item)));
    if (value instanceof Map) {
      const map = keep(new Map());
      for (const [key, entry] of value) map.set(key, item(entry, map.size));
      return map;
    }
    if (ArrayBuffer.isView(value)) {
      const small = value instanceof Uint8Array && value.length <= MAX_BYTES;
      return small ? Uint8Array.prototype.slice.call(value) : value;
    }
    // Built-ins and classes with private fields hold state that a copy would lose.
    const opaque = Object.prototype.toString.call(value) !== "[object Object]";
    if (opaque || Object.keys(value).length === 0) return value;
  }
  const fields: Record<string, unknown> = keep({ ...value });
  for (const key in fields) fields[key] = item(fields[key]);
  return prototype === Object.prototype ? fields : Object.setPrototypeOf(fields, prototype);
}
