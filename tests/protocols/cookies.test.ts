import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import fc from "fast-check";
import { CookieJar } from "../../protocols/http/cookies.ts";
import { openBrowser } from "../../protocols/playwright/launch.ts";
import { test } from "../support/harness.ts";

const NAMES = [
  "a=1",
  "a=2",
  "b=",
  " c = x y ",
  "bare",
  "=v",
  "=a=b",
  `q="a,b"`,
  "__Host-h=1",
  "__host-h=1",
  "__Secure-s=1",
  "__Http-t=1",
  "__Host-Http-u=1",
  "__Host-x",
  `big=${"x".repeat(4094)}`,
  "t=a\tb",
];
const ATTRIBUTES = [
  "Secure",
  "Secure",
  "HttpOnly",
  "Path=/",
  "Path=/",
  "Path=/a",
  "path=/a/b/",
  "Path=x",
  "Path=",
  `Path=/${"p".repeat(1024)}`,
  "Domain=shop.test",
  "Domain=.SHOP.test",
  "Domain=www.shop.test",
  "Domain=test",
  "Domain=other.test",
  "Domain=",
  "Domain=127.0.0.1",
  "Domain=0.0.1",
  "Domain=localhost",
  "SameSite=None",
  "SameSite=Lax",
  "Partitioned",
  "Max-Age=0",
  "Max-Age=-1",
  "Max-Age=60",
  "Max-Age=1e1",
  "Max-Age=",
  "Expires=0",
  "Expires=-1",
  "Expires=2001-01-01",
  "Expires=Thu, 01 Jan 1970 00:00:00 GMT",
  "Expires=Sunday, 06-Nov-94 08:49:37 GMT",
  "Expires=Nov 6 8:49:37 1994",
  "Expires=01 Jan 2001",
  "Expires=31 Feb 2001 00:00:00",
  "Expires=1 Jan 68 00:00:00",
  "Expires=1 Jan 2001 25:00:00",
];
const HOSTS = ["127.0.0.1", "localhost", "www.shop.test"];

test("the jar keeps and sends the cookies that Chromium does", async () => {
  let setting = [];
  // A bare socket, since a server would refuse to send some of these.
  const server = createServer((socket) =>
    socket.on("error", () => {}).once("data", (request) => {
      const lines = String(request).startsWith("GET /a/set")
        ? setting.map((one) => `Set-Cookie: ${one}\r\n`)
        : [];
      socket.end(
        `HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Type: text/plain\r\n${lines.join("")}\r\n${
          /^cookie: (.*)/im.exec(request)?.[1] ?? ""
        } `,
      );
    })
  ).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await openBrowser({
    launchOptions: { args: ["--host-resolver-rules=MAP *.test 127.0.0.1", "--no-proxy-server"] },
  });
  const header = fc.tuple(
    fc.constantFrom(...NAMES),
    fc.array(fc.constantFrom(...ATTRIBUTES), { maxLength: 3 }),
  ).map((parts) => parts.flat().join("; "));
  const cases = [
    ["__Host-a=1; Path=/", "e=1; Expires=0", "__Host-b=1; Path=/; Secure"],
    ...fc.sample(fc.array(header, { minLength: 6, maxLength: 6 }), {
      seed: 1,
      numRuns: 25,
    }),
  ];
  try {
    const page = await browser.newPage();
    for (const host of HOSTS) {
      const at = (path) => new URL(path, `http://${host}:${server.address().port}`);
      await page.goto(at("/").href);
      for (setting of cases) {
        await page.context().clearCookies();
        const jar = new CookieJar();
        for (const one of setting) jar.store(at("/a/set"), one);
        const paths = ["/", "/a/b/c"];
        const sent = await page.evaluate(async (paths) => {
          await fetch("/a/set");
          return Promise.all(paths.map(async (path) => (await (await fetch(path)).text()).trim()));
        }, paths);
        assert.deepEqual(
          paths.map((path) => jar.header(at(path))),
          sent,
          `${host}\n${setting.join("\n")}`,
        );
      }
    }
  } finally {
    await browser.close();
    server.close();
  }
});
