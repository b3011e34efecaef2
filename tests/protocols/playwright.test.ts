import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { PNG } from "pngjs";
import { browserSpec, processesWith } from "../support/browser.ts";
import { excludes, includes, RUNTIME, until } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const SANITIZERS = RUNTIME === "deno" ? ["--sanitize-ops", "--sanitize-resources"] : [];

/** Makes the browser keep its profile inside the project, so that its processes can be told apart. */
function marked(p) {
  mkdirSync(p.path("tmp"), { recursive: true });
  return { TMPDIR: p.path("tmp") };
}

const noneLeft = (p) =>
  process.platform === "linux" &&
  until(() => processesWith(p.path("tmp")).length === 0, "Chromium to end");

projectTest("scenarios share a browser and nothing else, and a failure has evidence", {
  "a.test.ts": browserSpec(
    `{ app: html("<h1>…</h1><script>setTimeout(() => document.querySelector('h1').textContent = 'ready', 200)</script>"), trace: true, artifactsDir: "proof", contextOptions: { locale: "de-DE" } }`,
    `
    import { expect } from "playwright/test";
    let first;
    test("first", async (page) => {
      first = page.context().browser();
      await page.goto("/");
      await expect(page.locator("h1")).toHaveText("ready");
      assert.equal(await page.evaluate(() => (localStorage.kept = 1, navigator.language)), "de-DE");
    });
    test("second", async (page) => {
      await page.goto("/?token=hush-hush#access_token=quiet-quiet");
      await page.route("**/toner*", (route) => route.fulfill({ status: 404 }));
      await page.evaluate("fetch('/toner?apiKey=hush-hush')");
      assert.equal(page.context().browser(), first);
      assert.equal(await page.evaluate(() => localStorage.length), 0);
      await page.addScriptTag({ content: "console.warn('low ink'); throw new Error('paper jam')" });
      await expect(page.locator("h1")).toHaveText("never", { timeout: 300 });
    });`,
  ),
}, async (p) => {
  const run = await p.bare(SANITIZERS, { env: marked(p) });
  run.fails(
    `Expected: "never"`,
    /Page:\n {2}http:\S+\?token=\*{3}#access_token=\*{3}\n {2}ready\n/,
    /Failed requests:\n {2}GET http:\S+toner\?apiKey=\*{3} → 404\n/,
    /Console:\n.*\n {2}warning: low ink/,
    /Page errors:\n {2}Error: paper jam/,
    /Screenshot: proof\/second.*png/,
  );
  assert.deepEqual(run.tests("pass"), ["first [playwright]"]);
  excludes(run.out, "request.signal");
  const files = p.list("proof");
  assert.deepEqual(files.map((file) => file.split("/")[1]), [
    "page.html",
    "screenshot.png",
    "trace.zip",
  ]);
  includes(p.read(`proof/${files[0]}`), "<h1>ready</h1>");
  await noneLeft(p);
  assert.deepEqual(
    readdirSync(p.path("tmp")).filter((name) => /^playwright.(art|chr)/.test(name)),
    [],
  );
});

projectTest("a signal ends a run at once, and leaves no Chromium", {
  "a.test.ts": browserSpec(
    "",
    `test("waits", () => { console.log("page is open"); return new Promise((resolve) => setTimeout(resolve, 40_000)).then(() => console.log("went on")); });`,
  ),
}, async (p) => {
  for (const [signal, status] of [["SIGINT", 130], ["SIGTERM", 143], ["SIGKILL", null]]) {
    const running = p.aver(["run"], { env: marked(p), detached: true });
    await until(() => running.output().includes("page is open"));
    process.kill(-running.child.pid, signal);
    excludes((await running).exits(status).out, "went on");
    await noneLeft(p);
  }
});

