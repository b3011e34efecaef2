import { isOwn, withFrames } from "./errors.ts";

/** A place in a source file. */
export interface Location {
  /** A path, or a URL. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Where a function was called from. Reading it may be dear, and so waits for a need. */
export interface CallSite {
  readonly stack?: string;
}

const FRAME = /^\s*at (?:async )?(?:[^(]*? \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/;

/** Notes who called `callee`. */
export function captureCallSite(callee: (...args: never[]) => unknown): CallSite {
  const limit = Error.stackTraceLimit;
  const site = {};
  Error.stackTraceLimit = 1;
  Error.captureStackTrace(site, callee);
  Error.stackTraceLimit = limit;
  return site;
}

/** Notes who called the function that calls this one. */
function captureInError(): CallSite {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 3;
  const site = new Error();
  Error.stackTraceLimit = limit;
  return site;
}

/**
 * Notes who called `callee`, from `callee` itself, where the site is most often dropped unread. Bun
 * writes out a stack at once, except for a new error's, which is quicker to make and dearer to keep.
 */
export const captureBriefly: typeof captureCallSite = "Bun" in globalThis
  ? captureInError
  : captureCallSite;

/** The line of a stack that names the call. An error's stack has two calls of ours before it. */
function frameOf(site: CallSite | undefined): string {
  return site?.stack?.split("\n")[site instanceof Error ? 3 : 1] ?? "";
}

/** The place that one line of a stack names, if it names one. */
function parseFrame(frame: string): Location | undefined {
  const match = FRAME.exec(frame);
  if (!match) return undefined;
  const [file, line, column] = match[1] ? match.slice(1) : match.slice(4);
  return { file: encoded(file!), line: Number(line), column: Number(column) };
}

/** Deno decodes a URL from the working directory on, where a `#` or a `%` would then be misread. */
function encoded(file: string): string {
  if (!file.startsWith("file://") || !/[#?%]/.test(file)) return file;
  return file.replace(/(?<=\.[cm]?[jt]sx?)[?#][^/]*$/, "").replace(
    /[#?]|%(?![\dA-F]{2})/g,
    encodeURIComponent,
  );
}

/** The place of a call site. A runtime may have dropped it, as Bun does for a tail call. */
export function locate(site: CallSite | undefined): Location | undefined {
  const location = parseFrame(frameOf(site));
  return isUsers(location) ? location : undefined;
}

/** An error whose stack points at the user's call, and not into Aver. */
export function errorAt(site: CallSite | undefined, message: string): Error {
  return withFrames(new Error(message), locate(site) ? [frameOf(site)] : []);
}

/** The nearest of the running calls that is the user's. */
export function locateCaller(): Location | undefined {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 20;
  const frames = new Error().stack?.split("\n") ?? [];
  Error.stackTraceLimit = limit;
  return frames.map(parseFrame).find(isUsers);
}

function isUsers(location: Location | undefined): boolean {
  return location !== undefined && /[\\/]/.test(location.file) && !isOwn(location.file);
}
