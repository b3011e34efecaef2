// Preloaded to run the tests in tests/hosts against Vitest, with the built package.
import { cpSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

// Vitest treats a package as a user's would be treated only where its real path has node_modules.
const copy = "dist/vitest/node_modules/@aver/aver";
rmSync(path(copy), { recursive: true, force: true });
for (const name of ["package.json", "dist/lib", "mod.ts", "protocols", "src"]) {
  cpSync(path(name), path(`${copy}/${name}`), { recursive: true });
}

Object.assign(globalThis, { hostUnderTest: "vitest", packageUnderTest: path(copy) });
