import { mkdirSync, writeFileSync } from "node:fs";
import type { BrowserContext, Page, Request } from "playwright";
import type { TraceAttachment } from "../../src/domain/trace.ts";
import { TIMED_OUT, within } from "../../src/scenario/clock.ts";
import { messageOf } from "../../src/scenario/errors.ts";
import { Masker } from "../../src/text/mask.ts";
import { titleOf } from "./crashes.ts";

const MAX_CONSOLE_LINES = 100;
const MAX_REQUESTS = 10;
const MAX_PAGE_TEXT = 600;

/** How long a page that may be hung gets for each piece of evidence. */
const EVIDENCE_MS = 2000;
const TRACE_MS = 30_000;

/** What a failure's evidence holds. With `trace`, Playwright records all that the page does. */
export interface Recording {
  readonly trace?: boolean;
  readonly captureHtml?: boolean;
}

/** Notes what happens in a browser context, for a failure to show. */
export class Evidence {
  /** The uncaught errors of its pages. */
  readonly errors: Error[] = [];
  readonly #console: string[] = [];
  readonly #requests: string[] = [];

  constructor(context: BrowserContext, readonly recording: Recording) {
    const failed = (request: Request, how: string | number | undefined) => {
      // A page that moves on cancels its requests, and the browser asks for an icon by itself.
      if (how === "net::ERR_ABORTED" || request.url().endsWith("/favicon.ico")) return;
      keep(this.#requests, `${titleOf(request)} → ${how}`, MAX_REQUESTS);
    };
    context.on("weberror", (event) => this.errors.push(event.error()));
    context.on("console", (message) => {
      keep(this.#console, `${message.type()}: ${message.text().slice(0, 1000)}`, MAX_CONSOLE_LINES);
    });
    context.on("requestfailed", (request) => failed(request, request.failure()?.errorText));
    context.on("response", (response) => {
      if (response.status() >= 400) failed(response.request(), response.status());
    });
  }

  /** Forgets what it has noted. */
  forget(): void {
    this.errors.length = this.#console.length = this.#requests.length = 0;
  }

  /** Gives what it has noted, and writes what shows the page's state into `folder`. */
  async take(page: Page, folder: string): Promise<TraceAttachment[]> {
    const { trace = false, captureHtml = true } = this.recording;
    mkdirSync(folder, { recursive: true });
    const file = (name: string, base: string, mime: string) => ({
      name,
      path: `${folder}/${base}`,
      mime,
    });
    const taken = await Promise.all([
      page.url() !== "about:blank" && describePage(page, captureHtml),
      capture(
        file("Screenshot", "screenshot.png", "image/png"),
        (path) => page.screenshot({ path, fullPage: true }),
      ),
      captureHtml && capture(
        file("HTML", "page.html", "text/html"),
        async (path) => writeFileSync(path, await page.content()),
      ),
      trace && capture(
        file("Playwright trace", "trace.zip", "application/zip"),
        (path) => page.context().tracing.stop({ path }),
        TRACE_MS,
      ),
    ]);
    const noted = Object.entries({
      "Failed requests": this.#requests,
      "Console": this.#console,
      "Page errors": this.errors.slice(0, 10).map((error) => error.stack || error.message),
    }).map(([name, lines]) => lines.length > 0 && { name, text: lines.join("\n") });
    return [...taken, ...noted].filter((one) => one !== false);
  }
}

function keep(lines: string[], line: string, most: number): void {
  if (lines.push(line) > most) lines.shift();
}

/** The page's address and the start of its text, for a reader who has only the log. */
async function describePage(page: Page, withText: boolean): Promise<TraceAttachment> {
  const read = withText &&
    await within(page.evaluate("document.body.innerText").catch(() => ""), EVIDENCE_MS);
  const lines = typeof read === "string" ? read.trim().split(/\s*\n\s*/).join(" | ") : "";
  const masker = new Masker();
  const address = masker.url(page.url()).slice(0, MAX_PAGE_TEXT);
  // Cut between words, since the start of a secret would escape its mask.
  const text = lines.length > MAX_PAGE_TEXT
    ? lines.slice(0, MAX_PAGE_TEXT).replace(/\S*$/, "…")
    : lines;
  return { name: "Page", text: masker.echoes(`${address}\n${text}`.trim()) };
}

/** Evidence that cannot be had is noted. It must not hide the rest, or the failure itself. */
async function capture(
  file: TraceAttachment,
  write: (path: string) => Promise<unknown>,
  limit = EVIDENCE_MS,
): Promise<TraceAttachment> {
  const fault = await within(write(file.path!), limit).then(
    (result) => result === TIMED_OUT ? "the page does not answer" : undefined,
    (error) => messageOf(error).split("\n")[0],
  );
  return fault === undefined ? file : { name: file.name, text: `Not taken: ${fault}` };
}
