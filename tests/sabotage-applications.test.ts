// Ways to get a false green out of servers, actors, refusals, searches and the everyday loop. Each
// has to turn the run red for its own reason.
import { ADDS, config, counterProject, spec } from "./support/counter.ts";
import { excludes, HOST } from "./support/harness.ts";
import { projectTest, ROOT } from "./support/project.ts";
import { shopProject } from "./support/shop.ts";

const ORDER = `({ when }) => when.order("tea")`;
const AS_CLERK = `({ as }) => as("clerk").when.order("tea")`;
const onShop = (adapter, body) => shopProject(`tests(${adapter})("one", ${body});`);
const refusedRun = (request) =>
  onShop("api(shop())", `({ when }) => when.run((api) => ${request}).refused()`);

const DOOMED = `const test = tests(api(shop()));
  let address;
  test("dooms", ({ when }) => when.run((api) => address = api.baseUrl));
  // The second request fails only once the port is closed.
  const fails = () => fetch(address + "/die").then(assert.fail, () => {});
  (globalThis.Deno ?? process.getBuiltinModule("bun:test")).test("dies", () => fails().then(fails));`;

const withLoans = (body) => ({
  "loans.ts": `export * from ${JSON.stringify(`${ROOT}tests/support/loans.ts`)};`,
  "a.test.ts": `import process from "node:process"; import { suite } from "@aver/aver";
    import { inProcess, loans, service } from "./loans.ts";
    const giving = (change) => inProcess(() => {
      const library = service("locked");
      return { ...library, book: async (payload) => change(await library.book(payload)) };
    });
    const sound = suite(loans, giving((book) => book)), few = { runs: 20, seed: 1 };
    const broken = { ...few, invariants: { never: () => false } };
    ${body}`,
});

/** Breaks whose course depends on the runtime or its runner. */
const ON_EACH_HOST = {
  "a server dies after a scenario, and before another": [
    shopProject(`${DOOMED} test("next", ${ORDER});`),
    `The server exited with status 7 after "dooms" had ended`,
  ],
  "a server dies after the last scenario": [
    shopProject(DOOMED),
    `The server exited with status 7 after "dooms" had ended`,
  ],
  "one file swallows the rejections that another leaves unhandled": [
    counterProject(
      `addEventListener("unhandledrejection", (event) => event.preventDefault()); ${ADDS}`,
      {
        "tests/b.test.ts": spec(
          `test("loses", async () => { Promise.reject(new Error("lost mail")); await sleep(20); });`,
        ),
      },
    ),
    "lost mail",
    ["--no-isolate"],
  ],
  "a file exits with 0 in an isolate that it shares": [
    counterProject(`test("quits", () => process.exit(0));`, { "tests/b.test.ts": spec(ADDS) }),
    /exit|incomplete/i,
    ["--no-isolate"],
  ],
};

