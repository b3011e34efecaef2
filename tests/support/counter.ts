const SUPPORT = `
import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import process from "node:process";
import { action, adapt, assertion, defineDomain, query, unit } from "@aver/aver";

export const log = (line) => appendFileSync(process.env.LOG, line + "\\n");
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const counter = defineDomain({
  name: "counter",
  actions: { add: action(), run: action() },
  queries: { total: query() },
  assertions: { totalIs: assertion() },
});

export const adapter = (name, protocol = {}, skew = 0) => adapt(counter, {
  protocol: { ...unit(() => ({ total: 0 })), name, ...protocol },
  actions: { add: (ctx, n) => ctx.total += n + skew, run: (_ctx, fn) => fn() },
  queries: { total: (ctx) => ctx.total },
  assertions: { totalIs: (ctx, n) => assert.equal(ctx.total, n) },
});
`;

/** A config file for the counter domain. */
export function config(adapters = `adapter("unit"), adapter("http")`, rest = "") {
  return `import { defineConfig, withFixture } from "@aver/aver"; import process from "node:process";
import { adapter, log, sleep } from "./counter.ts";
export default defineConfig({ adapters: [${adapters}], ${rest} });`;
}

/** A spec file in `tests/`. The first line of `body` is line 2. */
export function spec(body) {
  return `import * as aver from "@aver/aver"; import assert from "node:assert/strict"; ` +
    `import process from "node:process"; import { adapter, counter, log, sleep } from "../counter.ts"; ` +
    `const host = globalThis.Deno ? Deno.test : await import(process.isBun ? "bun:" + "test" : "vit" + "est"); ` +
    `const plain = host.test ?? host; ` +
    (/approve|characterize/.test(body)
      ? `import { approve, characterize } from "@aver/aver/approvals"; `
      : "") +
    `const { test, describe, ...rest } = aver.suite(counter);\n${body.trim()}`;
}

/** The files of a project with a counter domain, two adapters and one spec file. */
export function counterProject(body, more = {}) {
  return {
    "counter.ts": SUPPORT,
    "aver.config.ts": config(),
    "tests/a.test.ts": spec(body),
    ...more,
  };
}

export const ADDS =
  `test("adds", async ({ when, then }) => { await when.add(1); await then.totalIs(1); });`;
