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
  return `${new Writer().value(value, "")}\n`;
}

class Writer {
  readonly #parents: object[] = [];
  readonly #path: Array<string | number> = [];
  #values = 0;

  value(value: unknown, pad: string): string {
    if (++this.#values > MAX_VALUES) this.#refuse(`past the limit of ${MAX_VALUES} values`);
    switch (typeof value) {
      case "string":
      case "boolean":
        return JSON.stringify(value);
      case "number":
        if (Object.is(value, -0)) return tagged("number", `"-0"`, pad);
        return Number.isFinite(value) ? String(value) : tagged("number", `"${value}"`, pad);
      case "bigint":
        return tagged("BigInt", `"${value}"`, pad);
      case "undefined":
        return tagged("undefined", "null", pad);
      case "object":
        return value === null ? "null" : this.#nested(value, pad);
      default:
        return this.#refuse(`a ${typeof value}`);
    }
  }

  #nested(value: object, pad: string): string {
    if (this.#parents.includes(value)) this.#refuse("a circular reference");
    if (this.#parents.length >= MAX_DEPTH) this.#refuse(`nested more than ${MAX_DEPTH} deep`);
    this.#parents.push(value);
    const text = this.#object(value, pad);
    this.#parents.pop();
    return text;
  }

  #object(value: object, pad: string): string {
    const inner = `${pad}  `;
    const type = classOf(value) ?? this.#refuse("an object with inherited fields");
    const builtin = type === "Object" ? undefined : builtinOf(value);
    if (typeof builtin === "string") this.#refuse(builtin);
    if (builtin) return this.#builtin(value, type, builtin, pad);

    const keys = this.#keys(value);
    if (type === "Object") {
      const looksTagged = keys.length === 1 && TAG.test(keys[0]!);
      return looksTagged
        ? tagged("Object", this.#fields(value, keys, inner), pad)
        : this.#fields(value, keys, pad);
    }
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === "function") {
      return tagged(`class ${type} toJSON`, this.value(toJSON.call(value), inner), pad);
    }
    if (keys.length === 0 || hasPrivateFields(value)) {
      this.#refuse(
        `an instance of ${type || "a class"} whose state is hidden, and that has no toJSON()`,
      );
    }
    return tagged(`class ${type}`, this.#fields(value, keys, inner), pad);
  }

  #builtin(value: object, type: string, { name, content, covers }: Builtin, pad: string): string {
    const keys = this.#keys(value).filter((key) => !covers?.(key));
    const write = (at: string) =>
      Array.isArray(content) ? this.#items(content, at) : this.value(content, at);
    if (keys.length === 0 && name === "Array" && type === name) return write(pad);
    const tag = type === name ? name : `${name} ${type}`;
    if (keys.length === 0) return tagged(tag, write(`${pad}  `), pad);
    const deep = `${pad}    `;
    return tagged(
      `${tag} with fields`,
      block("[", [write(deep), this.#fields(value, keys, deep)], "]", `${pad}  `),
      pad,
    );
  }

  #keys(value: object): string[] {
    const symbol = Object.getOwnPropertySymbols(value)
      .find((key) => Object.prototype.propertyIsEnumerable.call(value, key));
    if (symbol && !builtinOf(value)) this.#refuse(`an object with the key ${String(symbol)}`);
    return ArrayBuffer.isView(value) ? [] : Object.keys(value);
  }

  #fields(value: object, keys: string[], pad: string): string {
    const lines = keys.sort().map((key) =>
      `${JSON.stringify(key)}: ${this.#at(value, key, `${pad}  `)}`
    );
    return block("{", lines, "}", pad);
  }

  #items(items: unknown[], pad: string): string {
    if (items.length > MAX_VALUES) this.#refuse(`past the limit of ${MAX_VALUES} values`);
    const inner = `${pad}  `;
    const lines = Array.from(
      items,
      (_, i) => i in items ? this.#at(items, i, inner) : tagged("hole", "null", inner),
    );
    return block("[", lines, "]", pad);
  }

  #at(holder: object, key: string | number, pad: string): string {
    this.#path.push(key);
    const text = this.value((holder as Record<string, unknown>)[key], pad);
    this.#path.pop();
    return text;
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

function block(open: string, lines: readonly string[], close: string, pad: string): string {
  return lines.length === 0
    ? open + close
    : `${open}\n${pad}  ${lines.join(`,\n${pad}  `)}\n${pad}${close}`;
}

function tagged(tag: string, content: string, pad: string): string {
  const field = `${JSON.stringify(`<${tag}>`)}: ${content}`;
  return content.includes("\n") ? block("{", [field], "}", pad) : `{ ${field} }`;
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
    (/\bthis\.#|[{;\n]\s*#[\w$]+\s*[=;]/.test(String(prototype.constructor)) ||
      hasPrivateFields(prototype));
}
