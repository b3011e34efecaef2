import type { BrowserContext, Request } from "playwright";
import { evidentCrash } from "../../src/scenario/evident-crash.ts";
import { Masker } from "../../src/text/mask.ts";

/** Requests that a page makes for its work, as against its pictures, fonts and styles. */
const WORK = /^(document|fetch|xhr)$/;

/** A request's method and address, with credentials masked. */
export function titleOf(request: Request): string {
  return `${request.method()} ${new Masker().url(request.url())}`;
}

/** Tells `crashed` of each 5xx reply, lost connection and error of the engine in a context's pages. */
export function watchForCrashes(context: BrowserContext, crashed: (why: string) => void): void {
  context.on("response", (response) => {
    if (response.status() < 500 || !WORK.test(response.request().resourceType())) return;
    crashed(`${titleOf(response.request())} was answered with a ${response.status()}`);
  });
  context.on("requestfailed", (request) => {
    const failure = request.failure()?.errorText ?? "";
    if (
      WORK.test(request.resourceType()) &&
      /CONNECTION_|EMPTY_RESPONSE|INCOMPLETE_CHUNKED/.test(failure)
    ) {
      crashed(`${titleOf(request)}: ${failure}`);
    }
  });
  context.on("weberror", (event) => {
    const error = event.error();
    if (evidentCrash(error)) crashed(`the page threw a ${error.name}: ${error.message}`);
  });
}
