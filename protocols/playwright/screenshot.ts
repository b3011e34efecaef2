import { writeFileSync } from "node:fs";
import type { Page } from "playwright";
import { now } from "../../src/scenario/clock.ts";
import { unknownName } from "../../src/text/suggest.ts";

const STEADY_WITHIN_MS = 5000;

// Playwright stops CSS animations itself. This adds those of SVG, and waits for fonts and images.
const CALM = `(async () => {
  for (const svg of document.querySelectorAll("svg")) { svg.pauseAnimations(); svg.setCurrentTime(0); }
  const images = [...document.images].filter((image) => image.loading !== "lazy");
  await Promise.allSettled([document.fonts.ready, ...images.map((image) => image.decode())]);
})()`;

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
  await page.evaluate(CALM);
  let picture = await take();
  for (const deadline = now() + STEADY_WITHIN_MS; now() < deadline;) {
    const before = picture;
    picture = await take();
    if (picture.equals(before)) return writeFileSync(path, picture);
  }
  throw new Error(
    `The page kept changing for ${STEADY_WITHIN_MS} ms. Cover what moves with { mask }.`,
  );
}
