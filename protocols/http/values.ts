import { withClues } from "../../src/scenario/clues.ts";
import { show } from "../../src/text/show.ts";

// A value is sent as it was given, or refused by its name. None becomes "[object Object]" or `{}`.

/** Says where a value stands, such as `POST /orders: body.items[0]`. */
function refuse(place: string, what: string, advice: string): never {
  throw unsent(new TypeError(`${place} cannot be sent: it is ${what}. ${advice}`));
}

/** Marks an error that kept a request from leaving, lest it pass for the system's refusal. */
export function unsent<E extends object>(error: E): E {
  return withClues(error, { crash: "its request could not be sent" });
}

/** What sort of value it is. The value itself may be a secret. */
function sortOf(value: unknown): string {
  if (value === undefined || typeof value === "number") return String(value);
  const name = typeof value === "object" ? value?.constructor?.name ?? "Object" : typeof value;
  const word = /^(Object|Array)$/.test(name) ? name.toLowerCase() : name;
  return `${isBadDate(value) ? "an invalid" : /^[aeio]/i.test(word) ? "an" : "a"} ${word}`;
}

function isBadDate(value: unknown): boolean {
  return value instanceof Date && Number.isNaN(value.getTime());
}

function entriesOf(place: string, given: object): Array<[string, unknown]> {
  if (Symbol.iterator in given) return [...given as Iterable<[string, unknown]>];
  if (given instanceof Promise) refuse(place, "a Promise", "It needs an await.");
  return Object.entries(given);
}

/** A value as one piece of text, where it has one form. */
function textOf(place: string, value: unknown, date: "toISOString" | "toUTCString"): string {
  const formless = typeof value === "object"
    ? Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Error ||
      isBadDate(value) || typeof value?.toString !== "function" || /^\[object /.test(String(value))
    : typeof value === "function" || typeof value === "symbol";
  if (formless) refuse(place, sortOf(value), "Give the text that the server expects.");
  const text = value instanceof Date ? value[date]() : String(value);
  if (/\p{Surrogate}/u.test(text)) refuse(place, "text with half of a surrogate pair", "Mend it.");
  return text;
}

/** A query or a form. An array repeats its name, and `undefined` leaves it out. */
export function toParams(place: string, given: object): URLSearchParams {
  return new URLSearchParams(
    entriesOf(place, given).flatMap(([name, values]) =>
      [values].flat().filter((value) => value !== undefined)
        .map((value) => [name, textOf(`${place} ${show(name)}`, value ?? "", "toISOString")])
    ),
  );
}

function headerValue(where: string, name: string, value: unknown): string {
  const place = `${where}: the header ${show(name)}`;
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) refuse(place, "no name for a header", "Rename it.");
  const text = [value].flat().map((one) =>
    textOf(place, one ?? refuse(place, `a list with ${one}`, "Leave that out."), "toUTCString")
  ).join(",");
  if (/[^\t -~\x80-\xff]/.test(text.trim())) {
    refuse(place, "text with a control character, or one beyond Latin-1", "Encode it first.");
  }
  return text;
}

/** Sets headers over those that are there. One that is `undefined` or `null` is not sent. */
export function setHeaders(where: string, headers: Headers, given: object = {}): Headers {
  const entries = entriesOf(`${where}: the headers`, given)
    .map(([name, value]) =>
      [
        name,
        value === undefined || value === null ? undefined : headerValue(where, name, value),
      ] as const
    );
  for (const [name] of entries) headers.delete(name);
  for (const [name, value] of entries) if (value !== undefined) headers.append(name, value);
  return headers;
}

/** A session's headers. A token that is `undefined` is a mistake of signing in, and shows there. */
export class SessionHeaders extends Headers {
  override set(name: string, value: string): void {
    super.set(name, sessionValue(name, value));
  }

  override append(name: string, value: string): void {
    super.append(name, sessionValue(name, value));
  }
}

function sessionValue(name: string, value: unknown): string {
  const place = `api.headers: the header ${show(name)}`;
  return headerValue(
    "api.headers",
    name,
    value ?? refuse(place, `${value}`, "To send none, delete it."),
  );
}

/** Whether JSON would write `null`, `{}` or nothing for a value, or fail on it. */
function isLostInJson(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  if (typeof value !== "object") return /^(function|symbol|bigint)$/.test(typeof value);
  if (value === null || Array.isArray(value)) return false;
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (/^(Number|String|Boolean)$/.test(tag)) return false;
  const plain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
  return Symbol.asyncIterator in value || (tag !== "Object" && tag in globalThis) ||
    (!plain && Object.keys(value).length === 0 && !("rawJSON" in value));
}

/** A body as JSON. A field that is `undefined` is left out. */
export function toJsonBody(where: string, body: unknown): string {
  const path: Array<{ readonly holder: unknown; readonly place: string }> = [];
  return JSON.stringify(body, function (this: Record<string, unknown>, key, value) {
    while (path.length > 0 && path.at(-1)!.holder !== this) path.pop();
    const inList = Array.isArray(this);
    const place = path.length === 0
      ? `${where}: body`
      : path.at(-1)!.place + (inList ? `[${key}]` : `.${key}`);
    if (
      isLostInJson(value) || (inList && value === undefined) ||
      (value === null && isBadDate(this[key]))
    ) {
      refuse(place, `${sortOf(this[key])}, for which JSON has no form`, "Turn it into plain data.");
    }
    if (typeof value !== "object" || value === null) return value;
    if (path.some(({ holder }) => holder === value)) {
      refuse(place, "a circular reference", "Leave it out.");
    }
    path.push({ holder: value, place });
    return value;
  });
}
