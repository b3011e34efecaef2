import type { BrowserContext, Page } from "playwright";
import { Masker, tokensIn } from "../../src/text/mask.ts";

/** What a page has once its actor is signed in. */
export interface Login {
  readonly storageState: Awaited<ReturnType<BrowserContext["storageState"]>>;
  /** Where signing in ended, and that origin's `sessionStorage`. */
  readonly url: string;
  readonly sessionStorage: Readonly<Record<string, string>>;
  readonly headers: Readonly<Record<string, string>>;
}

/** Starts to note the headers that a page is given, and gives a function that reads its login. */
export function followLogin(page: Page): () => Promise<Login> {
  // Playwright has no way to read them back.
  const given = [page.context(), page].map((holder) => {
    const noted = { headers: {} };
    const set = holder.setExtraHTTPHeaders.bind(holder);
    holder.setExtraHTTPHeaders = (headers) => set(noted.headers = headers);
    return noted;
  });
  return async () => ({
    storageState: await page.context().storageState({ indexedDB: true }),
    url: page.url(),
    sessionStorage: await page.evaluate<Login["sessionStorage"]>("({ ...sessionStorage })").catch(
      () => ({}),
    ),
    headers: Object.assign({}, ...given.map(({ headers }) => headers)),
  });
}

/** Takes a page, whose context has the login's storage, to where signing in ended. */
export async function resumeLogin(
  page: Page,
  { url, sessionStorage, headers }: Login,
): Promise<void> {
  if (Object.keys(headers).length > 0) await page.context().setExtraHTTPHeaders(headers);
  if (!url.startsWith("http")) return;
  if (Object.keys(sessionStorage).length > 0) {
    // Once, on a page of the same origin that is not the application's, so that signing out works.
    const blank = new URL("/aver-session-storage", url).href;
    await page.route(blank, (route) => route.fulfill({ contentType: "text/html", body: "" }), {
      times: 1,
    });
    await page.goto(blank);
    await page.evaluate(`Object.assign(sessionStorage, ${JSON.stringify(sessionStorage)}) && 0`);
  }
  await page.goto(url);
}

/** The credentials in a login, to hide wherever they turn up. */
export function secretsOf(
  { storageState: { cookies, origins }, sessionStorage, headers }: Login,
): string[] {
  const stored = [
    ...[...cookies, ...origins.flatMap(({ localStorage }) => localStorage)].map(({ name, value }) =>
      [name, value] as const
    ),
    ...Object.entries({ ...sessionStorage, ...headers }),
  ];
  const masker = new Masker();
  for (const [name, value] of stored) {
    masker.header(name, masker.body(value) === value ? value : "");
  }
  return [...masker.credentials, ...stored.flatMap(([, value]) => tokensIn(value))];
}
