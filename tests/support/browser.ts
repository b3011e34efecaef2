import { readdirSync, readFileSync } from "node:fs";

/** The ids of the live processes whose environment has `mark`, where /proc can tell. */
export function processesWith(mark) {
  return readdirSync("/proc").filter((pid) => {
    try {
      return /^\d+$/.test(pid) &&
        ["environ", "cmdline"].some((file) =>
          readFileSync(`/proc/${pid}/${file}`, "latin1").includes(mark)
        );
    } catch {
      return false;
    }
  });
}

/** A spec file whose one action runs a function on the page of a `playwright(options)`. */
export function browserSpec(options, body) {
  return `import assert from "node:assert/strict"; import process from "node:process";
import { action, adapt, defineDomain, suite } from "@aver/aver";
import { approve } from "@aver/aver/approvals";
import { playwright } from "@aver/aver/protocols/playwright";
const html = (text) => () => () => new Response(text, { headers: { "content-type": "text/html" } });
const site = defineDomain({ name: "site", actions: { use: action() } });
const adapter = adapt(site, { protocol: playwright(${options}), actions: { use: (page, fn) => fn(page) } });
const test = (name, fn, options = {}) => suite(site, adapter).test(name, { timeout: 120_000, ...options }, ({ when }) => when.use(fn));
${body}`;
}
