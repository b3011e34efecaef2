import { Hono } from "hono";
import * as z from "zod";
import { action, adapt, defineDomain, query, refusal, unit } from "../../mod.ts";
import { http } from "../../protocols/http/mod.ts";

const [title, member] = [z.enum(["Emma", "Dune"]), z.string().min(1).max(8)];
const refusals = ["unknown", "no-copy", "stale"];

export const loans = defineDomain({
  name: "loans",
  actions: {
    stock: action({ schema: z.object({ title }), refusals }),
    borrow: action({ schema: z.object({ title, member }), refusals }),
  },
  queries: { book: query({ schema: z.object({ title }), refusals }) },
});

export class Shelf {
  #books = new Map();

  constructor(delay = () => new Promise((resolve) => setImmediate(resolve))) {
    this.delay = delay;
  }

  async get(title) {
    await this.delay();
    return structuredClone(this.#books.get(title));
  }

  /** It says whether the book was still as `was`, where that is given. */
  async put(title, book, was) {
    await this.delay();
    if (was && JSON.stringify(was) !== JSON.stringify(this.#books.get(title))) return false;
    return Boolean(this.#books.set(title, structuredClone(book)));
  }
}

export function mutex() {
  let tail = Promise.resolve();
  return (work) => {
    const done = tail.then(work);
    tail = done.catch(() => {});
    return done;
  };
}

/** A lending service whose `borrow` is "locked", "optimistic" or "racy". Its `stock` is always sound. */
export function service(style, shelf = new Shelf()) {
  const lock = mutex();
  const book = async ({ title }) => await shelf.get(title) ?? Promise.reject(refusal("unknown"));
  const borrow = async ({ title, member }) => {
    const was = await book({ title });
    if (was.borrower) throw refusal("no-copy");
    if (!await shelf.put(title, { borrower: member }, style === "optimistic" && was)) {
      throw refusal("stale");
    }
  };
  return {
    book,
    stock: ({ title }) =>
      lock(async () => void (await shelf.get(title) ?? await shelf.put(title, {}))),
    borrow: (payload) => style === "locked" ? lock(() => borrow(payload)) : borrow(payload),
  };
}

export function app(library) {
  return new Hono()
    .post(
      "/:name",
      async (c) => c.json(await library[c.req.param("name")](await c.req.json()) ?? {}),
    )
    .onError(({ reason }, c) => c.json({ reason }, reason ? 409 : 500));
}

const through = (protocol, send) =>
  adapt(loans, {
    protocol,
    actions: { stock: send("stock"), borrow: send("borrow") },
    queries: { book: send("book") },
  });

export const inProcess = (make) =>
  through(unit(make), (name) => (library, payload) => library[name](payload));

export const overHttp = (target) =>
  through(http(target), (name) => (api, payload) => api.post(`/${name}`, payload).json());
