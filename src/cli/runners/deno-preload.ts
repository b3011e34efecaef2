import { existsSync, readFileSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type NameFilter, patternOf } from "../../host/host.ts";
import { toPath } from "../../host/paths.ts";
import { INVOCATION_VARIABLE } from "../../suite/config/invocation.ts";
import { ENTRY } from "./deno-entry.ts";
import { writeModule } from "./deno-modules.ts";

const STARTED = "started";

/** Whether Deno's patterns, which are Rust's, mean by a filter what JavaScript does. One that it cannot read selects nothing. */
export function isPortable(filter: NameFilter): boolean {
  const pattern = patternOf(filter)?.replace(/\\[.*+?^${}()|[\]\\]/g, "") ?? "";
  return !/[\\[\]{}]|\(\?/.test(pattern);
}

/** Has `Deno.test` take only the tests that match, and place each where it was declared. */
const FILTER = `
const LOCATION = Symbol.for("Deno.test.location");
const filtering = (register) => new Proxy(register, {
  get: (target, key) => key === "only" || key === "ignore" ? filtering(target[key]) : target[key],
  apply(target, self, args) {
    const name = args.map((arg) => typeof arg === "string" ? arg : arg?.name).find(Boolean);
    if (name && !pattern.test(name)) return;
    const body = args.map((arg) => arg?.fn ?? arg).find((arg) => typeof arg === "function");
    const place = /\\w+:\\/\\/.*:\\d+:\\d+/.exec(new Error().stack.split("\\n")[2] ?? "");
    if (body && place && !(LOCATION in body)) Reflect.set(body, LOCATION, place[0]);
    return Reflect.apply(target, self, args);
  },
});
Deno.test = filtering(Deno.test);
`;

/** It learns the run from a variable, so that its own source stays the same. Without leave to read that, neither does Aver. */
const source = (pattern: string | undefined) => `
const granted = (what) => Deno.permissions.querySync(what).state === "granted";
const state = globalThis[Symbol.for("aver.state.v1")] ??= {};
const pattern = state.pattern = new RegExp(${JSON.stringify(pattern ?? "")});
state.started = (url) => {
  const variable = "${INVOCATION_VARIABLE}";
  const path = granted({ name: "env", variable }) && JSON.parse(Deno.env.get(variable)).scratch + "/${STARTED}";
  if (path && granted({ name: "write", path })) Deno.writeTextFileSync(path, url + "\\n", { append: true });
};
// An entry does both for each of its files.
if (!/modules\\/${ENTRY}-\\w+\\.js$/.test(Deno.mainModule)) {
  state.started(Deno.mainModule);
  ${pattern === undefined ? "" : FILTER}
}`;

/** Writes the module that runs before each spec file, since Deno's report has no word of a file with no test to run. */
export function writePreload(root: string, pattern: string | undefined): string {
  return pathToFileURL(writeModule(root, "preload", source(pattern))).href;
}

/** The spec files before which that module has run, since this was last asked. */
export function startedIn(scratch: string): string[] {
  const path = `${scratch}/${STARTED}`;
  const files = existsSync(path) ? readFileSync(path, "utf8").trim().split("\n").map(toPath) : [];
  rmSync(path, { force: true });
  return files;
}
