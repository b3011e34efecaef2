import type { BrowserContext, Page, Request } from "playwright";
import { now, sleep, within } from "../../src/scenario/clock.ts";

/** How long a picture waits for what its page is still loading. */
export const LOADED_WITHIN_MS = 10_000;

/** What is loaded to be shown. A page's own requests are the scenario's to wait for, or to hold. */
const SHOWN = /^(document|stylesheet|script|image|font)$/;

const loading = new WeakMap<BrowserContext, Set<Request>>();

/** Keeps track of what a context's pages are loading. */
export function watchLoading(context: BrowserContext): void {
  const open = new Set<Request>();
  loading.set(context, open);
  context.on("request", (request) => SHOWN.test(request.resourceType()) && open.add(request))
    .on("requestfinished", (request) => open.delete(request))
    .on("requestfailed", (request) => open.delete(request));
}

/** Playwright stops the animations of CSS and of scripts itself. This sees to all the others. */
const CALM = `(async () => {
  const within = (root) => [...root.querySelectorAll("*")].flatMap((element) =>
    element.shadowRoot ? [element, ...within(element.shadowRoot)] : element);
  const undo = globalThis[Symbol.for("aver.calm")] ??= [];
  const all = within(document);
  const change = (holder, key, value) => {
    const before = holder[key];
    holder[key] = value;
    undo.push(() => holder[key] = before);
  };
  for (const element of all) {
    if (element.loading === "lazy") change(element, "loading", "eager");
    if (element.style && getComputedStyle(element).contentVisibility === "auto") {
      change(element.style, "contentVisibility", "visible");
    }
    if (element instanceof SVGSVGElement && !element.ownerSVGElement) {
      const ends = [...element.querySelectorAll("animate, animateMotion, animateTransform, set")]
        .some((one) => !["repeatCount", "repeatDur"].some((key) => one.getAttribute(key) === "indefinite"));
      const [time, paused] = [element.getCurrentTime(), element.animationsPaused()];
      undo.push(() => (element.setCurrentTime(time), paused || element.unpauseAnimations()));
      element.pauseAnimations();
      element.setCurrentTime(ends ? 3600 : 0);
    }
    if (element instanceof HTMLVideoElement && !element.paused) {
      undo.push(() => element.play().catch(() => {}));
      element.pause();
      change(element, "currentTime", 0);
    }
  }
  await Promise.allSettled([document.fonts.ready, ...all.map((element) => element.decode?.())]);
})()`;

const RESTORE =
  `globalThis[Symbol.for("aver.calm")]?.splice(0).reverse().forEach((undo) => undo())`;

const MAX_SCREENS = 50;

/** A frame that is hidden, or whose clock is stopped, draws nothing and is not waited for. */
const FRAME_MS = 200;

const DRAWN = `new Promise((done) => {
  const observer = new IntersectionObserver(() => done(observer.disconnect()));
  observer.observe(document.documentElement);
})`;

/** Scrolls through a page and back, as its reader would, for what is loaded or shown on sight. */
async function leafThrough(page: Page): Promise<void> {
  const [left, top, screen, height] = await page.evaluate<number[]>(
    "[scrollX, scrollY, innerHeight, document.documentElement.scrollHeight]",
  ) as [number, number, number, number];
  if (height <= screen) return;
  const screens = Math.min(Math.ceil(height / screen), MAX_SCREENS);
  for (const y of [...Array.from({ length: screens }, (_, n) => n * screen), top]) {
    const scroll = `scrollTo({ left: ${left}, top: ${y}, behavior: "instant" }), ${DRAWN}`;
    await within(page.evaluate(scroll), FRAME_MS);
  }
}

/** A frame may go away meanwhile. */
function inFrames(page: Page, script: string, ms: number): Promise<unknown> {
  return within(Promise.allSettled(page.frames().map((frame) => frame.evaluate(script))), ms);
}

function stillLoading(page: Page): Request[] {
  return [...loading.get(page.context()) ?? []].filter((request) => {
    try {
      return request.frame().page() === page && !request.frame().isDetached();
    } catch {
      return false; // It is a service worker's, or a popup's first.
    }
  });
}

/** Brings a page to where its animations and its loading end. It gives what did not load in time. */
export async function calm(page: Page): Promise<string[]> {
  const deadline = now() + LOADED_WITHIN_MS;
  await leafThrough(page);
  // What has come may ask for more, as a frame or a style sheet does.
  for (let frames = 0;;) {
    const unsettled = frames !== page.frames().length || stillLoading(page).length > 0;
    if (!unsettled || now() >= deadline) break;
    while (frames > 0 && stillLoading(page).length > 0 && now() < deadline) await sleep(10);
    frames = page.frames().length;
    await inFrames(page, CALM, Math.max(deadline - now(), FRAME_MS));
    await within(page.evaluate(DRAWN), FRAME_MS);
  }
  return stillLoading(page).map((request) => request.url());
}

/** Lets go on what {@linkcode calm} has stopped. */
export async function resume(page: Page): Promise<void> {
  await inFrames(page, RESTORE, FRAME_MS);
}
