import { builtin } from "../host/runtime.ts";

const PRIVATE_FIELD = /[{};\n/]\s*#[\p{ID_Continue}$]+\s*[=;}\n]/u;

/** How a private field is made by hand, or by a compiler for an older target. */
const WEAK_FIELD = /\.set\(\s*this\s*,|__privateAdd\(|[cC]lass_?[pP]rivate_?[fF]ield_?[iI]nit/;

/** An object's prototypes, nearest first, without `Object`'s. */
function prototypesOf(value: object): object[] {
  const prototype = Object.getPrototypeOf(value);
  return prototype && Object.getPrototypeOf(prototype)
    ? [prototype, ...prototypesOf(prototype)]
    : [];
}

/** No reflection shows private fields, but a class's source does. */
export function hasPrivateFields(value: object): boolean {
  return prototypesOf(value).some(({ constructor }) => PRIVATE_FIELD.test(String(constructor)));
}

/** Whether an instance's class keeps something for it in a `WeakMap`. */
export function hasWeakFields(value: object): boolean {
  return prototypesOf(value).some(({ constructor }) => WEAK_FIELD.test(String(constructor)));
}

function attempt(getter: () => unknown, on: object): { value: unknown } | undefined {
  try {
    return { value: getter.call(on) };
  } catch {
    return undefined;
  }
}

/**
 * What an object's getters give that does not follow from its `fields`, by their names. A getter
 * follows from them where it says the same of a copy that has nothing else.
 */
export function hiddenState(value: object, fields: readonly string[]): Array<[string, unknown]> {
  const seen = new Set(fields);
  const getters = [value, ...prototypesOf(value)].flatMap((holder) =>
    Object.getOwnPropertyNames(holder).flatMap((name) => {
      const get = !seen.has(name) && Object.getOwnPropertyDescriptor(holder, name)!.get;
      seen.add(name);
      return get ? { name, get, own: holder === value } : [];
    })
  );
  if (getters.length === 0) return [];
  const copy = Object.create(
    Object.getPrototypeOf(value),
    Object.getOwnPropertyDescriptors({ ...value }),
  );
  return getters.flatMap(({ name, get, own }): Array<[string, unknown]> => {
    const [copied, real] = [own ? undefined : attempt(get, copy), attempt(get, value)];
    // One that reads the clock, or makes a function, differs even from itself.
    const { isDeepStrictEqual } = builtin("node:util");
    const hidden = real && !isDeepStrictEqual(copied, real) &&
      isDeepStrictEqual(attempt(get, value), real);
    return hidden ? [[name, real.value]] : [];
  });
}
