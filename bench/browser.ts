import { findOnPath } from "../src/host/programs.ts";
import { compare, project, reportRatio } from "./measure.ts";
import { bareRun, RUNTIMES } from "./workload.ts";

const COUNT = 30;

const STEPS = `
const PAGE = "<input><button onclick=\\"document.querySelector('p').textContent = document.querySelector('input').value\\">Add</button><p></p>";
export const open = (page) => page.setContent(PAGE);
export const add = async (page, text) => { await page.fill("input", text); await page.click("button"); };
export const shows = async (page, text) => { if (await page.textContent("p") !== text) throw new Error("wrong"); };`;

/** Thirty small browser scenarios, against the same on Playwright Test with one worker. */
export function browser(): void {
  const launchOptions = JSON.stringify({ executablePath: findOnPath("chromium") });
  const repeat = (scenario: (n: number) => string) =>
    Array.from({ length: COUNT }, (_, n) => scenario(n)).join("\n");
  const ours = project({
    "steps.ts": STEPS,
    "a.test.ts": `import { action, adapt, assertion, defineDomain, suite } from "@aver/aver";
      import { playwright } from "@aver/aver/protocols/playwright";
      import { add, open, shows } from "./steps.ts";
      const list = defineDomain({ name: "list", actions: { open: action(), add: action() }, assertions: { shows: assertion() } });
      const protocol = playwright({ launchOptions: ${launchOptions} });
      const { test } = suite(list, adapt(list, { protocol, actions: { open, add }, assertions: { shows } }));
      ${
      repeat((n) =>
        `test("adds ${n}", async ({ given, when, then }) => { await given.open(); await when.add("${n}"); await then.shows("${n}"); });`
      )
    }`,
  });
  const theirs = project({
    "steps.ts": STEPS,
    "playwright.config.ts":
      `export default { workers: 1, use: { launchOptions: ${launchOptions} } };`,
    "a.test.ts":
      `import { test } from "playwright/test"; import { add, open, shows } from "./steps.ts";
      ${
        repeat((n) =>
          `test("adds ${n}", async ({ page }) => { await open(page); await add(page, "${n}"); await shows(page, "${n}"); });`
        )
      }`,
  });
  const peer = {
    cwd: theirs,
    argv: ["node", "node_modules/playwright/cli.js", "test"],
    proof: new RegExp(` ${COUNT} passed`),
  };
  const [playwrightTest, ...costs] = compare(
    3,
    peer,
    ...RUNTIMES.map((runtime) => bareRun(runtime, ours, COUNT)),
  );
  for (const [index, runtime] of RUNTIMES.entries()) {
    reportRatio(
      `${runtime}: ${COUNT} browser scenarios, against Playwright Test`,
      costs[index]!,
      playwrightTest,
      1,
    );
  }
}
