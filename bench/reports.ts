import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { openBrowser } from "../protocols/playwright/launch.ts";
import { type Invocation, INVOCATION_VARIABLE } from "../src/suite/config/invocation.ts";
import { compare, median, once, report, reportRatio } from "./measure.ts";
import { averProject, averRun, cli, preloadedRun, ROUNDS, RUNTIMES } from "./workload.ts";

/** What recording costs, and how a very large report fares. */
export async function reports(): Promise<void> {
  for (const runtime of RUNTIMES) {
    const root = averProject(1000);
    const record = join(root, "record");
    mkdirSync(record);
    const selection = { adapters: [], domains: [], tags: [] };
    const invocation: Invocation = {
      root,
      record,
      selection,
      command: ["aver"],
      runner: runtime,
      globalSetupDone: false,
      stagesBaselines: false,
      samplesSpans: false,
    };
    const bare = preloadedRun(runtime, root, 1000);
    const recording = { ...bare, env: { [INVOCATION_VARIABLE]: JSON.stringify(invocation) } };
    const [recorded, whole, plain] = compare(
      ROUNDS[runtime],
      recording,
      averRun(runtime, root, 1000),
      bare,
    );
    const limit = runtime === "deno" ? 1.15 : undefined;
    reportRatio(`${runtime}: 1,000 scenarios recorded, against not`, recorded, plain, limit);
    reportRatio(`${runtime}: the same through all of aver run`, whole, plain);
  }

  const cwd = averProject(10_000, ["unit", "http", "playwright"]);
  once(averRun("bun", cwd, 30_000));
  for (const runtime of RUNTIMES) {
    const [{ ms }] = compare(5, {
      cwd,
      argv: [...cli(runtime), "report", "--html", "report.html"],
      proof: /http +10000 passed/,
    });
    report(
      `${runtime}: writing 10,000 scenarios on 3 adapters as HTML`,
      ms,
      " ms",
      "whole process",
      3000,
    );
  }
  const browser = await openBrowser({});
  const times: number[] = [];
  for (let round = 0; round < 5; round++) {
    const page = await browser.newPage();
    const start = performance.now();
    await page.goto(pathToFileURL(join(cwd, "report.html")).href);
    await page.fill("input", "scenario 9999");
    await page.click(".scenario summary");
    await page.waitForSelector(".story");
    times.push(performance.now() - start);
    await page.close();
  }
  await browser.close();
  report(
    "opening it, searching, and unfolding a scenario",
    median(times),
    " ms",
    "in Chromium",
    2000,
  );
}
