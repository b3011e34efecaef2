import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { PLACEHOLDER } from "../../host/host.ts";
import { env } from "../../host/runtime.ts";
import { writeModule } from "./deno-modules.ts";

/** What works on a whole isolate, in ways that an entry cannot divide among its files. */
const NEEDS_OWN_ISOLATE = [
  /@std\/testing\/bdd|["']node:test["']|Deno\.test\.(sanitizer|each)/,
  /(["']|\bon)((before)?unload|unhandled[rR]ejection|uncaughtException)\b/,
  /(^|\s|globalThis\.|self\.)(onerror\s*=|addEventListener\(\s*["']error)/,
];

/** Deno's flags that change which test of a file is its last, or divide the files. */
export const NEEDS_ISOLATES =
  /^--(shuffle|repeats|retry|filter|shard|doc|ignore|changed|related)(=|$)/;

/**
 * Deno takes no test once the first has run, so all files load first. Their tests, `only` and hooks
 * are collected here, and handed on as each file's own. While a file loads or runs, it is the main
 * module, and Aver's state is as that file left it.
 */
const SOURCE = String.raw`
const state = globalThis[Symbol.for("aver.state.v1")] ??= {};
state["many-files"] = { on: true };
const LOCATION = Symbol.for("Deno.test.location");
const register = Deno.test;
const waiting = [];
let loading, lastHasRun;
Object.defineProperty(Deno, "mainModule", { get: () => (loading ?? waiting[0])?.url ?? import.meta.url });

function collect(flags) {
  return function declare(...args) {
    if (!loading) return register(...args);
    const options = args.find((arg) => typeof arg === "object");
    const fn = args.find((arg) => typeof arg === "function") ?? options?.fn;
    const name = typeof args[0] === "string" ? args[0] : options?.name ?? fn?.name;
    if (!name || typeof fn !== "function") return register(...args);
    const place = fn[LOCATION] ?? /\w+:\/\/.*:\d+:\d+/.exec(new Error().stack.split("\n")[2])?.[0];
    loading.tests.push({ test: { ...options, ...flags, name }, fn, place });
  };
}
const hooks = ["beforeAll", "beforeEach", "afterEach", "afterAll"]
  .map((kind) => [kind, (fn) => void loading?.[kind].push(fn)]);
Deno.test = Object.assign(collect(), register, Object.fromEntries(hooks), {
  only: collect({ only: true }),
  ignore: collect({ ignore: true }),
});

function saveState() {
  const copies = ["registry", "config", "spec-file", "file-end"].map((name) => [name, { ...state[name] }]);
  const serializers = [...state.serializers ?? []];
  return () => {
    for (const [name, copy] of copies) Object.assign(state[name] ?? {}, copy);
    for (const entry of serializers) state.serializers.set(...entry);
  };
}

async function load(url, path, importIt) {
  const file = loading = { url, path, tests: [], beforeAll: [], beforeEach: [], afterEach: [], afterAll: [] };
  const own = (name, fn) => ({ test: { name }, fn, place: url + ":1:1" });
  state.started?.(url);
  let tests;
  try {
    await importIt();
    tests = file.tests.filter(({ test }) => state.pattern.test(test.name));
    const only = tests.filter(({ test }) => test.only);
    if (only.length > 0) tests = only;
    if (only.some(({ test }) => test.sanitizeOnly !== false)) {
      failures.push(new Error(path + ' failed because the "only" option was used'));
    }
  } catch (error) {
    Object.assign(file, { beforeAll: [], beforeEach: [], afterEach: [], afterAll: [] });
    tests = [own(path + " failed to load", () => { throw error; })];
  }
  file.restore = saveState();
  let last = tests.findLast(({ test }) => !test.ignore);
  if (last?.test.retry || last?.test.repeats) tests.push(last = own(path + "${PLACEHOLDER}", () => {}));
  for (const one of tests) {
    const fn = Object.assign((t) => run(file, one.fn, t, one === last), { [LOCATION]: one.place });
    const lenient = file.beforeAll.length > 0 && { sanitizeOps: false, sanitizeResources: false };
    register({ ...one.test, ...lenient, only: false, fn });
  }
  if (last) waiting.push(file);
  else await end(file);
  loading = undefined;
}

function run(file, fn, t, isLast) {
  lastHasRun = isLast;
  if (file.beforeAll.length + file.beforeEach.length + file.afterEach.length === 0) return fn(t);
  return (async () => {
    await (file.started ??= inTurn(file.beforeAll));
    try {
      await inTurn(file.beforeEach);
      await fn(t);
    } finally {
      await inTurn(file.afterEach.toReversed());
    }
  })();
}

async function inTurn(hooks) {
  for (const hook of hooks) await hook();
}

const failures = [];
const end = ({ path, afterAll }) => inTurn(afterAll.toReversed()).catch((cause) => {
  failures.push(new Error(path + " failed at its end: " + (cause?.message ?? cause), { cause }));
});
async function next() {
  lastHasRun = false;
  await end(waiting[0]);
  waiting.shift();
  waiting[0]?.restore();
}
register.afterEach(() => lastHasRun ? next() : undefined);
register.afterAll(async () => {
  while (waiting.length > 0) await next();
  if (failures.length > 0) throw failures.length > 1 ? new AggregateError(failures) : failures[0];
});
`;

/** How the name of an entry starts. */
export const ENTRY = "specs";

/** Writes modules that each load many spec files, and gives the paths for Deno to run. */
export function writeEntries(
  root: string,
  files: readonly string[],
  parallel: boolean,
): string[] {
  const alone = new Set(files.filter((file) => {
    const source = readFileSync(file, "utf8");
    return NEEDS_OWN_ISOLATE.some((sign) => sign.test(source));
  }));
  const rest = files.filter((file) => !alone.has(file));
  const workers = parallel ? Number(env("DENO_JOBS")) || availableParallelism() : 1;
  const entries = Array.from({ length: Math.min(workers, rest.length) }, (_, worker) => {
    // Each import is a literal, so that Deno checks its types and watches it.
    const loads = rest.filter((_, at) => at % workers === worker).map((file) => {
      const url = JSON.stringify(pathToFileURL(resolve(file)).href);
      return `await load(${url}, ${JSON.stringify(file)}, () => import(${url}));`;
    });
    const source = [SOURCE, ...loads, "waiting[0]?.restore();"].join("\n");
    return writeModule(root, ENTRY, source);
  });
  return [...entries, ...alone];
}
