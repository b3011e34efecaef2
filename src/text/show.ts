const MAX_DEPTH = 5;
const MAX_ITEMS = 20;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** Renders any value on one line of about `limit` characters. It never throws. */
export function show(value: unknown, limit = 300): string {
  try {
    return render(value, limit, []);
  } catch {
    return "[unreadable]";
  }
}

/** Renders names as a quoted, comma-separated list. */
export function list(names: Iterable<string>): string {
  return [...names].map((name) => show(name)).join(", ") || "none";
}

/** A count with its noun: `1 step`, `2 steps`. */
export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

/** A share in percent, rounded down to one decimal so that only the whole is 100. */
export function percentage(part: number, whole: number): number {
  return whole === 0 ? 100 : Math.floor(part * 1000 / whole) / 10;
}

function render(value: unknown, room: number, parents: object[]): string {
  switch (typeof value) {
    case "string": {
      const kept = Math.max(room, 20);
      if (value.length <= kept) return JSON.stringify(value);
      return `${JSON.stringify(value.slice(0, kept))}… (${value.length} characters)`;
    }
    case "bigint": {
      const digits = String(value);
      return digits.length > room ? `${digits.slice(0, Math.max(room, 20))}…n` : `${digits}n`;
    }
    case "function":
      return `[function ${value.name || "anonymous"}]`;
    case "object":
      return value === null ? "null" : renderObject(value, room, parents);
    default:
      return Object.is(value, -0) ? "-0" : String(value);
  }
}

function renderObject(value: object, room: number, parents: object[]): string {
  if (parents.includes(value)) return "[circular]";
  if (parents.length >= MAX_DEPTH) return Array.isArray(value) ? "[…]" : "{…}";
  const inside = [...parents, value];
  const item = (entry: unknown, left: number) => render(entry, left, inside);
  if (Array.isArray(value)) return `[${join(value, value.length, room, item)}]`;

  const type: string = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  if (type !== "Object") {
    if (value instanceof Date) return `Date(${value.toJSON() ?? "invalid"})`;
    if (value instanceof Error) return `${value.name}(${item(value.message, room)})`;
    if (value instanceof RegExp || value instanceof URL) {
      return `${type}(${item(String(value), room)})`;
    }
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) {
      return `${type}(${count(value.byteLength, "byte")})`;
    }
    if (value instanceof Blob) {
      const name = value instanceof File ? `${item(value.name, room)}, ` : "";
      return `${name ? "File" : "Blob"}(${name}${value.type && `${value.type}, `}${
        count(value.size, "byte")
      })`;
    }
    if (value instanceof FormData || value instanceof URLSearchParams || value instanceof Headers) {
      return `${type} ${item([...value], room)}`;
    }
    if (value instanceof Set) return `Set {${join(value, value.size, room, item)}}`;
    if (value instanceof Map) {
      const pair = ([k, v]: [unknown, unknown], left: number) =>
        `${item(k, left)} => ${item(v, left)}`;
      return `Map {${join(value, value.size, room, pair)}}`;
    }
  }
  const keys = Object.keys(value);
  const fields = join(keys, keys.length, room, (key, left) => {
    const label = key.length < 80 && IDENTIFIER.test(key) ? key : item(key, 80);
    return `${label}: ${item((value as Record<string, unknown>)[key], left)}`;
  });
  return `${type === "Object" ? "" : `${type} `}{${fields && ` ${fields} `}}`;
}

function join<T>(
  items: Iterable<T>,
  size: number,
  room: number,
  each: (item: T, left: number) => string,
): string {
  let text = "";
  let shown = 0;
  for (const item of items) {
    if (shown > 0) text += ", ";
    if (shown === MAX_ITEMS || text.length >= room) return `${text}… ${size - shown} more`;
    text += each(item, room - text.length);
    shown++;
  }
  return text;
}
