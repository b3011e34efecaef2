import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { bun, deno, globalValue, nodeProcess } from "./runtime.ts";
import { shared } from "./shared.ts";
import { isVitest } from "./vitest.ts";

const QUERY = "?aver-quiet=";
const DECLARING = ["test", "it", "describe", "beforeAll", "beforeEach", "afterEach", "afterAll"];

/** Takes any call, and any member's, and does nothing. */
const IGNORING: unknown = new Proxy(() => {}, {
  get: (_, key) => key === "then" ? undefined : IGNORING,
  apply: () => IGNORING,
});

/** The same for a group, whose body may declare scenarios. */
const GROUPING = new Proxy(
  (_name: unknown, body: unknown) => typeof body === "function" && body(),
  { get: () => IGNORING },
);

const standIns = Object.fromEntries(
  DECLARING.map((name) => [name, name === "describe" ? GROUPING : IGNORING]),
);

/** Evaluates a spec file anew while a test is running, with the runner's own tests in it left out. */
export async function importWithoutTests(path: string): Promise<void> {
  const url = pathToFileURL(path).href + QUERY + crypto.randomUUID();
  if (isVitest()) return await importOnVitest(path);
  if (bun) shared("quiet-import", () => hideBunTests());
  const { test } = deno ?? {};
  if (deno) Object.assign(deno, { test: IGNORING });
  try {
    await import(url);
  } finally {
    if (deno) Object.assign(deno, { test });
  }
}

/** Bun's exports cannot be replaced, so the file is given another module in their place. */
function hideBunTests(): true {
  bun!.plugin({
    name: "aver",
    setup(build) {
      build.module(
        "aver:quiet-test",
        () => ({
          loader: "object",
          exports: { ...nodeProcess().getBuiltinModule("bun:test"), ...standIns },
        }),
      );
      build.onLoad({ filter: /\?aver-quiet=/ }, ({ path }) => {
        const file = path.slice(0, path.lastIndexOf(QUERY));
        const contents = readFileSync(file, "utf8").replace(
          /(?<=(?:from|import\(|require\()\s*["'])bun:test(?=["'])/g,
          "aver:quiet-test",
        );
        return { contents, loader: file.endsWith("x") ? "tsx" : "ts" };
      });
    },
  });
  return true;
}

/** Only Vitest can load the project's TypeScript. Its own tests cannot be left out, and it refuses them. */
async function importOnVitest(path: string): Promise<void> {
  const api = globalValue<{ vi: { importActual(path: string): Promise<unknown> } }>(
    "__vitest_index__",
  )!;
  await api.vi.importActual(path + QUERY + crypto.randomUUID());
}
