// Checked by types.test.ts. Each line under a @ts-expect-error must fail to compile.
import * as z from "zod";
import {
  action,
  adapt,
  type Adapter,
  assertion,
  defineConfig,
  defineDomain,
  delegated,
  type Domain,
  type Protocol,
  query,
  suite,
  type TestContext,
  unit,
  withFixture,
} from "../../mod.ts";
import { http, type HttpContext } from "../../protocols/http/mod.ts";
import { defineImplementation, specify } from "../../src/bdd/mod.ts";

const cart = defineDomain({
  name: "cart",
  actions: {
    add: action<{ name: string; qty: number }>({ telemetry: (p) => ({ span: p.name }) }),
    clear: action(),
    restock: action({
      schema: z.object({ qty: z.number().default(1) }),
      telemetry: (p) => ({ span: p.qty.toFixed() }),
    }),
    toggle: action<boolean>(),
  },
  queries: {
    total: query<number>(),
    count: query<void, number>(),
    priceOf: query<{ name: string }, number>(),
    label: query({ schema: z.string(), returns: z.number().transform(String) }),
    open: query({ returns: z.boolean() }),
  },
  assertions: { isEmpty: assertion(), holds: assertion({ schema: z.array(z.string()) }) },
});

const protocol = unit(() => ({ names: [] as string[] }));
const actions = { add() {}, clear() {}, restock() {}, toggle() {} };
const queries = {
  total: () => 1,
  count: () => 1,
  priceOf: () => 1,
  label: () => 1,
  open: () => true,
};
const assertions = { isEmpty() {}, holds() {} };

const adapter = adapt(cart, {
  protocol: withFixture(protocol, { afterSetup: (ctx) => ctx.names.push("seed") }),
  actions: {
    ...actions,
    add: (ctx, { name }) => ctx.names.push(name),
    restock: (_ctx, { qty }) => qty.toFixed(),
    // @ts-expect-error: the context has no such field
    clear: (ctx) => ctx.items,
  },
  queries: { ...queries, total: (ctx) => Promise.resolve(ctx.names.length) },
  assertions,
});

// @ts-expect-error: a handler is missing
adapt(cart, { protocol, actions: { add() {} }, queries, assertions });
// @ts-expect-error: a section is missing
adapt(cart, { protocol, actions, queries });
// @ts-expect-error: the domain lacks this handler
adapt(cart, { protocol, actions, queries, assertions: { ...assertions, extra() {} } });
// @ts-expect-error: a query's result is wrong
adapt(cart, { protocol, actions, queries: { ...queries, total: () => "1" }, assertions });
// @ts-expect-error: a handler returns what the schema takes, and not what it makes
adapt(cart, { protocol, actions, queries: { ...queries, label: () => "1" }, assertions });
// @ts-expect-error: a query stands among the actions
defineDomain({ name: "x", actions: { a: query<number>() } });

const bell = defineDomain({ name: "bell", actions: { ring: action() } });
const custom: Protocol<{ port: number }> = {
  name: "tcp",
  setup: () => Promise.resolve({ port: 1 }),
  teardown() {},
};
const bellAdapter = adapt(bell, {
  protocol: custom,
  actions: { ring: (ctx) => ctx.port },
  queries: {},
});
// @ts-expect-error: the domain has no queries
adapt(bell, { protocol, actions: { ring() {} }, queries: { a: () => 1 } });
const all: Adapter[] = [adapter, bellAdapter];
defineConfig({ adapters: all });
// @ts-expect-error: an unknown key
defineConfig({ adapters: [], coverag: {} });

suite(cart).test("typed", async ({ given, when, then, query }) => {
  await given.add({ name: "tea", qty: 1 });
  await when.restock({});
  await when.toggle(true);
  await when.clear();
  const results: [number, number, number, string, boolean] = [
    await query.total(),
    await query.count(),
    await query.priceOf({ name: "tea" }),
    await query.label("tea"),
    await query.open(),
  ];
  await then.holds([String(results)]);
  // @ts-expect-error: a field has the wrong type
  await when.add({ name: "tea", qty: "1" });
  // @ts-expect-error: a field has the wrong type for the schema
  await when.restock({ qty: "1" });
  // @ts-expect-error: the payload is missing
  await when.add();
  // @ts-expect-error: there is no payload
  await when.clear({});
  // @ts-expect-error: an assertion is no action
  await when.isEmpty();
  // @ts-expect-error: the result is a number
  (await query.total()).toUpperCase();
});

suite(cart.extend("ui", { assertions: { spins: assertion<number>() } }), adapter)
  .test.each([{ n: 1 }])("extended", { retry: 1 }, async ({ then, when }, row) => {
    await when.clear();
    await then.spins(row.n);
    // @ts-expect-error: the row has no such field
    await then.spins(row.m);
  });

suite({ shop: [cart, adapter], door: [bell, bellAdapter] }).test(
  "two",
  async ({ shop, door, trace }) => {
    await shop.when.clear();
    await door.when.ring();
    trace().at(0)?.name;
    // @ts-expect-error: that step is the other domain's
    await door.when.clear();
  },
);

suite(cart).explore("typed", {
  actions: ["add", "clear"],
  generators: { add: [{ name: "tea", qty: 1 }], priceOf: (random) => ({ name: String(random()) }) },
  normalize: { total: (total) => total.toFixed() },
  invariants: { positive: async ({ query }) => await query.total() >= 0 },
});
// @ts-expect-error: the domain has no such action
suite(cart).explore("typo", { actions: ["ad"] });
// @ts-expect-error: a generator's payload is wrong
suite(cart).explore("payload", { generators: { toggle: ["yes"] } });

