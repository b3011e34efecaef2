import { deno, isWindows, nodeProcess } from "./runtime.ts";

// These stand in for `node:path` and `node:url`, which Deno would load for every spec file.
// Paths here have forward slashes, which Windows accepts too.

/** The path of a `file:` URL or of a path, with forward slashes. Other URLs stay as they are. */
export function toPath(file: string): string {
  if (!file.startsWith("file://")) return isWindows ? file.replaceAll("\\", "/") : file;
  const path = decodeURIComponent(file.slice("file://".length).replace(/[?#].*/, ""));
  if (!path.startsWith("/")) return `//${path}`;
  return isWindows ? path.slice(1) : path;
}

/** The folder that holds `path`. The root's is empty. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** The working directory. */
export function workingDirectory(): string {
  return toPath(deno ? deno.cwd() : nodeProcess().cwd());
}

/** `file` as seen from `folder`, or whole where it lies outside. */
export function relativeTo(folder: string, file: string): string {
  const path = toPath(file);
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : path;
}

/** A file as the user would look for it: from the working directory, where it lies inside. */
export function shortPath(file: string): string {
  return relativeTo(workingDirectory(), file);
}

/** A path that no program takes for a flag, a package or a filter on file names. */
export function explicitPath(path: string): string {
  return /^(\.{0,2}[\\/]|\w:)/.test(path) ? path : `./${path}`;
}
