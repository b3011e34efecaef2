// Builds the JavaScript and the declarations for Node. npm runs it as `prepare`.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT, run } from "./processes.mjs";

rmSync(join(ROOT, "dist/lib"), { recursive: true, force: true });
await run("tsc", "--project", "scripts/tsconfig.json");

// Jest loads packages with require(), unless it is set up for ES modules.
buildSync({
  absWorkingDir: ROOT,
  entryPoints: ["dist/lib/src/approvals/mod.js"],
  outfile: "dist/lib/src/approvals/mod.cjs",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: {
    js: `"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename).href;`,
  },
});
