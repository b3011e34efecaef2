// Preloaded to run the tests in tests/hosts against Vitest, with the built package.
import { afterAll } from "bun:test";
import { cpSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

// Vitest treats a package as a user's would be treated only where its real path has node_modules.
// Each process has its own copy, since several run at once.
const own = `dist/vitest/${crypto.randomUUID()}`;
const copy = `${own}/node_modules/@aver/aver`;
afterAll(() => rmSync(path(own), { recursive: true, force: true }));
for (const name of ["package.json", "dist/lib", "mod.ts", "protocols", "src"]) {
  cpSync(path(name), path(`${copy}/${name}`), { recursive: true });
}

Object.assign(globalThis, { hostUnderTest: "vitest", packageUnderTest: path(copy) });
