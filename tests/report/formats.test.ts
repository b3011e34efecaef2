import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { openBrowser } from "../../protocols/playwright/launch.ts";
import { ADDS, config, counterProject } from "../support/counter.ts";
import { excludes, includes } from "../support/harness.ts";
import { projectTest, ROOT } from "../support/project.ts";

const NASTY =
  `::error ::x </script><img src=x onerror=alert(1)> <!-- ]]> a|b \\x1b[31mred\\x00 [l](javascript:alert(1)) @all 100%,`;
const PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

const FILES = counterProject(
  `
  for (let n = 0; n < 120; n++) test("fine " + n, { features: ["Basics"] }, ({ then }) => then.totalIs(0));
  ${
    ADDS.replace(
      `"adds",`,
      `"adds", { features: ["https://example.test/1", "javascript:alert(1)"], tags: ["sums"] },`,
    )
  }
  let tries = 0;
  test("wobbly", { retry: 1, adapters: ["unit"] }, () => assert.ok(tries++));
  test("changed", { adapters: ["unit"] }, () => approve("new"));
  test("${NASTY}", { features: ["${NASTY}"] }, async ({ query }) => { await query.total("${NASTY}"); throw new Error("first\\n${NASTY}"); });
`,
  {
    "aver.config.ts": config(
      `adapter("unit"), adapter("http", { onTestFail: () => [{ name: "Screenshot", path: "shot.png", mime: "image/png" }] }, 1)`,
    ),
    "shot.png": Uint8Array.from(atob(PIXEL), (byte) => byte.charCodeAt(0)),
    "tests/__approvals__/changed/approval.approved.txt": "old",
  },
);

async function inChromium(url, fn) {
  const browser = await openBrowser({});
  try {
    const page = await browser.newPage();
    const surprises = [];
    page.on("pageerror", (error) => surprises.push(error)).on(
      "dialog",
      (dialog) => surprises.push(dialog.dismiss()),
    );
    page.on(
      "request",
      (request) => request.url().startsWith("file:") || surprises.push(request.url()),
    );
    await page.goto(url);
    await fn(page);
    assert.deepEqual(surprises, []);
  } finally {
    await browser.close();
  }
}

projectTest("a search is shown under each of its adapters, finding by finding", {
  "a.test.ts":
    `import { registerAdapter, suite } from "@aver/aver"; import { office, staff, withoutIds } from "./staff.ts";
    registerAdapter(office("unit")); registerAdapter(office("wire", { faults: ["permission", "crash"] }));
    suite(staff).explore("agree", { normalize: withoutIds, seed: 1, maxFindings: 2 });`,
  "staff.ts": readFileSync(`${ROOT}tests/support/staff.ts`, "utf8").replace(
    "../../mod.ts",
    "@aver/aver",
  ),
}, async (p) => {
  (await p.aver(["run", "--html", "r.html"])).fails();
  await inChromium(pathToFileURL(p.path("r.html")).href, async (page) => {
    assert.deepEqual(await page.locator(".head .cell").allTextContents(), ["unit", "wire"]);
    await page.getByText("2 findings").click();
    await page.getByText("Finding 2 of 2").waitFor();
    assert.equal(await page.locator(".finding details pre", { hasText: "test(" }).count(), 2);
    includes(
      await page.locator("details details", { hasText: "Replay" }).textContent(),
      "AVER_SEED=1",
    );
  });
});

projectTest("every format tells the run, and users' text stays text", FILES, async (p) => {
  await p.aver(["run", "--record", "record"], { env: { GITHUB_WORKSPACE: p.path("..") } });
  p.write({ "shot.png": "" });
  const { out } = (await p.aver([
    "report",
    "record",
    "--html",
    "r.html",
    "--junit",
    "r.xml",
    "--markdown",
    "r.md",
  ], { env: { GITHUB_ACTIONS: "true" } })).fails();

  const commands = out.split("\n").filter((line) => line.trim().startsWith("::"));
  assert.equal(commands.length, 4);
  for (const line of commands) {
    assert.match(line, /^::error file=aver test \w+\/tests\/a\.test\.ts,line=\d+,title=[^:,]+::\S/);
  }
  includes(commands[3], "100%25%2C", "::first%0A::error");

  const markdown = p.read("r.md");
  includes(
    markdown,
    "## Aver: failed",
    "| unit | 122 passed, 2 failed |",
    "- adds: passes on unit; fails on http",
    "a\\|b",
    "&lt;/script&gt;",
    "### Flaky",
  );
  excludes(markdown, "<img", "[l](", "@all", "\x1b", "\0");

  const url = pathToFileURL(p.path("r.html")).href;
  await inChromium(url, async (page) => {
    const junit = await page.evaluate((xml) => {
      const document = new DOMParser().parseFromString(xml, "application/xml");
      const failures = [...document.querySelectorAll("failure")];
      return [
        document.querySelector("parsererror")?.textContent,
        document.querySelectorAll("testcase").length,
        failures.at(-1).textContent,
        failures[0].parentNode.getAttribute("line"),
      ];
    }, p.read("r.xml"));
    assert.deepEqual([junit[0], junit[1], junit[3]], [undefined, 246, "3"]);
    includes(junit[2], "</script><img src=x onerror=alert(1)> <!-- ]]> a|b red\\u0000");

    const names = () => page.locator("summary .name").allTextContents();
    assert.deepEqual((await names()).slice(0, 5).map((name) => name.slice(0, 21)), [
      "addsadapters disagree",
      "changed",
      "::error ::x </script>",
      "wobblyflaky",
      "fine 0",
    ]);
    for (const key of ["j", "Enter", "j", "Enter", "ArrowDown", "Enter"]) {
      await page.keyboard.press(key);
    }
    includes(await page.textContent("tr.parting"), "Then total is 1", "they part here");
    assert.equal(
      await page.locator("figure img").first().evaluate((image) => image.naturalWidth),
      1,
    );
    assert.deepEqual([
      await page.locator("del").nth(1).textContent(),
      await page.locator("ins").nth(1).textContent(),
    ], ["- old\n", "+ new\n"]);
    await page.getByText("Covers: ::error").waitFor();
    assert.deepEqual(
      await page.locator("a:not([href^='#'])").evaluateAll((links) =>
        links.map(({ href }) => href)
      ),
      ["https://example.test/1"],
    );

    await page.click("text=Show more (24 left)");
    assert.equal((await names()).length, 124);
    await page.click("button[value=Flaky]");
    assert.deepEqual(await names(), ["wobblyflaky"]);
    await page.click("button[value=All]");
    await page.keyboard.press("/");
    await page.keyboard.type("FINE 119");
    assert.deepEqual(await names(), ["fine 119"]);

    const link = `${url}#${await page.getAttribute(".scenario", "id")}`;
    await page.goto(`${url}#requirements`);
    await page.fill("input", "");
    includes(
      (await page.locator(".requirement h2").allTextContents()).join(),
      "https://example.test/1failing",
      "Basicsmet",
    );
    await page.click("nav >> text=Coverage");
    includes(await page.textContent("tr.missed"), "runactionnever called");
    await page.goto(link);
    await page.reload();
    assert.equal(await page.textContent("details[open] .name"), "fine 119");

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    assert.notEqual(await background(), light);
    await page.click("text=Light / dark");
    assert.equal(await background(), light);
  });
});
