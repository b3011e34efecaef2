import { racing } from "../../host/referee.ts";
import { checkValue } from "../../text/options.ts";

type Method = (...args: unknown[]) => unknown;

const wrappers = new WeakMap<object, object>();
const originals = new WeakMap<object, object>();

/**
 * Wraps a store, or any object with async methods, so that `races` can pause an action at each call
 * and let the other go first. Outside `races` it behaves as the store does.
 *
 * ```ts
 * import { interleave } from "@aver/aver";
 *
 * const rows = new Map([["a", 1]]);
 * const store = interleave({ get: async (key: string) => await rows.get(key) });
 * console.log(await store.get("a"));
 * ```
 */
export function interleave<Store extends object>(store: Store): Store {
  checkValue("interleave()", "the store", store, [
    "an object with async methods, and no promise of one",
    (value) => isObject(value) && !(value instanceof Promise),
  ]);
  return wrap(store, "");
}

function isObject(value: unknown): value is object {
  return Object(value) === value;
}

function isAsync(value: unknown): boolean {
  return typeof value === "function" && Object(value)[Symbol.toStringTag] === "AsyncFunction";
}

/** Whether an object of the user's own has, itself or from its classes, a method that passes the test. */
function hasMethod(value: unknown, test: (method: unknown) => boolean): value is object {
  if (!isObject(value) || Object.prototype.toString.call(value) !== "[object Object]") return false;
  for (let part = value; part && part !== Object.prototype; part = Object.getPrototypeOf(part)) {
    for (const key of Object.getOwnPropertyNames(part)) {
      if (key !== "constructor" && test(Object.getOwnPropertyDescriptor(part, key)!.value)) {
        return true;
      }
    }
  }
  return false;
}

/** Whether a store's property is a part of it, as a collection is. Data keeps its identity. */
function isPart(value: unknown, depth = 2): value is object {
  return hasMethod(
    value,
    (member) =>
      (racing.on ? typeof member === "function" : isAsync(member)) ||
      (depth > 0 && isPart(member, depth - 1)),
  );
}

function unwrap(value: unknown): unknown {
  return isObject(value) && originals.get(value) || value;
}

function wrap<T extends object>(store: T, path: string): T {
  const known = originals.has(store) ? store : wrappers.get(store);
  if (known) return known as T;
  const methods = new WeakMap<Method, Method>();
  // A proxy may give nothing but the very properties of a target that is frozen.
  const target = Object.isFrozen(store) && typeof store !== "function"
    ? Object.assign(Object.create(Object.getPrototypeOf(store)), store)
    : store;
  const wrapper = new Proxy<T>(target, {
    get(_, key) {
      const value = Reflect.get(store, key);
      const { configurable, writable } = Object.getOwnPropertyDescriptor(target, key) ?? {};
      if (key === "constructor" || (configurable === false && writable === false)) return value;
      const name = path ? `${path}.${String(key)}` : String(key);
      if (typeof value !== "function") return isPart(value) ? wrap(value, name) : value;
      const method = value as Method;
      if (!methods.has(method)) {
        methods.set(
          method,
          new Proxy(method, { apply: (_, self, args) => call(method, self, args, name) }),
        );
      }
      return methods.get(method);
    },
    set: (_, key, value) => Reflect.set(store, key, value),
    apply: (_, self, args) => call(store as Method, self, args, path || "call"),
  });
  wrappers.set(store, wrapper);
  originals.set(wrapper, store);
  return wrapper;
}

/** The method gets the store itself as `this`, for its private fields. So its own inner calls are no places to pause. */
function call(method: Method, self: unknown, args: unknown[], name: string): unknown {
  // What it hands out may be a part too: a collection, or a transaction for a callback.
  const handed = (value: unknown) =>
    racing.on && hasMethod(value, isAsync) && !("then" in value) ? wrap(value, name) : value;
  const lent = (value: unknown) => isPart(value) && !("then" in value) ? wrap(value, name) : value;
  const takesCallback = racing.on && (isAsync(method) || /transact/i.test(name));
  const given = args.map((arg) =>
    takesCallback && typeof arg === "function"
      ? new Proxy(arg as Method, { apply: (fn, self, args) => fn.apply(self, args.map(lent)) })
      : unwrap(arg)
  );
  const run = () => {
    const result = method.apply(unwrap(self), given);
    if (result === unwrap(self)) return self;
    return racing.on && isAsync(method)
      ? (result as Promise<unknown>).then(handed)
      : handed(result);
  };
  return racing.referee
    ? racing.referee.call({ name, args, isAsync: isAsync(method), run })
    : run();
}
