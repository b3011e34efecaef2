import { Hono } from "hono";
import * as z from "zod";
import { Library, Refusal } from "./library.ts";
import { PAGE } from "./page.ts";
import { continueTrace } from "./tracing.ts";

const text = z.string().min(1);
const member = z.object({ member: text });
const book = z.object({ title: text });
const loan = z.object({ member: text, title: text });

/** The library's HTTP API and its page. Names travel in bodies and queries, since a title may be "..". */
export function createApp(library: Library = new Library()): Hono {
  const app = new Hono();
  app.use((c, next) => continueTrace(c.req.header(), next));
  const command = <T>(path: string, schema: z.ZodType<T>, run: (body: T) => object | void) =>
    app.post(path, async (c) => {
      const result = run(schema.parse(await c.req.json()));
      return result ? c.json(result, 201) : c.body(null, 204);
    });

  command(
    "/books",
    book.extend({ copies: z.int().positive() }),
    (b) => library.stock(b.title, b.copies),
  );
  command("/members", member, (b) => library.enrol(b.member));
  command("/loans", loan, (b) => library.borrow(b.member, b.title));
  command("/returns", loan, (b) => library.giveBack(b.member, b.title));
  command("/reservations", loan, (b) => library.reserve(b.member, b.title));
  command("/payments", member, (b) => library.payFine(b.member));
  command("/calendar", z.object({ days: z.int().positive() }), (b) => library.passDays(b.days));

  app.get("/", (c) => c.html(PAGE));
  app.get("/shelf", (c) => c.json(library.copiesOnShelf(book.parse(c.req.query()).title)));
  app.get("/account", (c) => c.json(library.account(member.parse(c.req.query()).member)));

  app.onError((error, c) => {
    if (error instanceof Refusal) {
      return c.json({ reason: error.reason, error: error.message }, 409);
    }
    if (error instanceof z.ZodError) return c.json({ error: z.prettifyError(error) }, 400);
    throw error;
  });
  return app;
}
