import assert from "node:assert/strict";
import { suite } from "@aver/aver";
import { lending } from "../domains/lending.ts";

const { describe, test } = suite(lending);

test(
  "a member borrows a book",
  { features: ["Members borrow for two weeks"] },
  async ({ given, when, then, query }) => {
    await given.stockBook({ title: "Emma", copies: 2 });
    await given.enrol({ member: "reader" });
    await when.borrow({ member: "reader", title: "Emma" });
    await then.hasOnLoan({ member: "reader", titles: ["Emma"] });
    assert.equal(await query.copiesOnShelf({ title: "Emma" }), 1);
    assert.equal((await query.account({ member: "reader" })).loans[0]?.dueInDays, 14);
  },
);

test(
  "a member holds three books at most",
  { features: ["Loans are limited"] },
  async ({ given, when, then }) => {
    const titles = ["Emma", "Dracula", "Middlemarch"];
    await given.enrol({ member: "reader" });
    for (const title of [...titles, "Walden"]) await given.stockBook({ title });
    for (const title of titles) await when.borrow({ member: "reader", title });
    await then.cannotBorrow({
      member: "reader",
      title: "Walden",
      because: "reader has reached the loan limit",
    });
  },
);

describe("reservations", () => {
  const options = { features: ["Reservations are served in order"] };

  test("a returned book is held for who reserved it", options, async ({ given, when, then }) => {
    await given.stockBook({ title: "Emma" });
    for (const member of ["first", "second", "third"]) await given.enrol({ member });
    await given.borrow({ member: "first", title: "Emma" });
    await given.reserve({ member: "second", title: "Emma" });
    await when.giveBack({ member: "first", title: "Emma" });
    await then.cannotBorrow({
      member: "third",
      title: "Emma",
      because: "Emma is held for another member",
    });
    await when.borrow({ member: "second", title: "Emma" });
    await then.hasOnLoan({ member: "second", titles: ["Emma"] });
  });

  test("a book on the shelf cannot be reserved", options, async ({ given, when }) => {
    await given.stockBook({ title: "Emma" });
    await given.enrol({ member: "reader" });
    await assert.rejects(when.reserve({ member: "reader", title: "Emma" }), /is on the shelf/);
  });
});
