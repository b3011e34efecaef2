import { adapt, unit } from "@aver/aver";
import { lending } from "../domains/lending.ts";
import { Library } from "../src/library.ts";
import { telemetry } from "./telemetry.ts";

export const unitAdapter = adapt(lending, {
  protocol: { ...unit(() => new Library()), telemetry },
  actions: {
    stockBook: (library, { title, copies }) => library.stock(title, copies),
    enrol: (library, { member }) => library.enrol(member),
    borrow: (library, { member, title }) => library.borrow(member, title),
    giveBack: (library, { member, title }) => library.giveBack(member, title),
    reserve: (library, { member, title }) => library.reserve(member, title),
    payFine: (library, { member }) => library.payFine(member),
    daysPass: (library, { days }) => library.passDays(days),
  },
  queries: {
    copiesOnShelf: (library, { title }) => library.copiesOnShelf(title),
    account: (library, { member }) => library.account(member),
  },
});