projectTest("connect uses the browser of a Playwright server", {
  "a.test.ts": browserSpec(
    `{ connect: process.env.WS, app: html("<p>far</p>") }`,
    `
    test("remote", async (page) => { await page.goto("/"); assert.equal(await page.textContent("p"), "far"); assert.match(await page.evaluate("navigator.userAgent"), /served/); });`,
  ),
}, async (p) => {
  p.write({
    "server.mjs": `import { existsSync } from "node:fs"; import { chromium } from "playwright";
      const others = [process.env.AVER_BROWSER_PATH, ...process.env.PATH.split(":").flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => folder + "/" + name))];
      const executablePath = [chromium.executablePath(), ...others].find((path) => path && existsSync(path));
      const server = await chromium.launchServer({ executablePath, host: "127.0.0.1", args: ["--user-agent=served"] });
      console.log(server.wsEndpoint());`,
  });
  const server = p.exec(["node", "server.mjs"], { env: marked(p) });
  try {
    await until(() => server.output().includes("\n"));
    (await p.bare([], { env: { WS: server.output().trim() } })).passes("remote [playwright]");
  } finally {
    process.kill(server.child.pid, "SIGINT");
    await server;
  }
});

projectTest("with no browser, the scenario fails and says how to get one", {
  "a.test.ts": browserSpec("", `test("needs one", () => {});`),
}, async (p) => {
  const runner = [process.execPath, "test", ...RUNTIME === "deno" ? ["-A", "--no-check"] : []];
  const env = { PATH: p.root, PLAYWRIGHT_BROWSERS_PATH: p.root, AVER_BROWSER_PATH: "" };
  (await p.exec(runner, { env })).fails(
    `There is no chromium to drive. Install Playwright's with "npx playwright install chromium"`,
  );
  (await p.exec(runner, { env: { ...env, AVER_BROWSER_PATH: "/absent" } })).fails(
    "AVER_BROWSER_PATH is /absent",
  );
});

projectTest("Playwright's headless shell is used where it has installed nothing else", {
  "a.test.ts": browserSpec("", `test("needs one", () => {});`),
  "path.mjs": `import { chromium } from "playwright";
    await chromium.launch().catch(({ message }) => console.log(/exist at (.*)/.exec(message)[1]));`,
}, async (p) => {
  const env = { ...marked(p), PLAYWRIGHT_BROWSERS_PATH: p.path("browsers") };
  const shell = (await p.exec(["bun", "path.mjs"], { env })).passes("headless_shell").out.trim();
  mkdirSync(dirname(shell), { recursive: true });
  writeFileSync(shell, "#!/bin/sh\necho the shell has started >&2\nexit 1", { mode: 0o755 });
  (await p.bare([], { env })).fails("the shell has started");
});

// The baselines are made in the same run, so that no browser version or font can break this.
projectTest("a visual approval sees one digit and one shade, and not a spinner or a caret", {
  "a.test.ts": browserSpec(
    `{ regions: { box: "#box", clock: "#clock" } }`,
    `
    const draw = (page, { digit = 8, colour = "#5291dd", height = 40 } = {}) => page.setContent(\`
      <style>@keyframes spin { to { rotate: 1turn } } body { height: 1500px; font-size: 12px }</style>
      <div style="width: 30px; height: 30px; border-top: 4px solid; animation: spin .7s linear infinite"></div>
      <svg width="40" height="10"><rect width="9" height="9"><animate attributeName="x" to="30" dur=".9s" repeatCount="indefinite"/></rect></svg>
      <input autofocus><p>Total: 1\${digit}4.00</p><p id="clock" style="width: 200px">\${Math.random()}</p>
      <div id="box" style="width: 60px; height: \${height}px; background: \${colour}"></div>\`);
    const whole = { name: "whole", mask: ["clock"] };
    const box = { name: "box", region: "box", perPlatform: true };
    const changed = Boolean(process.env.CHANGED);
    test("page", async (page) => {
      await draw(page, changed ? { digit: 3 } : {});
      await approve.visual(whole);
      await draw(page, changed ? { colour: "#5291aa" } : {});
      await approve.visual(box);
      await draw(page, changed ? { height: 50 } : {});
      await approve.visual({ ...box, name: "size" });
      await assert.rejects(approve.visual({ name: "x", region: "bxo" }), /Unknown region "bxo"/);
      for (let round = 0; round < (changed ? 0 : ${RUNTIME === "bun" ? 20 : 3}); round++) {
        await draw(page);
        await page.focus("input");
        await approve.visual(whole);
      }
    });`,
  ),
}, async (p) => {
  // While approving, each of the later pictures has to match the first.
  (await p.aver(["approve"])).passes(
    "page/whole.approved.png",
    `page/box+${process.platform}.approved.png`,
  );
  (await p.bare([], { env: { CHANGED: "1" } })).fails(
    /whole.approved.png\s+\d\d? pixels of \d{7} changed/,
    "2400 pixels of 2400 changed",
    "from 60×40 to 60×50",
  );
  assert.equal(p.list("__approvals__").filter((file) => file.endsWith(".diff.png")).length, 3);
});

