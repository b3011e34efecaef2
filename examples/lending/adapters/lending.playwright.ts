import { adapt, refusal, withFixture } from "@aver/aver";
import { playwright } from "@aver/aver/protocols/playwright";
import type { Page } from "playwright";
import { lending } from "../domains/lending.ts";
import { createApp } from "../src/app.ts";
import { telemetry } from "./telemetry.ts";

/** Fills in the form, presses a button, and gives the figure or the refusal that the page shows. */
const press = (name: string) => async (page: Page, fields: object) => {
  for (const [label, text] of Object.entries(fields)) await page.getByLabel(label).fill(`${text}`);
  await page.getByRole("button", { name, exact: true }).click();
  const alert = page.locator("form[aria-busy=false] + [role=alert]");
  const [text, reason] = [await alert.textContent(), await alert.getAttribute("data-reason")];
  if (text) throw reason ? refusal(reason, text) : new Error(text);
  return Number(await page.getByRole("status").textContent());
};

const browser = playwright({ app: () => createApp(), telemetry });

export const playwrightAdapter = adapt(lending, {
  protocol: withFixture(browser, { afterSetup: (page) => page.goto("/") }),
  actions: {
    stockBook: press("Stock"),
    enrol: async (page, member) => ({ card: await press("Enrol")(page, member) }),
    borrow: press("Borrow"),
    giveBack: press("Return"),
    reserve: press("Reserve"),
    payFine: press("Pay fine"),
    daysPass: press("Pass days"),
  },
  queries: {
    copiesOnShelf: press("Show shelf"),
    async account(page, member) {
      const fineCents = await press("Show account")(page, member);
      const column = (n: number) => page.locator(`td:nth-child(${n})`).allTextContents();
      const [titles, days] = [await column(1), await column(2)];
      return { loans: titles.map((title, at) => ({ title, dueInDays: +days[at]! })), fineCents };
    },
  },
});
