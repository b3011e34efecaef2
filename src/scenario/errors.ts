import { indent } from "../text/escape.ts";
import { show } from "../text/show.ts";

/** Whether `value` is an error, from this realm or another. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** The error itself, or one that shows whatever else was thrown. */
export function toError(thrown: unknown): Error {
  if (isError(thrown)) return thrown;
  const error = new Error(typeof thrown === "string" ? thrown : `Thrown: ${show(thrown, 1000)}`);
  return withFrames(error, []);
}

const SOURCES = ["..", "../../protocols/"].map((path) => new URL(path, import.meta.url).pathname)
  .flatMap((path) => [path, decodeURIComponent(path)]);

/** Whether a path, or a line of a stack, lies in Aver's own source. */
export function isOwn(place: string): boolean {
  return SOURCES.some((path) => place.includes(path));
}

/** The lines of an error's stack that name a call, without Aver's own where there are others. */
export function framesOf(error: Error): string[] {
  const stack = String(error.stack ?? "");
  const at = error.message ? stack.indexOf(error.message) : -1;
  const rest = at < 0 ? stack : stack.slice(at + error.message.length);
  const frames = rest.split("\n").filter((line) => /^\s+at /.test(line));
  const foreign = frames.filter((line) => !isOwn(line) && /[\\/]/.test(line));
  return foreign.length > 0 ? foreign : frames;
}

/** Replaces the calls in an error's stack. */
export function withFrames(error: Error, frames: readonly string[]): Error {
  error.stack = [`${error.name}: ${error.message}`, ...frames].join("\n");
  return error;
}

const originals = new WeakMap<Error, string>();

/** An error's message as it was thrown, before any {@linkcode annotate}. */
export function messageOf(thrown: unknown): string {
  const error = toError(thrown);
  return originals.get(error) ?? String(error.message);
}

/**
 * Puts text after an error's message. The error stays the same object where it can, because
 * runners build diffs and source excerpts from its class, its fields and its hidden call sites.
 */
export function annotate(thrown: unknown, text: string): Error {
  const original = toError(thrown);
  const message = messageOf(original);
  const frames = framesOf(original);
  const error = Object.isExtensible(original) ? original : new Error();
  originals.set(error, message);
  const set = (key: string, value: string) =>
    Reflect.defineProperty(error, key, { value, writable: true, configurable: true });
  if (error !== original) set("name", original.name);
  set("message", `${message.trimEnd()}\n\n${text}`);
  set("stack", [`${error.name}: ${error.message}`, ...frames].join("\n"));
  return error;
}

/** The error, with its message as `change` makes it. */
export function reworded(thrown: unknown, change: (message: string) => string): Error {
  const error = annotate(thrown, "");
  originals.set(error, change(messageOf(error)));
  return error;
}

/** An error's message and first calls, for printing beside another error. */
export function summarize(thrown: unknown): string {
  const frames = framesOf(toError(thrown));
  const calls = frames.slice(0, 2).map((line) => `  ${line.trim()}`);
  return [messageOf(thrown).trimEnd(), ...calls].join("\n");
}

/** Adds to an error's message for good: a later {@linkcode annotate} keeps the note. */
export function withNote(thrown: unknown, note: string): Error {
  const error = annotate(thrown, note);
  originals.delete(error);
  return error;
}

/** One error for several: the first, with the others after its message. */
export function combine([first, ...others]: readonly unknown[]): unknown {
  if (others.length === 0) return first;
  return withNote(first, others.map((other) => `Also:\n${indent(summarize(other))}`).join("\n\n"));
}

/** Runs every task in order, whichever fail, and then throws their errors as one. */
export async function attemptAll(tasks: Iterable<() => unknown>): Promise<void> {
  const errors: unknown[] = [];
  for (const task of tasks) {
    try {
      await task();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw combine(errors);
}

/** Runs every cleanup after an error, and then throws that error with any of theirs. */
export function failAfter(error: unknown, cleanups: Iterable<() => unknown>): Promise<never> {
  return attemptAll([() => Promise.reject(error), ...cleanups]) as Promise<never>;
}
