import type { BrowserContextOptions, Page } from "playwright";
import type { TraceAttachment } from "../../src/domain/trace.ts";
import { attemptAll, failAfter } from "../../src/scenario/errors.ts";
import type { BrowserOptions } from "./browser-options.ts";
import { watchLoading } from "./calm.ts";
import { Evidence, type Recording } from "./evidence.ts";
import { leaseBrowser } from "./pool.ts";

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

/** Opens a page. */
export async function openTab(
  browserOptions: BrowserOptions,
  contextOptions: BrowserContextOptions,
  recording: Recording = {},
): Promise<Tab> {
  const { browser, release } = await leaseBrowser(browserOptions);
  const cleanups: Array<() => unknown> = [release];
  try {
    const context = await browser.newContext(contextOptions);
    cleanups.unshift(() => context.close());
    watchLoading(context);
    const evidence = new Evidence(context, recording);
    if (recording.trace) await context.tracing.start({ screenshots: true, snapshots: true });
    const page = await context.newPage();
    return {
      page,
      errors: evidence.errors,
      forget: () => evidence.forget(),
      evidence: (folder) => evidence.take(page, folder),
      close: () => attemptAll(cleanups),
    };
  } catch (error) {
    return failAfter(error, cleanups);
  }
}
