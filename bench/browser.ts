import { findOnPath } from "../src/host/programs.ts";
import { type Command, compare, project, reportRatio } from "./measure.ts";
import { averRun, bareRun, type Runtime, RUNTIMES } from "./workload.ts";

const COUNT = 30;
const SERVED = 12;
const ROUNDS = 3;
const LAUNCH = `launchOptions: ${
  JSON.stringify({
    executablePath: findOnPath("chromium-headless-shell") ?? findOnPath("chromium"),
  })
}`;

const STEPS = `
const PAGE = "<input><button onclick=\\"document.querySelector('p').textContent = document.querySelector('input').value\\">Add</button><p></p>";
export const open = (page) => page.setContent(PAGE);
export const add = async (page, text) => { await page.fill("input", text); await page.click("button"); };
export const shows = async (page, text) => { if (await page.textContent("p") !== text) throw new Error("wrong"); };`;

const LIST = `import { action, adapt, assertion, defineDomain } from "@aver/aver";
import { playwright } from "@aver/aver/protocols/playwright";
export const list = defineDomain({ name: "list", actions: { open: action(), add: action() }, assertions: { shows: assertion() } });`;

const HEAD =
  `import { suite } from "@aver/aver"; import { adapter, list } from "./list.ts"; const { test } = suite(list, adapter);`;

function specs(
  files: number,
  head: string,
  scenario: (n: number) => string,
  count = COUNT,
): Record<string, string> {
  return Object.fromEntries(Array.from({ length: files }, (_, file) => {
    const scenarios = Array.from({ length: count / files }, (_, n) => scenario(n * files + file));
    return [`${file}.test.ts`, [head, ...scenarios].join("\n")];
  }));
}

function ours(files: number, options = ""): string {
  return project({
    "steps.ts": STEPS,
    "list.ts": `${LIST} import { add, open, shows } from "./steps.ts";
      export const adapter = adapt(list, { protocol: playwright({ ${LAUNCH}, ${options} }), actions: { open, add }, assertions: { shows } });`,
    ...specs(
      files,
      HEAD,
      (n) =>
        `test("adds ${n}", async ({ given, when, then }) => { await given.open(); await when.add("${n}"); await then.shows("${n}"); });`,
    ),
  });
}

function peer(files: number, workers: number): Command {
  const cwd = project({
    "steps.ts": STEPS,
    "playwright.config.ts": `export default { workers: ${workers}, use: { ${LAUNCH} } };`,
    ...specs(
      files,
      `import { test } from "playwright/test"; import { add, open, shows } from "./steps.ts";`,
      (n) =>
        `test("adds ${n}", async ({ page }) => { await open(page); await add(page, "${n}"); await shows(page, "${n}"); });`,
    ),
  });
  return {
    cwd,
    argv: ["node", "node_modules/playwright/cli.js", "test"],
    proof: new RegExp(` ${COUNT} passed`),
  };
}

/** A list behind a form and an API, whose scenarios have five given steps. */
function served(options: string, via: string): string {
  return project({
    "list.ts": `${LIST} import { http } from "@aver/aver/protocols/http";
      const app = (items = []) => async (request) => {
        if (request.method === "POST") {
          items.push(new URLSearchParams(await request.text()).get("text"));
          return new Response(null, { status: request.url.endsWith("/api") ? 204 : 303, headers: { location: "/" } });
        }
        return new Response(\`<form method=post><input name=text><button>Add</button></form><p>\${items}</p>\`, { headers: { "content-type": "text/html" } });
      };
      const api = adapt(list, { protocol: http({ app }), assertions: { shows() {} },
        actions: { open() {}, add: (api, text) => api.post("/api", new URLSearchParams({ text })) } });
      export const adapter = adapt(list, { protocol: playwright({ ${LAUNCH}, app, ${options} }), ${via}
        actions: { open: (page) => page.goto("/"), async add(page, text) {
          if (page.url() === "about:blank") await page.goto("/");
          await page.fill("input", text); await page.click("button"); await page.getByText(text).waitFor();
        } },
        assertions: { shows: async (page, text) => await page.textContent("p") === text } });`,
    ...specs(
      1,
      HEAD,
      (n) =>
        `test("adds ${n}", async ({ given, when, then }) => { for (const text of "12345") await given.add(text); await when.add("6"); await then.shows("1,2,3,4,5,6"); });`,
      SERVED,
    ),
  });
}

/** Runs each row's command on each runtime beside `base`, which may be one for both, and prints the ratios. */
function against(base: Command | Row[1], ...rows: Row[]): void {
  const bases = typeof base === "function" ? RUNTIMES.map(base) : [base];
  const cases = RUNTIMES.flatMap((runtime, at) =>
    rows.map((row) => ({ runtime, row, base: at % bases.length }))
  );
  const costs = compare(ROUNDS, ...bases, ...cases.map(({ runtime, row }) => row[1](runtime)));
  for (const [at, { runtime, row: [what, , limit], base }] of cases.entries()) {
    reportRatio(`${runtime}: ${what}`, costs[bases.length + at]!, costs[base]!, limit);
  }
}

type Row = readonly [what: string, command: (runtime: Runtime) => Command, limit?: number];

/** Thirty small browser scenarios, against the same on Playwright Test, and against themselves. */
export function browser(): void {
  const bare = (cwd: string, count = COUNT) => (runtime: Runtime) => bareRun(runtime, cwd, count);
  const parallel = (...flags: string[]) => (runtime: Runtime) =>
    averRun(runtime, ours(10), COUNT, "--parallel", ...flags);
  against(
    peer(1, 1),
    [`${COUNT} browser scenarios, against Playwright Test`, bare(ours(1)), 0.85],
    ["the same with reuseContext", bare(ours(1, "reuseContext: true")), 0.55],
  );
  against(
    peer(10, 2),
    ["in 10 files, --parallel --no-isolate, against 2 workers", parallel("--no-isolate"), 0.9],
    ["the same with an isolate for each file", parallel()],
  );
  against(
    bare(served("", ""), SERVED),
    [
      "five given steps through givenVia, against the page",
      bare(served("", "givenVia: api,"), SERVED),
      0.6,
    ],
    [
      "a served page with reuseContext, against without",
      bare(served("reuseContext: true", ""), SERVED),
    ],
  );
}
