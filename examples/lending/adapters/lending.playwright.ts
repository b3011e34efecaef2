import assert from "node:assert/strict";
import { adapt, withFixture } from "@aver/aver";
import { playwright } from "@aver/aver/protocols/playwright";
import type { Page } from "playwright";
import { lending } from "../domains/lending.ts";
import { createApp } from "../src/app.ts";
import type { Account } from "../src/library.ts";
import { telemetry } from "./telemetry.ts";

/** Fills in the form and presses a button. It throws the refusal that the page shows. */
function press(button: string): (page: Page, fields: object) => Promise<void> {
  return async (page, fields) => {
    for (const [label, value] of Object.entries(fields)) {
      await page.getByLabel(label).fill(String(value));
    }
    await page.getByRole("button", { name: button, exact: true }).click();
    const refusal = await page.locator("form[aria-busy=false] + [role=alert]").textContent();
    if (refusal) throw new Error(refusal);
  };
}

async function account(page: Page, { member }: { member: string }): Promise<Account> {
  await press("Show account")(page, { member });
  const titles = await page.locator("td:first-child").allTextContents();
  const days = await page.locator("td:last-child").allTextContents();
  return {
    loans: titles.map((title, row) => ({ title, dueInDays: Number(days[row]) })),
    fineCents: Number(await page.locator("#fine").textContent()),
  };
}

export const playwrightAdapter = adapt(lending, {
  protocol: withFixture(playwright({ app: () => createApp(), telemetry }), {
    afterSetup: (page) => page.goto("/"),
  }),
  actions: {
    stockBook: press("Stock"),
    enrol: press("Enrol"),
    borrow: press("Borrow"),
    giveBack: press("Return"),
    reserve: press("Reserve"),
    payFine: press("Pay fine"),
    daysPass: press("Pass days"),
  },
  queries: {
    async copiesOnShelf(page, book) {
      await press("Show shelf")(page, book);
      return Number(await page.locator("#shelf").textContent());
    },
    account,
  },
  assertions: {
    hasOnLoan: async (page, { member, titles }) =>
      assert.deepEqual((await account(page, { member })).loans.map((loan) => loan.title), titles),
    owes: async (page, { member, cents }) =>
      assert.equal((await account(page, { member })).fineCents, cents),
    cannotBorrow: (page, { because, ...loan }) =>
      assert.rejects(press("Borrow")(page, loan), { message: because }),
  },
});
