import assert from "node:assert/strict";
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
    enrol: action({
      schema: member,
      returns: z.object({ card: z.int() }),
      refusals: ["already-member"],
    }),
    borrow: action({
      schema: loan,
      refusals: ["unknown", "already-has", "fine-due", "limit-reached", "no-copy", "held"],
      telemetry: ({ member, title }) => ({
        span: "loan.open",
        attributes: { "member.name": member, "book.title": title, "loan.days": 14 },
      }),
    }),
    giveBack: action({
      schema: loan,
      refusals: ["unknown", "not-on-loan"],
      telemetry: ({ member, title }) => ({
        span: "loan.close",
        attributes: { "member.name": member, "book.title": title },
        causes: ["book.reshelve"],
      }),
    }),
    reserve: action({ schema: loan, refusals: ["unknown", "already-has", "on-shelf"] }),
    payFine: action({ schema: member, refusals: ["unknown", "nothing-owed"] }),
    daysPass: action({ schema: z.object({ days: z.int().min(1).max(365) }) }),
  },
  queries: {
    copiesOnShelf: query({ schema: book, returns: z.int(), refusals: ["unknown"] }),
    account: query({
      schema: member,
      returns: z.object({
        loans: z.array(z.object({ title: z.string(), dueInDays: z.int() })),
        fineCents: z.int(),
      }),
      refusals: ["unknown"],
    }),
  },
  assertions: {
    hasOnLoan: assertion({ schema: member.extend({ titles: z.array(name) }) }),
    owes: assertion({ schema: member.extend({ cents: z.int() }) }),
  },
}).withDefaults({
  assertions: {
    hasOnLoan: async ({ query }, { member, titles }) =>
      assert.deepEqual((await query.account({ member })).loans.map((loan) => loan.title), titles),
    owes: async ({ query }, { member, cents }) =>
      assert.equal((await query.account({ member })).fineCents, cents),
  },
});
