import { type Builtin, builtinOf } from "./json-builtins.ts";

const MAX_DEPTH = 200;
const MAX_VALUES = 5_000_000;

/** A key in angle brackets, alone in its object, marks a value that JSON has no form for. */
const TAG = /^<.*>$/s;

/**
 * Writes a value as JSON with sorted keys, so that values that differ never look alike. What JSON
 * lacks is written as `{ "<Type>": content }`. What cannot be shown is refused, with its path.
 * Baselines are stored in this form: do not change what it writes.
 */
export function toJson(value: unknown): string {
  return `${JSON.stringify(new Converter().value(value), null, 2)}\n`;
}

/** Turns a value into one that JSON keeps whole. */
class Converter {
  readonly #parents: object[] = [];
  readonly #path: Array<string | number> = [];
  #values = 0;

  value(value: unknown): unknown {
    switch (typeof value) {
      case "string":
      case "boolean":
        return value;
      case "number":
        if (Object.is(value, -0)) return tagged("number", "-0");
        return Number.isFinite(value) ? value : tagged("number", String(value));
      case "bigint":
        return tagged("BigInt", String(value));
      case "undefined":
        return tagged("undefined", null);
      case "object":
        return value === null ? null : this.#nested(value);
      default:
        return this.#refuse(`a ${typeof value}`);
    }
  }

  #nested(value: object): unknown {
    if (this.#parents.includes(value)) this.#refuse("a circular reference");
    if (this.#parents.length >= MAX_DEPTH) this.#refuse(`nested more than ${MAX_DEPTH} deep`);
    this.#parents.push(value);
    const converted = this.#object(value);
    this.#parents.pop();
    return converted;
  }

  #object(value: object): unknown {
    const type = classOf(value) ?? this.#refuse("an object with inherited fields");
    const builtin = type === "Object" ? undefined : builtinOf(value);
    if (typeof builtin === "string") this.#refuse(builtin);
    if (builtin && type !== builtin.name && hasPrivateFields(value)) {
      this.#refuse(`an instance of ${type} with private fields`);
    }
    if (builtin) return this.#builtin(value, type, builtin);

    for (const key of Object.getOwnPropertySymbols(value)) {
      if (Object.prototype.propertyIsEnumerable.call(value, key)) {
        this.#refuse(`an object with the key ${String(key)}`);
      }
    }
    const keys = Object.keys(value);
    if (type === "Object") {
      const fields = this.#fields(value, keys);
      return keys.length === 1 && TAG.test(keys[0]!) ? tagged("Object", fields) : fields;
    }
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === "function") {
      return tagged(`class ${type} toJSON`, this.value(toJSON.call(value)));
    }
    if (keys.length === 0 || hasPrivateFields(value)) {
      this.#refuse(
        `an instance of ${type || "a class"} whose state is hidden, and that has no toJSON()`,
      );
    }
    return tagged(`class ${type}`, this.#fields(value, keys));
  }

  #builtin(value: object, type: string, { name, content, extraKeys }: Builtin): unknown {
    const converted = Array.isArray(content) ? this.#items(content) : this.value(content);
    const tag = type === name ? name : `${name} ${type}`;
    if (extraKeys.length > 0) {
      return tagged(`${tag} with fields`, [converted, this.#fields(value, extraKeys)]);
    }
    return tag === "Array" ? converted : tagged(tag, converted);
  }

  /** Keys that are whole numbers come first and in numeric order, as in every object. */
  #fields(value: object, keys: string[]): object {
    this.#count(keys.length);
    // Assigning to "__proto__" on an ordinary object would lose the field.
    const fields: Record<string, unknown> = keys.includes("__proto__") ? Object.create(null) : {};
    for (const key of sorted(keys)) fields[key] = this.#at(value, key);
    return fields;
  }

  #items(items: unknown[]): unknown[] {
    this.#count(items.length);
    const converted = [];
    for (let i = 0; i < items.length; i++) {
      converted.push(i in items ? this.#at(items, i) : tagged("hole", null));
    }
    return converted;
  }

  #at(holder: object, key: string | number): unknown {
    this.#path.push(key);
    const converted = this.value((holder as Record<string, unknown>)[key]);
    this.#path.pop();
    return converted;
  }

  #count(values: number): void {
    if ((this.#values += values) > MAX_VALUES) {
      this.#refuse(`past the limit of ${MAX_VALUES} values`);
    }
  }

  #refuse(what: string): never {
    const path = this.#path.slice(0, 30)
      .map((key) => /^[a-z_$][\w$]*$/i.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`)
      .join("");
    throw new TypeError(
      `Cannot approve value${path}: it is ${what}. Map it to data first, or register a serializer.`,
    );
  }
}

/** Sorts in place. Most objects have a few keys, for which `sort()` takes longer to start than this. */
function sorted(keys: string[]): string[] {
  if (keys.length > 10) return keys.sort();
  for (let next = 1; next < keys.length; next++) {
    const key = keys[next]!;
    let at = next;
    for (; at > 0 && keys[at - 1]! > key; at--) keys[at] = keys[at - 1]!;
    keys[at] = key;
  }
  return keys;
}

function tagged(tag: string, content: unknown): object {
  return { [`<${tag}>`]: content };
}

/** The name of a value's class: `Object` for plain data of any realm, and nothing for no class. */
function classOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return "Object";
  if (Object.hasOwn(prototype, "constructor")) return String(prototype.constructor.name);
  // Some parsers make dictionaries whose prototype is an empty one.
  const empty = Reflect.ownKeys(prototype).length === 0 &&
    Object.getPrototypeOf(prototype) === null;
  return empty ? "Object" : builtinOf(value) ? "" : undefined;
}

/** No reflection shows private fields, but a class's source does. */
function hasPrivateFields(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype !== null &&
    (/[{};\n]\s*#[\w$]+\s*[=;}\n]/.test(String(prototype.constructor)) ||
      hasPrivateFields(prototype));
}
