// Bundles the report's page into a module of two strings. The module is committed, because JSR and
// a bare clone run no build. With --check, this fails where the module is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { buildSync } from "esbuild";
import { ROOT } from "./processes.mjs";

const ASSETS = "src/report/html/assets.ts";

function bundle(entry) {
  const { outputFiles: [{ text }], warnings } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: [`src/report/page/${entry}`],
    bundle: true,
    minify: true,
    write: false,
  });
  if (warnings.length > 0) process.exit(1);
  return JSON.stringify(text.trim());
}

const source = `// deno-fmt-ignore-file
// Made from ../page by "npm run page". Change that folder, and not this file.
export const SCRIPT: string = ${bundle("main.ts")};
export const STYLE: string = ${bundle("style.css")};
`;

if (!process.argv.includes("--check")) writeFileSync(ROOT + ASSETS, source);
else if (readFileSync(ROOT + ASSETS, "utf8").replaceAll("\r\n", "\n") !== source) {
  console.error(`${ASSETS} is out of date. Run "npm run page".`);
  process.exitCode = 1;
}
