import { execFile } from "node:child_process";
import { builtinModules, createRequire } from "node:module";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { toPath, workingDirectory } from "../../src/host/paths.ts";
import { bun } from "../../src/host/runtime.ts";
import { isVitest } from "../../src/host/vitest.ts";
import { messageOf } from "../../src/scenario/errors.ts";

/** The part of Aver that only a host loads. A module that imports `inBrowser` or `specify` names it. */
const HOST_ONLY = ["*/browser-driver.ts", "*/browser-driver.js"];

/** Imports that are left as they are, so that the bundle shows them whatever made it. */
const EXTERNAL = [
  "node:*",
  "bun",
  "bun:*",
  "vitest",
  ...builtinModules.filter((name) => !name.includes(":")),
  ...HOST_ONLY,
];

/**
 * Bundles a module for a browser, as one ES module with an inline source map whose paths start from
 * the working directory. It uses the host's own bundler, which resolves imports as its tests do.
 */
export function bundle(url: string): Promise<string> {
  return isVitest() ? withVite(toPath(url)) : bun ? withBun(toPath(url)) : withDeno(url);
}

async function withBun(path: string): Promise<string> {
  // Aver as Bun's runtime finds it: a copy from git has only its source, and no build for browsers.
  const aver = {
    name: "aver",
    setup(
      build: {
        onResolve(
          what: object,
          resolve: (request: { path: string; importer: string }) => object,
        ): void;
      },
    ) {
      build.onResolve(
        { filter: /^@aver\/aver(\/|$)/ },
        ({ path, importer }) => ({ path: createRequire(importer).resolve(path) }),
      );
    },
  };
  const { success, logs, outputs } = await bun!.build({
    entrypoints: [path],
    target: "browser",
    format: "esm",
    sourcemap: "inline",
    external: EXTERNAL,
    plugins: [aver],
    throw: false,
  });
  if (!success) throw new Error(logs.map((log) => String(Object(log).message)).join("\n"));
  return outputs[0]!.text();
}

async function withDeno(url: string): Promise<string> {
  const args = [
    "bundle",
    "--quiet",
    "--platform=browser",
    "--sloppy-imports",
    "--sourcemap=inline",
    ...EXTERNAL.map((name) => `--external=${name}`),
    url,
  ];
  const options = { env: { ...process.env, NO_COLOR: "1" }, maxBuffer: 2 ** 28 };
  try {
    return (await promisify(execFile)(process.execPath, args, options)).stdout;
  } catch (error) {
    throw new Error(String(Object(error).stderr || messageOf(error)).trim());
  }
}

async function withVite(path: string): Promise<string> {
  const vitest = createRequire(`${workingDirectory()}/`).resolve("vitest/package.json");
  const vite = pathToFileURL(createRequire(vitest).resolve("vite")).href;
  const external = (id: string) =>
    EXTERNAL.some((name) => name.includes("*") ? id.includes(name.replace("*", "")) : id === name);
  const [{ output }] = await (await import(vite)).build({
    configFile: false,
    logLevel: "silent",
    build: {
      write: false,
      outDir: ".",
      minify: false,
      sourcemap: "inline",
      lib: { entry: path, formats: ["es"] },
      rollupOptions: { external, output: { inlineDynamicImports: true } },
    },
  });
  return output[0].code;
}
