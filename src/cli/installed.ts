import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { upwards } from "./project.ts";

export const PACKAGE_NAME = "@aver/aver";

/** The folder of the copy of Aver that code in `from` imports, where that is in node_modules. */
export function installedCopy(from: string): string | undefined {
  return [...upwards(from)].map((folder) => join(folder, "node_modules", PACKAGE_NAME))
    .find((folder) => existsSync(join(folder, "package.json")));
}

/** Whether that copy has a bin. One from JSR or from `deno pack` has none. */
export function hasBin(from: string): boolean {
  const folder = installedCopy(from);
  return folder !== undefined &&
    "bin" in JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}
