import { withClues, wordsIn } from "../../src/scenario/clues.ts";
import { oneLine } from "../../src/text/escape.ts";
import { Masker } from "../../src/text/mask.ts";
import { withoutLayout } from "./exchange.ts";

/** A request's promise. Awaiting it gives the `Response`, whatever its status. */
export interface HttpCall extends Promise<Response> {
  /** The response, or an {@linkcode HttpError} for a status of 400 or more. */
  orThrow(): Promise<Response>;
  /** The same, and then the body as JSON. An empty body is `undefined`. */
  // deno-lint-ignore no-explicit-any -- as Response's own, since a query's schema checks it
  json<T = any>(): Promise<T>;
  /** The same, and then the body as text. */
  text(): Promise<string>;
}

const SHOWN = 300;

function preview(text: string): string {
  const masker = new Masker();
  const masked = masker.echoes(withoutLayout(masker.body(text.slice(0, 10 * SHOWN)))).trim();
  return oneLine(masked.slice(0, SHOWN)) + (masked.length > SHOWN ? "…" : "");
}

/**
 * A response with a status of 400 or more. One below 500 is a refusal where its JSON body's
 * `reason`, `code` or `error` is a declared reason.
 */
export class HttpError extends Error {
  /** The response's status. */
  readonly status: number;
  /** Its body: parsed where it is JSON, and otherwise as text. */
  // deno-lint-ignore no-explicit-any -- as Response's json()
  declare readonly body: any;

  /** `request` is the method and the URL. */
  constructor(request: string, status: number, text: string) {
    super(`${request} → ${status}${text.trim() && `: ${preview(text)}`}`);
    this.status = status;
    let body: unknown = text;
    try {
      body = JSON.parse(text);
    } catch { /* It stays text. */ }
    // Not enumerable, since runners print an error's fields, and this one is not masked.
    Object.defineProperty(this, "body", { value: body });
    Object.defineProperty(this, "name", { value: "HttpError", writable: true, configurable: true });
    withClues(
      this,
      status < 500
        ? { reasons: wordsIn(body, "reason", "code", "error") }
        : { crash: `the reply was a ${status}` },
    );
  }
}

/** Adds the three methods to a response's promise. `request` names it in their errors. */
export function toCall(answer: Promise<Response>, request: () => string): HttpCall {
  const orThrow = async () => {
    const response = await answer;
    if (response.status < 400) return response;
    throw new HttpError(request(), response.status, await response.text());
  };
  const text = async () => await (await orThrow()).text();
  const json = async () => {
    const body = await text();
    try {
      return body === "" ? undefined : JSON.parse(body);
    } catch {
      throw withClues(new Error(`${request()}: the reply is not JSON: ${preview(body)}`), {
        crash: "the reply was not JSON",
      });
    }
  };
  return Object.assign(answer, { orThrow, text, json });
}
