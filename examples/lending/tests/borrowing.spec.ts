import assert from "node:assert/strict";
import { suite } from "@aver/aver";
import { lending } from "../domains/lending.ts";

const { beforeEach, describe, test } = suite(lending);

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
  async ({ given, when }) => {
    const titles = ["Emma", "Dracula", "Middlemarch"];
    await given.enrol({ member: "reader" });
    for (const title of [...titles, "Walden"]) await given.stockBook({ title });
    for (const title of titles) await when.borrow({ member: "reader", title });
    await when.borrow({ member: "reader", title: "Walden" }).refused("limit-reached");
  },
);

test("each member has one card of their own", async ({ given, when }) => {
  const { card } = await given.enrol({ member: "first" });
  assert.notEqual((await when.enrol({ member: "second" })).card, card);
  await when.enrol({ member: "first" }).refused("already-member");
});

describe("reservations", () => {
  const options = { features: ["Reservations are served in order"] };

  beforeEach(async ({ given }) => {
    await given.stockBook({ title: "Emma" });
    for (const member of ["first", "second", "third"]) await given.enrol({ member });
  });

  test("a returned book is held for who reserved it", options, async ({ given, when, then }) => {
    await given.borrow({ member: "first", title: "Emma" });
    await when.borrow({ member: "second", title: "Emma" }).refused("no-copy");
    await when.reserve({ member: "second", title: "Emma" });
    await when.giveBack({ member: "first", title: "Emma" });
    await when.borrow({ member: "third", title: "Emma" }).refused("held");
    await when.borrow({ member: "second", title: "Emma" });
    await then.hasOnLoan({ member: "second", titles: ["Emma"] });
  });

  test("a book on the shelf cannot be reserved", options, async ({ when }) => {
    await when.reserve({ member: "first", title: "Emma" }).refused("on-shelf");
  });

  // A known bug: nothing keeps a member who owes a fine out of the queue.
  test.fails("a fine blocks reserving too", async ({ given, when }) => {
    await given.borrow({ member: "first", title: "Emma" });
    await given.daysPass({ days: 15 });
    await given.giveBack({ member: "first", title: "Emma" });
    await given.borrow({ member: "second", title: "Emma" });
    await when.reserve({ member: "first", title: "Emma" }).refused();
  });
});
