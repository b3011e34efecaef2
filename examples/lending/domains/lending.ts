import { action, assertion, defineDomain, query } from "@aver/aver";
import * as z from "zod";

// One line with no space at its ends: what a text field can hold.
const name = z.string().min(1).max(40).regex(/^\S(.*\S)?$/);
const member = z.object({ member: name });
const book = z.object({ title: name });
const loan = z.object({ member: name, title: name });

export const lending = defineDomain({
  name: "lending",
  actions: {
    stockBook: action({ schema: book.extend({ copies: z.int().min(1).max(99).default(1) }) }),
    enrol: action({ schema: member }),
    borrow: action({
      schema: loan,
      telemetry: ({ member, title }) => ({
        span: "loan.open",
        attributes: { "member.name": member, "book.title": title, "loan.days": 14 },
      }),
    }),
    giveBack: action({
      schema: loan,
      telemetry: ({ member, title }) => ({
        span: "loan.close",
        attributes: { "member.name": member, "book.title": title },
        causes: ["book.reshelve"],
      }),
    }),
    reserve: action({ schema: loan }),
    payFine: action({ schema: member }),
    daysPass: action({ schema: z.object({ days: z.int().min(1).max(365) }) }),
  },
  queries: {
    copiesOnShelf: query({ schema: book, returns: z.int() }),
    account: query({
      schema: member,
      returns: z.object({
        loans: z.array(z.object({ title: z.string(), dueInDays: z.int() })),
        fineCents: z.int(),
      }),
    }),
  },
  assertions: {
    hasOnLoan: assertion({ schema: member.extend({ titles: z.array(name) }) }),
    owes: assertion({ schema: member.extend({ cents: z.int() }) }),
    cannotBorrow: assertion({ schema: loan.extend({ because: z.string() }) }),
  },
});
