/** A spec file that knows nothing of domains. */
export const plainSpec = (body) =>
  `import { approve, characterize } from "@aver/aver/approvals"; import process from "node:process";
const host = globalThis.Deno ? undefined : await import(process.isBun ? "bun:" + "test" : "vit" + "est");
const test = host?.test ?? Deno.test;
const group = (name, tests) => host
  ? host.describe(name, () => Object.entries(tests).forEach(([name, fn]) => test(name, fn)))
  : test(name, async (t) => { for (const [name, fn] of Object.entries(tests)) await t.step(name, fn); });
${body}`;
