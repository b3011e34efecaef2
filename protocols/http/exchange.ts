import { oneLine } from "../../src/text/escape.ts";
import { foldRepeats, Repeats } from "../../src/text/fold.ts";
import { MASK, type Masker } from "../../src/text/mask.ts";
import { count } from "../../src/text/show.ts";

/** One request and its response, as far as they have come. */
export interface Exchange {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  /** Headers to mask, beside those whose names suggest a credential. */
  readonly hidden: readonly string[];
  readonly body: string;
  response?: { readonly status: number; readonly headers: Headers; body: string };
  failure?: string;
  ms?: number;
}

/** How many characters of each body are kept. */
export const PREVIEW = 1000;

const MAX_SHOWN = 20;

/** Headers that say nothing about why a scenario failed. */
const DULL =
  /^(content-(length|type)|date|vary|connection|keep-alive|transfer-encoding|traceparent)$/;

/** The exchanges as text, the latest few of them, with credentials masked. */
export function describeExchanges(exchanges: readonly Exchange[], masker: Masker): string {
  const described = exchanges.map((exchange) => ({ exchange, text: describe(exchange, masker) }));
  const all = foldRepeats(described, ({ exchange }) => gistOf(exchange))
    .map((one) => one instanceof Repeats ? one.describe("request") : one.text);
  const left = all.length - MAX_SHOWN;
  const note = left > 0 ? [`(${count(left, "earlier request")})`] : [];
  return masker.echoes([...note, ...all.slice(-MAX_SHOWN)].join("\n"));
}

/** What two polls have in common. Their answers may show progress, and their URLs the time. */
function gistOf({ method, url, body, response, failure }: Exchange): string {
  return [method, url.replace(/=[\d.]{10,}/g, "="), body, response?.status, failure].join("\0");
}

function describe(
  { method, url, headers, hidden, body, response, failure, ms }: Exchange,
  masker: Masker,
) {
  const side = (arrow: string, fields: Headers, text: string) =>
    [
      ...[...fields].filter(([name]) => !DULL.test(name))
        .map(([name, value]) =>
          `${name}: ${hidden.includes(name) ? MASK : masker.header(name, value)}`
        ),
      ...text ? [preview(text, masker)] : [],
    ].map((line) => `  ${arrow} ${oneLine(line)}`);
  const outcome = [response?.status, failure].filter(Boolean).join(", ") || "no response yet";
  return [
    `${method} ${masker.url(url)} → ${outcome}${ms === undefined ? "" : ` (${Math.round(ms)} ms)`}`,
    ...side(">", headers, body),
    ...response ? side("<", response.headers, response.body) : [],
  ].join("\n");
}

/** A body on one line where it is JSON, in which a line break is only layout. */
export function withoutLayout(body: string): string {
  return /^[[{]/.test(body) ? body.replace(/\s*\n\s*/g, " ").trimEnd() : body;
}

function preview(body: string, masker: Masker): string {
  const text = withoutLayout(masker.body(body.slice(0, PREVIEW)));
  return body.length > PREVIEW ? `${text}…` : text;
}
