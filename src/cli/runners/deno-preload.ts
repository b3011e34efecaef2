import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type NameFilter, patternOf } from "../../host/host.ts";
import { toPath } from "../../host/paths.ts";
import { ENTRY } from "./deno-entry.ts";

const STARTED = "started";

/** Whether Deno's patterns, which are Rust's, mean by a filter what JavaScript does. One that it cannot read selects nothing. */
export function isPortable(filter: NameFilter): boolean {
  const pattern = patternOf(filter)?.replace(/\\[.*+?^${}()|[\]\\]/g, "") ?? "";
  return !/[\\[\]{}]|\(\?/.test(pattern);
}

/** Has `Deno.test` take only the tests that match, and place each where it was declared. */
const filterSource = (pattern: string) => `
const pattern = new RegExp(${JSON.stringify(pattern)});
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

/** Writes the module that runs before each spec file, since Deno's report has no word of a file with no test to run. */
export function writePreload(scratch: string, pattern: string | undefined): string {
  const path = `${scratch}/preload.js`;
  writeFileSync(
    path,
    `const path = ${JSON.stringify(`${scratch}/${STARTED}`)};
const state = globalThis[Symbol.for("aver.state.v1")] ??= {};
state.started = (url) => {
  if (Deno.permissions.querySync({ name: "write", path }).state !== "granted") return;
  Deno.writeTextFileSync(path, url + "\\n", { append: true });
};
// An entry does both for each of its files.
if (!/\\/${ENTRY}\\d+\\.js$/.test(Deno.mainModule)) {
  state.started(Deno.mainModule);
  ${pattern === undefined ? "" : filterSource(pattern)}
}`,
  );
  return pathToFileURL(path).href;
}

/** The spec files before which that module has run, since this was last asked. */
export function startedIn(scratch: string): string[] {
  const path = `${scratch}/${STARTED}`;
  const files = existsSync(path) ? readFileSync(path, "utf8").trim().split("\n").map(toPath) : [];
  rmSync(path, { force: true });
  return files;
}
