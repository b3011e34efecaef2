// A small server with logins and a page, which a command starts, and a domain for it.
const SERVER = String.raw`
const { appendFileSync, writeFileSync } = require("node:fs");
const log = (line) => appendFileSync(process.env.LOG, line + "\n");
const users = new Map();
let orders = [];
if (process.argv[2]) writeFileSync(process.argv[2] + "/data", "");
const PAGE = "<link rel=icon href=data:,><h1></h1><script>fetch('/me').then((r) => r.text()).then((name) => document.querySelector('h1').append('Hello ' + name))</script>";
require("node:http").createServer((request, response) => {
  const [, verb, word] = request.url.split("/");
  const user = users.get(request.headers["x-badge"] ?? /who=([\w-]+)/.exec(request.headers.cookie)?.[1]);
  const send = (status, body, type = "application/json") => response.writeHead(status, { "content-type": type }).end(body);
  if (verb) console.log("saw " + request.url);
  if (verb === "login") {
    const token = "tok-" + require("node:crypto").randomUUID();
    users.set(token, word);
    log("login " + word);
    return response.setHeader("set-cookie", "who=" + token + "; Path=/").end(token);
  }
  if (verb === "reset") return orders = [], log("reset"), send(process.env.BAD_RESET ? 404 : 200);
  if (verb === "die") return console.error("out of memory"), process.exit(7);
  if (verb === "me") return send(200, user ?? "nobody");
  if (verb === "order") return orders.push(word), send(200);
  if (verb === "refund") return user === "manager" ? send(200) : send(403, '{"reason":"forbidden"}');
  return verb === "orders" ? send(200, JSON.stringify(orders)) : send(200, PAGE, "text/html");
}).listen(process.env.PORT, process.env.BIND ?? "127.0.0.1", () => (log("start"), console.log("open for business")));
`;

const SETUP = `import assert from "node:assert/strict"; import process from "node:process";
import { action, adapt, defineDomain, query, refusal, suite, withFixture } from "@aver/aver";
import { http } from "@aver/aver/protocols/http";
import { playwright } from "@aver/aver/protocols/playwright";
import { server } from "@aver/aver/protocols/server";

export { assert, process, suite, withFixture };

export const orders = defineDomain({
  name: "orders",
  actors: ["manager", "clerk"],
  actions: { order: action(), refund: action({ refusals: ["forbidden"] }), run: action() },
  queries: { orders: query(), me: query() },
});
export const shop = (more) => server({
  command: ({ dir }) => ["node", "shop.cjs", dir],
  reset: ({ baseUrl }) => fetch(baseUrl + "/reset", { method: "POST" }),
  ...more,
});
export const api = (server, more) => adapt(orders, {
  protocol: http({ server }),
  signIn: async (api, actor) => api.headers.set("x-badge", await api.post("/login/" + actor).text()),
  actions: { order: (api, item) => api.post("/order/" + item).orThrow(), refund: (api) => api.post("/refund").orThrow(), run: (api, fn, acting) => fn(api, acting) },
  queries: { orders: (api) => api.get("/orders").json(), me: (api) => api.get("/me").text() },
  ...more,
});
const ask = (page, path) => page.evaluate((path) => fetch(path).then(async (r) => [r.ok, await r.text()]), path);
export const ui = (server, more, options) => adapt(orders, {
  protocol: withFixture(playwright({ server, ...options }), { afterSetup: (page) => page.goto("/") }),
  async signIn(page, actor) {
    await ask(page, "/login/" + actor);
    await page.evaluate((actor) => localStorage.name = sessionStorage.name = actor, actor);
    await page.reload();
  },
  actions: {
    order: (page, item) => ask(page, "/order/ui-" + item),
    async refund(page) { if (!(await ask(page, "/refund"))[0]) throw refusal("forbidden"); },
    run: (page, fn, acting) => fn(page, acting),
  },
  queries: { orders: async (page) => JSON.parse((await ask(page, "/orders"))[1]), me: async (page) => (await page.getByText("Hello").textContent()).slice(6) },
  ...more,
});
export const tests = (adapter) => (name, body, options) => suite(orders, adapter).test(name, { timeout: 120_000, ...options }, body);
`;

/** A spec file beside the shop. The first line of `body` is line 2. */
export const shopSpec = (body) =>
  `import { api, assert, orders, process, shop, suite, tests, ui, withFixture } from "./setup.ts";\n${body.trim()}`;

export const shopProject = (body, more) => ({
  "shop.cjs": SERVER,
  "setup.ts": SETUP,
  "a.test.ts": shopSpec(body),
  "tmp/.keep": "",
  ...more,
});

/** Variables that put temporary folders where a test can look for them. */
export const ownTmp = (p, env) => ({ env: { TMPDIR: p.path("tmp"), ...env } });
