import { builtin, deno } from "./runtime.ts";

/** Whether there is a file at `path`. */
export function isFile(path: string): boolean {
  try {
    return deno
      ? deno.statSync(path).isFile
      : builtin("node:fs").statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The file that was last added to. Opening it anew would cost more than the writing does. */
let open: { readonly path: string; readonly fd: number } | undefined;

/** Adds text to the end of a file. No handle stays open for Deno's sanitizer to blame on a test. */
export function appendText(path: string, text: string): void {
  if (deno) return deno.writeTextFileSync(path, text, { append: true });
  const fs = builtin("node:fs");
  if (open?.path !== path) {
    const fd = fs.openSync(path, "a");
    if (open) fs.closeSync(open.fd);
    open = { path, fd };
  }
  fs.writeFileSync(open.fd, text);
}
