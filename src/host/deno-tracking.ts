import { captureCallSite, locate } from "../scenario/call-site.ts";
import { attemptAll } from "../scenario/errors.ts";
import { isRecord } from "../text/options.ts";
import { LOCATION, rethrow } from "./deno.ts";
import type { PlainTest } from "./host.ts";
import { toPath } from "./paths.ts";
import type { DenoGlobal } from "./runtime-types.ts";

type AnyFunction = (...args: unknown[]) => unknown;

interface TestContext {
  readonly name: string;
  readonly parent?: TestContext;
  step: AnyFunction;
}

/** Runs a test's body so that what it calls can find the test. */
type Enter = (test: PlainTest, body: () => unknown) => unknown;

/** Deno does not say which test is running, so this wraps `Deno.test` and `t.step` to find out. */
export function trackDenoTests(deno: DenoGlobal, enter: Enter): void {
  function wrapBody(body: AnyFunction): AnyFunction {
    const file = toPath(deno.mainModule);
    const wrapped = async (...args: unknown[]) => {
      const t = args.findLast(isContext);
      if (!t) return await body(...args);
      t.step = wrapRegister(t.step);
      const checks: Array<() => void> = [];
      const test = {
        file,
        name: nameOf(t),
        ownName: t.name,
        atEnd: checks.push.bind(checks),
      };
      await enter(test, () => body(...args));
      if (checks.length > 0) await attemptAll(checks).catch(rethrow);
    };
    // A test may take its name from its function.
    return Object.defineProperty(Object.assign(wrapped, body), "name", { value: body.name });
  }

  function wrapRegister(register: AnyFunction): AnyFunction {
    const apply = (target: AnyFunction, self: unknown, args: unknown[]) => {
      const place = locate(captureCallSite(apply));
      const wrap = (body: AnyFunction) =>
        Object.assign(
          wrapBody(body),
          place && !(LOCATION in body) && {
            [LOCATION]: `${place.file}:${place.line}:${place.column}`,
          },
        );
      return Reflect.apply(
        target,
        self,
        args.map((arg) => {
          if (typeof arg === "function") return wrap(arg as AnyFunction);
          return isRecord(arg) && typeof arg.fn === "function"
            ? { ...arg, fn: wrap(arg.fn as AnyFunction) }
            : arg;
        }),
      );
    };
    return new Proxy(register, {
      apply,
      get(target, key) {
        const value = Reflect.get(target, key);
        if (key === "only" || key === "ignore") return wrapRegister(value);
        return key === "each" ? (...rows: unknown[]) => wrapRegister(value(...rows)) : value;
      },
    });
  }

  Object.assign(deno, { test: wrapRegister(deno.test as AnyFunction) });
}

function isContext(value: unknown): value is TestContext {
  return isRecord(value) && typeof value.step === "function" && typeof value.origin === "string";
}

function nameOf(t: TestContext): string {
  return t.parent ? `${nameOf(t.parent)} ${t.name}` : t.name;
}
