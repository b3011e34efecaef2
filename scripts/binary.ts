// Writes dist/binary/, the entry from which both compilers make the executable. It carries a copy
// of the package, so that `aver init` can give a project the very Aver that is running.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { readPackage } from "../src/cli/init/own-package.ts";

mkdirSync("dist/binary", { recursive: true });
writeFileSync("dist/binary/package.js", `export default ${JSON.stringify(readPackage("."))};\n`);
writeFileSync(
  "dist/binary/main.js",
  `import { embedPackage } from "../../src/cli/init/own-package.ts";
embedPackage(async () => (await import("./package.js")).default);
await import("../../cli.ts");
`,
);

// Away from package.json, `deno compile` embeds only the packages that the command imports.
const { imports } = JSON.parse(readFileSync("deno.json", "utf8"));
writeFileSync(
  "dist/binary/deno.json",
  JSON.stringify({ imports, nodeModulesDir: "none", lock: false }),
);
