import assert from "node:assert/strict";

export const INIT = ["init", "--domain", "Shopping Cart"];
export const SPEC = "tests/shopping-cart.spec.ts";
export const NPM = { env: { npm_config_prefer_offline: "true" } };

/** Each command passes on what init wrote, and fails once the spec expects something else. */
export async function greenThenRed(p, commands, options) {
  const spec = p.read(SPEC);
  for (const command of commands) (await p.exec(command, options)).passes(/\b[12] pass/);
  p.write({ [SPEC]: spec.replace(`hasItem({ name: "second"`, `hasItem({ name: "third"`) });
  for (const command of commands) {
    (await p.exec(command, options)).fails(`✗ Then  hasItem({ name: "third" })`);
  }
  p.write({ [SPEC]: spec });
}

export function hasNoRuntime(p) {
  assert.deepEqual(
    ["deno", "bun", "playwright"].filter((name) => p.has(`node_modules/${name}`)),
    [],
  );
}

export const typeCheck = async (p) => (await p.exec(["tsc", "--project", "."])).passes();

/** Installs the package from `source` with npm, and goes from init to a red run. */
export async function onNode(p, source) {
  (await p.write({ "package.json": "{}" }).exec(["npm", "install", "--save-dev", source], NPM))
    .passes();
  (await p.exec(["npx", "aver", ...INIT], NPM)).passes("Created vitest.config.mts");
  (await p.exec(["npx", "aver", ...INIT, "--protocol", "http"], NPM)).passes();
  await typeCheck(p);
  await greenThenRed(p, [["npx", "vitest", "run"], ["npx", "aver", "run"]]);
  hasNoRuntime(p);
}
