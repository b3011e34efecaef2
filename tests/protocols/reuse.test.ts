import assert from "node:assert/strict";
import { browserSpec } from "../support/browser.ts";
import { HOST } from "../support/harness.ts";
import { projectTest } from "../support/project.ts";

const APP = `() => { let hits = 0; const id = Math.random(); return (request) => {
  const { pathname } = new URL(request.url);
  if (pathname === "/sw.js") return new Response("", { headers: { "content-type": "text/javascript" } });
  if (pathname === "/cached") return new Response(String(id), { headers: { "cache-control": "max-age=999" } });
  if (pathname === "/echo") return Response.json({ id: String(id), user: request.headers.get("x-user") });
  return new Response("<p>app", { headers: { "content-type": "text/html" } });
}; }`;

// Each way of leaving something behind, and whether the page can be kept after it.
const LEAKS = {
  "cookies": [`page.evaluate("document.cookie = 'a=1'")`, true],
  "storage": [
    `page.evaluate(async () => { localStorage.a = sessionStorage.a = window.name = "1"; await caches.open("a");
      await (await navigator.storage.getDirectory()).getFileHandle("a", { create: true });
      await new Promise((done) => indexedDB.open("a").onsuccess = done); })`,
    true,
  ],
  "last words": [
    `page.evaluate("onpagehide = () => { localStorage.a = sessionStorage.a = 1; document.cookie = 'a=1'; }")`,
    true,
  ],
  "another origin's storage": [
    `page.goto(other(page)).then(() => page.evaluate("localStorage.a = sessionStorage.a = 1"))`,
    true,
  ],
  "permissions": [`page.context().grantPermissions(["geolocation"])`, true],
  "routes": [
    `Promise.all([page, page.context()].map((one) => one.route("**/echo", (route) => route.abort())))`,
    true,
  ],
  "listeners": [`[page, page.context()].map((one) => one.on("request", () => heard++))`, true],
  "headers": [`page.context().setExtraHTTPHeaders({ "x-user": "a" })`, true],
  "further pages": [`page.context().newPage()`, true],
  "properties": [`page.note = 1`, true],
  "a service worker": [
    `page.evaluate("navigator.serviceWorker.register('/sw.js').then(() => navigator.serviceWorker.ready).then(() => 0)")`,
    false,
  ],
  "an init script": [`page.addInitScript("window.name = 'a'")`, false],
  "a clock": [`page.clock.setFixedTime(0)`, false],
  "a viewport": [`page.setViewportSize({ width: 300, height: 300 })`, false],
  "being offline": [`page.context().setOffline(true)`, false],
};

const CLEAN = `let heard = 0, last;
const other = (page) => page.url().replace("127.0.0.1", "localhost");
async function clean(page) {
  heard = 0;
  assert.deepEqual([page.url(), page.context().pages().length, page.note], ["about:blank", 1, undefined]);
  await page.goto("/");
  const home = page.url();
  for (const url of [other(page), home]) {
    await page.goto(url);
    assert.deepEqual(await page.evaluate(async () => {
      const echo = await (await fetch("/echo")).json();
      return [
        document.cookie, localStorage.length, sessionStorage.length, window.name, echo.user, innerWidth, Date.now() > 0,
        await indexedDB.databases(), await caches.keys(), await Array.fromAsync((await navigator.storage.getDirectory()).keys()),
        await navigator.serviceWorker.getRegistrations(), (await navigator.permissions.query({ name: "geolocation" })).state,
        await (await fetch("/cached")).text() === echo.id, history.length < 6,
      ];
    }), ["", 0, 0, "", null, 1280, true, [], [], [], [], "prompt", true, true]);
  }
  assert.equal(heard, 0);
}`;

projectTest("a reused page has nothing of the scenario before it", {
  "a.test.ts": browserSpec(
    `{ reuseContext: true, app: ${APP} }`,
    CLEAN +
      [["nothing", ["0", false]], ...Object.entries(LEAKS), ["the end", ["0"]]].map((
        [name, [leak]],
        at,
        all,
      ) =>
        `test("leaves ${name}", async (page) => { assert.equal(page === last, ${
          all[at - 1]?.[1][1] === true || at === 1
        }); last = page; await clean(page); await (${leak}); });`
      ).join("\n") +
      `test("fails", (page) => { last = page; throw new Error("on purpose"); });
      test("after a failure", (page) => assert.notEqual(page, last));`,
  ),
}, async (p) => {
  const run = (await p.bare()).fails("on purpose");
  assert.deepEqual(run.tests("fail"), ["fails [playwright]"], run.out);
});

const NOTES = browserSpec(
  "{}",
  `test("notes its browser", (page) => { (globalThis.browsers ??= new Set()).add(page.context().browser()); console.log("browsers:", browsers.size, "tests:", globalThis.n = (globalThis.n ?? 0) + 1); });`,
);

projectTest("spec files that share their modules share one browser", {
  "a.test.ts": NOTES,
  "b.test.ts": NOTES,
}, async (p) => {
  (await p.aver(["run", ...HOST === "deno" ? ["--no-isolate"] : []])).passes(
    "browsers: 1 tests: 2",
  );
});
