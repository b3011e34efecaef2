import { suite, type TestContext } from "@aver/aver";
import { lending } from "../domains/lending.ts";

const { test } = suite(lending);
const options = { tags: ["money"], features: ["Late returns cost 25 cents a day"] };
const loan = { member: "reader", title: "Emma" };

async function keepsBookFor(
  days: number,
  { given, when }: TestContext<typeof lending>,
): Promise<void> {
  await given.stockBook({ title: "Emma" });
  await given.enrol({ member: "reader" });
  await given.borrow(loan);
  await given.daysPass({ days });
  await when.giveBack(loan);
}

test.each([
  { days: 14, cents: 0 },
  { days: 15, cents: 25 },
  { days: 20, cents: 150 },
])("a book kept for $days days costs $cents cents", options, async (steps, { days, cents }) => {
  await keepsBookFor(days, steps);
  await steps.then.owes({ member: "reader", cents });
});

test("a fine blocks borrowing until it is paid", options, async (steps) => {
  const { when, then } = steps;
  await keepsBookFor(16, steps);
  await when.borrow(loan).refused("fine-due");
  await when.payFine({ member: "reader" });
  await when.borrow(loan);
  await then.hasOnLoan({ member: "reader", titles: ["Emma"] });
});