const implementation = defineImplementation({
  suites: { Default: "words" },
  givens: { word: (text: string) => ({ text }) },
  whens: { repeat: (times: number) => (state) => ({ text: state.text.repeat(times) }) },
  thens: {
    reads: (text: string) => (state) => state.text === text,
    // @ts-expect-error: the state has no such field
    other: () => (state) => state.size,
  },
});

specify(
  null,
  (Suite, Given, When, Then) => [
    Suite.Default("right", {
      a: Given.word(["a feature"], [When.repeat(2)], [Then.reads("aa")], "a"),
    }, []),
    Suite.Default("wrong", {
      // @ts-expect-error: an unknown step
      b: Given.word([], [When.repaet(2)], [], "a"),
      // @ts-expect-error: a wrong argument
      c: Given.word([], [], [Then.reads(2)], "a"),
      // @ts-expect-error: a missing initial value
      d: Given.word([], [], []),
      // @ts-expect-error: a Then among the Whens
      e: Given.word([], [Then.reads("a")], [], "a"),
    }),
  ],
  implementation,
  {
    beforeAll: () => ({ port: 1 }),
    beforeEach: (subject, initializer) => ({ text: initializer().text + subject.port }),
    afterEach: (state, key) => state.text + key,
  },
);

const desk = defineDomain({
  name: "desk",
  actions: {
    enrol: action({ schema: z.string(), returns: z.object({ card: z.string() }) }),
    borrow: action({ schema: z.string(), refusals: ["no-copy", "limit"] }),
    renew: action<number>({ refusals: ["late"] }),
    open: action({ returns: z.number(), refusals: ["closed"] }),
    count: action<string, number>({ returns: z.number() }),
  },
  queries: {
    fine: query({ returns: z.number(), refusals: ["unknown"] }),
    due: query<string, number>({ refusals: ["unknown"] }),
  },
  assertions: { owes: assertion<number>() },
}).withDefaults({
  actions: { open: async ({ act }) => await act.count("all") },
  assertions: { owes: async ({ query }, cents) => await query.fine() === cents },
});

adapt(desk.extend("desk 2", {}), {
  protocol: http({}),
  actions: {
    enrol: (api) => api.get("/").json(),
    borrow: (api) => api.get("/").orThrow(),
    renew() {},
    count: () => 1,
  },
  queries: { fine: () => 1, due: () => 1 },
  refusalOf: (error) => error.status === 409 && "no-copy",
});

suite(desk).test("refusals", async ({ when, query }) => {
  const card: string = (await when.enrol("reader")).card;
  await when.borrow(card).refused("no-copy");
  await when.renew(await when.open()).refused("late");
  await when.enrol(card).refused(/twice/);
  await query.due(card).refused("unknown");
  // @ts-expect-error: the reason is not declared
  await when.borrow(card).refused("nocopy");
  // @ts-expect-error: it declares no reason
  await when.count(card).refused("no-copy");
  // @ts-expect-error: it is another operation's reason
  await query.fine().refused("limit");
  // @ts-expect-error: the action gives nothing
  (await when.borrow(card)).card;
});

export const helper = ({ when }: TestContext<typeof desk>) => when.borrow("Emma").refused("limit");

// Contexts that are built by hand need nothing of what Aver adds to its own.
const ring = { ring: () => Promise.resolve() };
export const byHand: TestContext<typeof bell> = {
  given: ring,
  when: ring,
  act: ring,
  then: {},
  assert: {},
  query: {},
  trace: () => [],
};
const send = () => Promise.resolve(new Response());
const fake: HttpContext = {
  baseUrl: "",
  get: send,
  post: send,
  put: send,
  patch: send,
  delete: send,
  request: send,
};
const named: Protocol<HttpContext> = http({});
export const annotated: Adapter<typeof bell, HttpContext> = adapt(bell, {
  protocol: http({}),
  actions: { ring: (api: HttpContext) => api.get("/") },
});
adapt(bell, {
  protocol: { ...named, setup: () => fake },
  actions: { ring: (api) => api.get("/") },
});
adapt(bell, {
  protocol: { ...http({}), setup: () => fake },
  actions: { ring: (api) => api.get("/") },
});

export function generic<D extends Domain>(domain: D, body: (steps: TestContext<D>) => void): void {
  suite(domain).test("any", body);
}

const orders = defineDomain({
  name: "orders",
  actors: ["manager", "clerk"],
  actions: { refund: action() },
  assertions: { ok: assertion() },
})
  .withDefaults({ assertions: { ok: (_steps, _payload, { actor }) => actor === "clerk" } }).extend(
    "more",
    {},
  );
const api = adapt(orders, {
  protocol: http({ defaultHeaders: ({ actor }) => ({ who: actor ?? "" }) }),
  signIn: (api, actor: "manager" | "clerk") => api.headers.set("who", actor),
  // @ts-expect-error: there is no such actor
  actions: { refund: (_api, _payload, { actor }) => actor === "guest" },
});
adapt(orders, { protocol, givenVia: api, actions: { refund() {} } });
adapt(orders, { protocol, givenVia: api, actions: { refund: delegated } });
defineConfig({ adapters: [api] });
// @ts-expect-error: only a domain with actors has a third argument
adapt(bell, { protocol, actions: { ring: (_ctx, _payload, _acting: object) => {} } });

suite({ shop: [orders, api], door: [bell, bellAdapter] }).test("actors", async ({ shop, door }) => {
  await shop.as("clerk").when.refund().refused();
  // @ts-expect-error: there is no such actor
  shop.as("clark");
  // @ts-expect-error: the domain has no actors
  door.as("clerk");
});
suite(defineDomain({ name: "any", actors: true })).test("anyone", ({ as }) => as("anyone"));
