import { join } from "node:path";
import { type Command, project, ROOT } from "./measure.ts";

export type Runtime = "deno" | "bun";

export const RUNTIMES: readonly Runtime[] = ["deno", "bun"];

/** The rounds for 1,000 tests. Bun's are so short that a median of few is mostly noise. */
export const ROUNDS: Readonly<Record<Runtime, number>> = { deno: 11, bun: 51 };

// The checks throw by hand. An assertion library would add the same cost to both sides, and so
// flatter the ratio.
export const CART = `
export class Cart {
  items = new Map();
  add(name, qty) { this.items.set(name, (this.items.get(name) ?? 0) + qty); }
  remove(name) { this.items.delete(name); }
}
export const handlers = {
  add: async (cart, { name, qty }) => cart.add(name, qty),
  remove: async (cart, { name }) => cart.remove(name),
  holds: async (cart, { name, qty }) => { if ((cart.items.get(name) ?? 0) !== qty) throw new Error("wrong"); },
};`;

const DOMAIN = `
import { action, assertion, defineDomain } from "@aver/aver";
export const cart = defineDomain({ name: "cart", actions: { add: action(), remove: action() }, assertions: { holds: assertion() } });`;

function config(adapters: readonly string[]): string {
  return `
import { adapt, defineConfig, unit } from "@aver/aver";
import { Cart, handlers } from "./cart.ts";
import { cart } from "./domain.ts";
const { holds, ...actions } = handlers;
export default defineConfig({ adapters: ${JSON.stringify(adapters)}.map((name) =>
  adapt(cart, { protocol: { ...unit(() => new Cart()), name }, actions, assertions: { holds } })) });`;
}

/** The five steps of the n-th scenario. */
export function steps(n: number): Array<[word: string, name: string, payload: string]> {
  return [
    ["given", "add", `{ name: "tea", qty: ${n} }`],
    ["given", "add", `{ name: "milk", qty: 1 }`],
    ["when", "remove", `{ name: "milk" }`],
    ["then", "holds", `{ name: "tea", qty: ${n} }`],
    ["then", "holds", `{ name: "milk", qty: 0 }`],
  ];
}

/** Spreads `count` scenarios over 20 files, or over one where they are few. */
export function spread(
  count: number,
  name: (file: number) => string,
  head: string,
  scenario: (n: number) => string,
): Record<string, string> {
  const files = count < 20 ? 1 : 20;
  return Object.fromEntries(Array.from({ length: files }, (_, file) => {
    const scenarios = Array.from(
      { length: count / files },
      (_, n) => scenario(file * count / files + n),
    );
    return [name(file), [head, ...scenarios].join("\n")];
  }));
}

const specName = (file: number): string => `tests/${file}.test.ts`;

/** A project of `count` scenarios on Aver. */
export function averProject(
  count: number,
  adapters: readonly string[] = ["unit"],
  more: Readonly<Record<string, string>> = {},
): string {
  const head =
    `import { suite } from "@aver/aver"; import { cart } from "../domain.ts"; const { test } = suite(cart);`;
  return project({
    "cart.ts": CART,
    "domain.ts": DOMAIN,
    "aver.config.ts": config(adapters),
    ...spread(
      count,
      specName,
      head,
      (n) =>
        `test("scenario ${n}", async ({ given, when, then }) => {\n${
          steps(n).map(([word, name, payload]) => `  await ${word}.${name}(${payload});\n`).join("")
        }});`,
    ),
    ...more,
  });
}

/** The same calls, written by hand on the bare runner. */
export function bareProject(count: number, runtime: Runtime): string {
  const head = `import { Cart, handlers } from "../cart.ts"; ` +
    (runtime === "deno" ? "const test = Deno.test;" : `import { test } from "bun:test";`);
  return project({
    "cart.ts": CART,
    ...spread(
      count,
      specName,
      head,
      (n) =>
        `test("scenario ${n}", async () => {\n  const cart = new Cart();\n${
          steps(n).map(([, name, payload]) => `  await handlers.${name}(cart, ${payload});\n`).join(
            "",
          )
        }});`,
    ),
  });
}

/** The bare runner on a project, in which `count` tests must pass. */
export function bareRun(runtime: Runtime, cwd: string, count: number, ...flags: string[]): Command {
  const runner = runtime === "deno" ? ["deno", "test", "-A", "--no-check"] : ["bun", "test"];
  return { cwd, argv: [...runner, ...flags], proof: new RegExp(` ${count} pass`) };
}

/** The bare runner on a project of Aver's, with its config preloaded. */
export function preloadedRun(runtime: Runtime, cwd: string, count: number): Command {
  return bareRun(runtime, cwd, count, "--preload=./aver.config.ts");
}

/** The words that start the command on a runtime. */
export function cli(runtime: Runtime): string[] {
  return [...runtime === "deno" ? ["deno", "run", "-A"] : ["bun"], join(ROOT, "cli.ts")];
}

/** `aver run` on a project, in which `count` tests must pass. */
export function averRun(runtime: Runtime, cwd: string, count: number, ...flags: string[]): Command {
  return {
    cwd,
    argv: [...cli(runtime), "run", "--runner", runtime, "--no-check", ...flags],
    proof: new RegExp(` ${count} pass[^]*\nPassed`),
  };
}
