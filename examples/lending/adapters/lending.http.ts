import { adapt } from "@aver/aver";
import { http } from "@aver/aver/protocols/http";
import { lending } from "../domains/lending.ts";
import { createApp } from "../src/app.ts";
import { telemetry } from "./telemetry.ts";

export const httpAdapter = adapt(lending, {
  protocol: http({ app: () => createApp(), telemetry }),
  actions: {
    stockBook: (api, book) => api.post("/books", book).orThrow(),
    enrol: (api, member) => api.post("/members", member).json(),
    borrow: (api, loan) => api.post("/loans", loan).orThrow(),
    giveBack: (api, loan) => api.post("/returns", loan).orThrow(),
    reserve: (api, loan) => api.post("/reservations", loan).orThrow(),
    payFine: (api, member) => api.post("/payments", member).orThrow(),
    daysPass: (api, days) => api.post("/calendar", days).orThrow(),
  },
  queries: {
    copiesOnShelf: (api, query) => api.get("/shelf", { query }).json(),
    account: (api, query) => api.get("/account", { query }).json(),
  },
});
