import type { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import type { Page } from "playwright";
import { now } from "../../src/scenario/clock.ts";
import { warn } from "../../src/suite/run/journal.ts";
import { getTestContext } from "../../src/suite/run/test-context.ts";
import { Masker } from "../../src/text/mask.ts";
import { show } from "../../src/text/show.ts";
import { unknownName } from "../../src/text/suggest.ts";
import { calm, LOADED_WITHIN_MS, resume } from "./calm.ts";

const STEADY_WITHIN_MS = 5000;

/** Takes pictures until two in a row are the same, and writes that one. */
export async function steadyScreenshot(
  page: Page,
  path: string,
  regions: Readonly<Record<string, string>>,
  { region, mask = [] }: { region?: string; mask?: readonly string[] },
): Promise<void> {
  if (region !== undefined && !Object.hasOwn(regions, region)) {
    throw new Error(
      `${
        unknownName("region", region, Object.keys(regions))
      } Regions are named in playwright({ regions }).`,
    );
  }
  const options = {
    animations: "disabled",
    caret: "hide",
    scale: "css",
    mask: mask.map((part) => page.locator(Object.hasOwn(regions, part) ? regions[part]! : part)),
  } as const;
  const take = () =>
    region === undefined
      ? page.screenshot({ ...options, fullPage: true })
      : page.locator(regions[region]!).screenshot(options);
  const where = `a picture of ${show(getTestContext()?.testName ?? "a script")}`;
  try {
    for (const url of await calm(page)) {
      warn(`${new Masker().url(url)} had not loaded after ${LOADED_WITHIN_MS} ms, for ${where}.`);
    }
    writeFileSync(path, await steady(take));
    for (const [at, locator] of options.mask.entries()) {
      if (await locator.count() === 0) {
        warn(`The mask ${show(mask[at])} covers nothing in ${where}.`);
      }
    }
  } finally {
    await resume(page);
  }
}

async function steady(take: () => Promise<Buffer>): Promise<Buffer> {
  let picture = await take();
  for (const deadline = now() + STEADY_WITHIN_MS; now() < deadline;) {
    const before = picture;
    picture = await take();
    if (picture.equals(before)) return picture;
  }
  throw new Error(
    `The page kept changing for ${STEADY_WITHIN_MS} ms. Cover what moves with { mask }.`,
  );
}
