import { adapt, refusal } from "@aver/aver";
import { playwright } from "@aver/aver/protocols/playwright";
import type { Page } from "playwright";
import { flows } from "../domains/flows.ts";
import { api } from "./flows.http.ts";
import { nodeRed } from "./server.ts";

const TABS = "#red-ui-workspace-tabs li";

/** Loads the editor anew, so that it shows what is deployed and none of this user's own edits. */
async function load(page: Page): Promise<void> {
  await page.goto("/");
  await page.locator(TABS).first().waitFor();
  await page.locator("#red-ui-loading-progress").waitFor({ state: "hidden" });
}

/** Changes a flow in its dialog, and deploys that. */
async function edit(page: Page, name: string, change: () => Promise<void>): Promise<void> {
  await page.locator(TABS).getByText(name, { exact: true }).dblclick();
  await page.locator("#node-input-name").waitFor();
  await change();
  await page.getByRole("button", { name: "Done" }).click();
  await page.locator("#red-ui-editor-shade").waitFor({ state: "hidden" });
  if (await page.locator("#red-ui-header-button-deploy-options .fa-lock").isVisible()) {
    throw refusal("forbidden", "Deploy is locked");
  }
  await page.locator("#red-ui-header-button-deploy").click();
  await page.getByText("Successfully deployed").waitFor();
}

export const editor = adapt(flows, {
  protocol: playwright({ server: nodeRed, timeout: 30_000 }),
  async signIn(page, username) {
    await page.goto("/");
    await page.locator("#node-dialog-login-username").fill(username);
    await page.locator("#node-dialog-login-password").fill(`${username}-password`);
    await page.getByRole("button", { name: "Login" }).click();
    await page.locator(TABS).first().waitFor();
  },
  reuseSignIn: true,
  givenVia: api,
  actions: {
    async addFlow(page, { name }) {
      await load(page);
      await page.locator("#red-ui-workspace .red-ui-tab-button.red-ui-tabs-add a").click();
      await edit(
        page,
        await page.locator(`${TABS}.active`).innerText(),
        () => page.locator("#node-input-name").fill(name),
      );
    },
    async renameFlow(page, { name, to }) {
      await load(page);
      await edit(page, name, () => page.locator("#node-input-name").fill(to));
    },
    async disableFlow(page, { name }) {
      await load(page);
      await edit(page, name, () => page.getByRole("button", { name: "Enabled" }).click());
    },
  },
  queries: {
    async deployed(page) {
      await load(page);
      const names = await page.locator(TABS).allInnerTexts();
      const disabled = await page.locator(`${TABS}.red-ui-workspace-disabled`).allInnerTexts();
      return names.map((name) => ({ name: name.trim(), enabled: !disabled.includes(name) }));
    },
  },
});
