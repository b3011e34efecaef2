import { isFile } from "./files.ts";
import { env, isWindows } from "./runtime.ts";

/** The program of this name in `folders`, or else on PATH. */
export function findOnPath(name: string, folders: readonly string[] = []): string | undefined {
  const path = (env("PATH") ?? "").split(isWindows ? ";" : ":").filter(Boolean);
  return [...folders, ...path].map((folder) => `${folder}/${name}${isWindows ? ".exe" : ""}`).find(
    isFile,
  );
}
