import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { VERSION } from "../src/version.ts";
import { test } from "./support/harness.ts";

const read = (name) => readFileSync(new URL(`../${name}`, import.meta.url), "utf8");
const [deno, jsr, npm] = ["deno.json", "jsr.json", "package.json"].map((name) =>
  JSON.parse(read(name))
);

test("the three manifests agree on name, version, licence and entries", () => {
  for (const manifest of [deno, jsr, npm]) {
    assert.deepEqual([manifest.name, manifest.version, manifest.license], [
      "@aver/aver",
      VERSION,
      "MIT",
    ]);
  }
  assert.deepEqual([jsr.exports, jsr.publish], [deno.exports, deno.publish]);
  assert.deepEqual(Object.keys(npm.exports), Object.keys(deno.exports));
  for (const [entry, source] of Object.entries(deno.exports)) {
    const built = `./dist/lib/${source.slice(2, -3)}`;
    const { types, bun, default: js } = npm.exports[entry];
    assert.deepEqual([types, bun, js], [[`${built}.d.ts`, source], source, `${built}.js`]);
  }
});

test("Deno and npm get the same dependencies, and the same tasks", () => {
  const { "@types/pngjs": _types, ...imports } = deno.imports;
  const ranges = Object.entries({ ...npm.dependencies, ...npm.peerDependencies });
  assert.deepEqual(
    imports,
    Object.fromEntries(ranges.map(([name, range]) => [name, `npm:${name}@${range}`])),
  );
  assert.deepEqual([...Object.keys(deno.tasks), "prepare"], Object.keys(npm.scripts));
});

test("the lock file ties no one to a registry", () => {
  assert.doesNotMatch(read("package-lock.json"), /"resolved"/);
});
