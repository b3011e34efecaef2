import { locate } from "../scenario/call-site.ts";
import { framesOf, isError } from "../scenario/errors.ts";
import { type Host, SEPARATOR } from "./host.ts";
import { toPath } from "./paths.ts";
import type { DenoGlobal } from "./runtime-types.ts";

/** Set on a test's function, it tells Deno where the test was declared. */
export const LOCATION: unique symbol = Symbol.for("Deno.test.location");

/** `Deno.test` as a host, or nothing where Deno is not running tests. */
export function denoHost(deno: DenoGlobal): Host | undefined {
  if (deno.test.name === "noopTest") return undefined;
  return {
    deniesIo: true,
    currentFile: () => toPath(deno.mainModule),
    test(test) {
      const fn = () => test.run().catch(rethrow);
      const place = locate(test.site);
      // Without this, Deno would attribute every test to this file.
      if (place) Object.assign(fn, { [LOCATION]: `${place.file}:${place.line}:${place.column}` });
      deno.test({
        name: [...test.groups, test.name].join(SEPARATOR),
        ignore: test.mode === "skip" || test.mode === "todo",
        fn,
        ...(test.mode === "only" && { only: true, sanitizeOnly: false }),
        ...(test.pure && { permissions: "none" }),
        ...(test.sharesResources && { sanitizeOps: false, sanitizeResources: false }),
      });
    },
    group: (_name, body) => body(),
    afterAll: (fn) => deno.test.afterAll(() => fn().catch(rethrow)),
    command: (file, filter) => ["deno", "test", "-A", file, `--filter=${filter}`],
  };
}

/** Deno prints a message and then all but the first line of a stack that was set by hand. */
export function rethrow(error: unknown): never {
  if (isError(error)) Reflect.set(error, "stack", [error.name, ...framesOf(error)].join("\n"));
  throw error;
}
