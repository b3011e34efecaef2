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

/** Adds text to the end of a file. No handle stays open for Deno's sanitizer to blame on a test. */
export function appendText(path: string, text: string): void {
  if (deno) deno.writeTextFileSync(path, text, { append: true });
  else builtin("node:fs").appendFileSync(path, text);
}