/** Breaks that reach the runner as any failure does. They run on Bun, which starts quickest. */
const ON_ONE_HOST = {
  "signIn gives an error response": [
    onShop(`api(shop(), { signIn: (api) => api.post("/refund") })`, AS_CLERK),
    "signIn() was answered with a 403",
  ],
  "signIn gives a page's error response": [
    onShop(`ui(shop(), { signIn: (page) => page.goto("/refund") })`, AS_CLERK),
    "signIn() was answered with a 403",
  ],
  "a failed signIn looks like the refusal that is expected": [
    onShop(
      `api(shop(), { signIn: (api) => api.post("/refund").orThrow() })`,
      `({ as }) => as("clerk").when.refund().refused("forbidden")`,
    ),
    `could not sign in "clerk"`,
  ],
  "a mistyped actor looks like one who is refused": [
    onShop("api(shop())", `({ as }) => as("clerc").when.refund().refused()`),
    `Did you mean "clerk"?`,
  ],
  "a body that JSON cannot hold looks like a refusal": [
    refusedRun(`api.post("/order/tea", { cups: NaN })`),
    "its request could not be sent",
  ],
  "a mistyped option of a request looks like a refusal": [
    refusedRun(`api.get("/orders", { qeury: {} })`),
    "its request could not be sent",
  ],
  "a token that is undefined looks like a refusal": [
    refusedRun(`api.headers.set("x-badge", undefined)`),
    "its request could not be sent",
  ],
  "a refusal is not awaited": [
    onShop("api(shop())", `({ when }) => { when.refund().refused("forbidden"); }`),
    "never awaited",
  ],
  "ready never holds": [
    onShop("api(shop({ ready: () => false, timeout: 1500 }))", ORDER),
    "was not ready after 1500 ms",
  ],
  "a query gives a Response": [
    withLoans(`suite(loans, giving((book) => Response.json(book))).explore("x", few);`),
    "book() gives a Response, which shows no data",
  ],
  "a query's result keeps its data private": [
    withLoans(`class Book { #data; constructor(data) { this.#data = data; } }
      suite(loans, giving((book) => [new Book(book)])).explore("x", few);`),
    "book() gives a Book, which shows no data",
  ],
  "a query's handler forgets to return": [
    withLoans(`suite(loans, giving(() => {})).explore("x", few);`),
    `no query gave a value ("book")`,
  ],
  "normalize forgets to return each row": [
    withLoans(`suite(loans, giving((book) => [book]))
      .explore("x", { ...few, normalize: { book: (rows) => rows.map((row) => { row.borrower; }) } });`),
    `no query gave a value ("book")`,
  ],
  "normalize mistypes the one field that it keeps": [
    withLoans(`sound.explore("x", { ...few, normalize: (book) => ({ by: book.borower }) });`),
    `no query gave a value ("book")`,
  ],
  "known gives an empty list for no": [
    withLoans(
      `sound.explore("x", { ...broken, known: { old: ({ steps }) => steps.filter(() => false) } });`,
    ),
    "has to return true or false, but returned []",
  ],
  "an invariant rules out every pair of a race": [
    withLoans(`sound.races("x", broken);`),
    `it fails with one step at a time, in the invariant "never"`,
  ],
  "a written race runs nothing together": [
    withLoans(`sound.races("x", ({ when }) => when.stock({ title: "Emma" }));`),
    "has to await together",
  ],
  "a scenario fails in the middle of its repeats": [
    counterProject(`let runs = 0; test("second", () => assert.notEqual(++runs, 2));`, {
      "aver.config.ts": config(`adapter("unit")`),
    }),
    "failed 1 of 3 times",
    ["--repeat", "3"],
  ],
};

const breaks = { ...ON_EACH_HOST, ...HOST === "bun" && ON_ONE_HOST };

for (const [name, [files, reason, flags = []]] of Object.entries(breaks)) {
  projectTest(`the run is red where ${name}`, files, async (p) => {
    const run = await p.aver(["run", ...flags]);
    run.exits(run.code || 1, reason, "\nFailed\n");
  });
}

projectTest(
  "--last-failed is red where a test that failed has been renamed",
  counterProject(
    `test("mended", () => assert.ok(process.env.LATER));
    test(process.env.LATER ? "new name" : "old name", () => assert.fail("still broken"));`,
  ),
  async (p) => {
    const later = { env: { LATER: "1" } };
    (await p.aver(["run"])).fails();
    (await p.aver(["run", "--last-failed"], later)).fails(
      `"old name [unit]" failed in the last run`,
    );
    (await p.aver(["run", "--last-failed"], later)).fails("still broken");
  },
);

projectTest(
  "a written race that could not see a lost update says so",
  withLoans(`const stock = ({ when, together }) =>
      together(() => when.stock({ title: "Emma" }), () => when.stock({ title: "Dune" }));
    sound.races("x", async (steps) => {
      await stock(steps);
      if (process.env.ASK) return await steps.query.book({ title: "Emma" });
    });`),
  async (p) => {
    (await p.aver(["run"])).passes("a lost update would pass");
    excludes((await p.aver(["run"], { env: { ASK: "1" } })).passes().out, "a lost update");
  },
);
