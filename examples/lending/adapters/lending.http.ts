import assert from "node:assert/strict";
import { adapt } from "@aver/aver";
import { http, type HttpContext } from "@aver/aver/protocols/http";
import { lending } from "../domains/lending.ts";
import { createApp } from "../src/app.ts";
import type { Account } from "../src/library.ts";
import { telemetry } from "./telemetry.ts";

async function accepted(request: Promise<Response>): Promise<Response> {
  const response = await request;
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function post(path: string): (api: HttpContext, body: object) => Promise<Response> {
  return (api, body) => accepted(api.post(path, body));
}

async function account(api: HttpContext, { member }: { member: string }): Promise<Account> {
  return (await accepted(api.get("/account", { query: { member } }))).json();
}

export const httpAdapter = adapt(lending, {
  protocol: http({ app: () => createApp(), telemetry }),
  actions: {
    stockBook: post("/books"),
    enrol: post("/members"),
    borrow: post("/loans"),
    giveBack: post("/returns"),
    reserve: post("/reservations"),
    payFine: post("/payments"),
    daysPass: post("/calendar"),
  },
  queries: {
    copiesOnShelf: async (api, query) => (await accepted(api.get("/shelf", { query }))).json(),
    account,
  },
  assertions: {
    hasOnLoan: async (api, { member, titles }) =>
      assert.deepEqual((await account(api, { member })).loans.map((loan) => loan.title), titles),
    owes: async (api, { member, cents }) =>
      assert.equal((await account(api, { member })).fineCents, cents),
    cannotBorrow: (api, { because, ...loan }) =>
      assert.rejects(post("/loans")(api, loan), { message: because }),
  },
});
