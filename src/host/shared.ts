const KEY = Symbol.for("aver.state.v1");

/**
 * A named part of the process-wide state. It hangs on `globalThis`, because a project can end up
 * with two copies of this package, and both must see the same adapters and the same running test.
 */
export function shared<T>(name: string, create: () => T): T {
  const holder = globalThis as { [KEY]?: Record<string, unknown> };
  return ((holder[KEY] ??= {})[name] ??= create()) as T;
}