projectTest("a picture has what comes late, wherever it is in the page", {
  "a.test.ts": browserSpec(
    `{ app: () => app }`,
    `test("late", async (page) => {
      await page.goto("/", { waitUntil: "domcontentloaded" });
      await approve.visual({ name: "all", mask: [".gone"] });
    });`,
  ).replace(
    "const site",
    `
    const fill = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="20" height="20" fill="#f00" ';
    const smil = fill + 'opacity="0"><animate attributeName="opacity" to="1" begin="5s" dur="0.05s" fill="freeze"/></rect></svg>';
    const PARTS = {
      smil,
      shadow: '<div><template shadowrootmode="open">' + smil + "</template></div>",
      frame: '<iframe src="/frame" loading="lazy"></iframe>',
      lazy: '<img loading="lazy" src="/slow?1">',
      background: '<div style="width: 20px; height: 20px; background: url(/slow?2)"></div>',
      skipped: '<div style="content-visibility: auto; contain-intrinsic-size: 20px">' + fill + "/></svg></div>",
      sighted: '<img id="i" width="20" height="20"><script>new IntersectionObserver(([e]) => e.isIntersecting && (i.src ||= "/slow?3")).observe(i)</script>',
    };
    const app = async ({ url }) => {
      const reply = (text, type) => new Response(text, { headers: { "content-type": type } });
      if (url.includes("/slow")) return await new Promise((done) => setTimeout(done, 700)), reply(fill + "/></svg>", "image/svg+xml");
      const page = Object.values(PARTS).map((part) => '<div style="height: 1500px">' + part + "</div>").join("");
      return reply("<!doctype html>" + (url.endsWith("/frame") ? smil : page), "text/html");
    };
    const site`,
  ),
}, async (p) => {
  (await p.aver(["approve"])).passes(
    /Warnings\s+The mask ".gone" covers nothing in a picture of "late"/,
  );
  const { data, width } = PNG.sync.read(
    readFileSync(p.path("__approvals__/late/all.approved.png")),
  );
  const red = Array(7).fill(0);
  for (let at = 0; at < data.length; at += 4) {
    if (data[at] === 255 && data[at + 1] === 0) red[Math.floor(at / 4 / width / 1500)]++;
  }
  assert.deepEqual(red, Array(7).fill(400));
});

projectTest("captureHtml: false leaves the HTML out, and a picture may name its own test", {
  "a.test.ts": browserSpec(
    `{ app: html("<p>Hello"), captureHtml: false, artifactsDir: "out" }`,
    `test("fails", () => approve.visual({ name: "Home", testName: "Shared look", filePath: "looks/x.ts" }));`,
  ),
}, async (p) => {
  (await p.bare()).fails("Baseline missing: looks/__approvals__/shared-look/home.approved.png");
  assert.deepEqual(p.list("out").map((path) => path.split("/").at(-1)), ["screenshot.png"]);
});
