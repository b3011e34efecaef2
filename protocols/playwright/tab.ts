import { mkdirSync, writeFileSync } from "node:fs";
import type { BrowserContextOptions, Page } from "playwright";
import type { TraceAttachment } from "../../src/domain/trace.ts";
import { TIMED_OUT, within } from "../../src/scenario/clock.ts";
import { attemptAll, failAfter, messageOf } from "../../src/scenario/errors.ts";
import type { BrowserOptions } from "./browser-options.ts";
import { watchLoading } from "./calm.ts";
import { leaseBrowser } from "./pool.ts";

const MAX_CONSOLE_LINES = 100;

/** How long a page that may be hung gets for each piece of evidence. */
const EVIDENCE_MS = 2000;

/** One scenario's page, in a browser context of its own. */
export interface Tab {
  readonly page: Page;
  /** The page's uncaught errors. */
  readonly errors: readonly Error[];
  /** Forgets what it has noted as evidence. */
  forget(): void;
  /** Writes what shows the page's state into `folder`. */
  evidence(folder: string): Promise<TraceAttachment[]>;
  close(): Promise<void>;
}

/** What a failure's evidence holds. With `trace`, Playwright records all that the page does. */
export interface Recording {
  readonly trace?: boolean;
  readonly captureHtml?: boolean;
}

/** Opens a page. */
export async function openTab(
  browserOptions: BrowserOptions,
  contextOptions: BrowserContextOptions,
  { trace = false, captureHtml = true }: Recording = {},
): Promise<Tab> {
  const { browser, release } = await leaseBrowser(browserOptions);
  const cleanups: Array<() => unknown> = [release];
  try {
    const context = await browser.newContext(contextOptions);
    cleanups.unshift(() => context.close());
    watchLoading(context);
    const errors: Error[] = [];
    const lines: string[] = [];
    context.on("weberror", (event) => errors.push(event.error()));
    context.on("console", (message) => {
      if (lines.push(`${message.type()}: ${message.text().slice(0, 1000)}`) > MAX_CONSOLE_LINES) {
        lines.shift();
      }
    });
    if (trace) await context.tracing.start({ screenshots: true, snapshots: true });
    const page = await context.newPage();
    return {
      page,
      errors,
      forget: () => void (errors.length = lines.length = 0),
      close: () => attemptAll(cleanups),
      async evidence(folder) {
        mkdirSync(folder, { recursive: true });
        const file = (
          name: string,
          base: string,
          mime: string,
          write: (path: string) => Promise<unknown>,
          limit = EVIDENCE_MS,
        ) => capture({ name, path: `${folder}/${base}`, mime }, write, limit);
        const files = await Promise.all([
          file(
            "Screenshot",
            "screenshot.png",
            "image/png",
            (path) => page.screenshot({ path, fullPage: true }),
          ),
          ...captureHtml
            ? [
              file("HTML", "page.html", "text/html", async (path) =>
                writeFileSync(path, await page.content())),
            ]
            : [],
          ...trace
            ? [
              file("Playwright trace", "trace.zip", "application/zip", (path) =>
                context.tracing.stop({ path }), 30_000),
            ]
            : [],
        ]);
        const texts = [
          { name: "Console", text: lines.join("\n") },
          {
            name: "Page errors",
            text: errors.slice(0, 10).map((error) => error.stack || error.message).join("\n"),
          },
        ];
        return [...files, ...texts.filter(({ text }) => text)];
      },
    };
  } catch (error) {
    return failAfter(error, cleanups);
  }
}

/** Evidence that cannot be had is noted. It must not hide the rest, or the failure itself. */
async function capture(
  file: TraceAttachment,
  write: (path: string) => Promise<unknown>,
  limit: number,
): Promise<TraceAttachment> {
  const fault = await within(write(file.path!), limit).then(
    (result) => result === TIMED_OUT ? "the page does not answer" : undefined,
    (error) => messageOf(error).split("\n")[0],
  );
  return fault === undefined ? file : { name: file.name, text: `Not taken: ${fault}` };
}
