import { hasPrivateFields, hasWeakFields, hiddenState } from "./hidden-state.ts";
import { type Builtin, builtinOf } from "./json-builtins.ts";

const MAX_DEPTH = 200;
const MAX_VALUES = 5_000_000;

type Blur = (text: string) => string;

/** A key in angle brackets, alone in its object, marks a value that JSON has no form for. */
const TAG = /^<.*>$/s;

/**
 * Writes a value as JSON with sorted keys, so that values that differ never look alike. What JSON
 * lacks is written as `{ "<Type>": content }`. What cannot be shown is refused, with its path.
 * Baselines are stored in this form: do not change what it writes. `blur` takes out of a text what
 * changes from run to run, so that the order of keys does not depend on that.
 */
export function toJson(value: unknown, blur?: Blur): string {
  return `${JSON.stringify(new Converter(blur).value(value), null, 2)}\n`;
}

/** Turns a value into one that JSON keeps whole. */
class Converter {
  readonly #parents: object[] = [];
  readonly #path: Array<string | number> = [];
  #values = 0;

  constructor(readonly blur?: Blur) {}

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
    if (builtin && type !== builtin.name && (hasPrivateFields(value) || hasWeakFields(value))) {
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
      if (Object.getOwnPropertyNames(value).length > keys.length) {
        this.#addHidden(fields, value, keys);
      }
      return keys.length === 1 && TAG.test(keys[0]!) ? tagged("Object", fields) : fields;
    }
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === "function") {
      return tagged(`class ${type} toJSON`, this.value(toJSON.call(value)));
    }
    const refuse = () =>
      this.#refuse(
        `an instance of ${type || "a class"} whose state is hidden, and that has no toJSON()`,
      );
    if (keys.length === 0 || hasPrivateFields(value)) refuse();
    const fields = this.#fields(value, keys);
    if (!this.#addHidden(fields, value, keys) && hasWeakFields(value)) refuse();
    return tagged(`class ${type}`, fields);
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
    const { blur } = this;
    if (blur && keys.some((key) => blur(key) !== key)) {
      const converted = keys.map((key) => [key, this.#at(value, key)] as const);
      for (const [key, field] of sortedBlurred(converted, blur)) fields[key] = field;
    } else for (const key of sorted(keys)) fields[key] = this.#at(value, key);
    return fields;
  }

  /** Adds what only getters show, and says whether there is any. */
  #addHidden(fields: object, value: object, keys: readonly string[]): boolean {
    const hidden = Object.fromEntries(hiddenState(value, keys));
    const names = sorted(Object.keys(hidden));
    for (const name of names) Object.assign(fields, { [`<get ${name}>`]: this.#at(hidden, name) });
    return names.length > 0;
  }

  #items(items: unknown[]): unknown[] {
    this.#count(items.length);
    const converted: unknown[] = [];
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

/** Sorts by key and then by value, both blurred. Fields that still look alike keep their own order. */
function sortedBlurred<Field extends readonly [string, unknown]>(
  fields: Field[],
  blur: Blur,
): Field[] {
  return fields.map((field) => ({
    field,
    text: `${blur(field[0])}\0${blur(JSON.stringify(field[1]))}`,
  }))
    .sort((a, b) => a.text < b.text ? -1 : a.text > b.text ? 1 : 0).map(({ field }) => field);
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
