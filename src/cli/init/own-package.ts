import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { toPath } from "../../host/paths.ts";
import { shared } from "../../host/shared.ts";
import { upwards } from "../project.ts";

/** The package's files as text, by their paths within it. */
export type PackageFiles = Readonly<Record<string, string>>;

const embedded = shared<{ load?: () => Promise<PackageFiles> }>("own-package", () => ({}));

/** Tells a single-file executable where the copy of the package that it carries is. */
export function embedPackage(load: () => Promise<PackageFiles>): void {
  embedded.load = load;
}

/** The folder of the package that is running, unless that is on JSR or inside an executable. */
export function ownFolder(): string | undefined {
  if (embedded.load || !import.meta.url.startsWith("file:")) return undefined;
  const found = [...upwards(dirname(fileURLToPath(import.meta.url)))].find((folder) =>
    existsSync(join(folder, "package.json"))
  );
  return found && toPath(found);
}

/** A copy of the package that is running, or nothing where it came from a registry that has it. */
export async function ownFiles(): Promise<PackageFiles | undefined> {
  const folder = ownFolder();
  // What JSR and `deno pack` make lacks the manifests that a copy needs.
  if (folder) return existsSync(join(folder, "deno.json")) ? readPackage(folder) : undefined;
  return await embedded.load?.();
}

/** The published files of the package in `folder`, with nothing that would install its tools. */
export function readPackage(folder: string): PackageFiles {
  const read = (name: string) => readFileSync(join(folder, name), "utf8");
  const { devDependencies: _tools, scripts: _scripts, allowScripts: _allowed, ...manifest } = JSON
    .parse(read("package.json"));
  const filesIn = (name: string): string[] =>
    statSync(join(folder, name)).isDirectory()
      ? readdirSync(join(folder, name)).flatMap((inner) => filesIn(`${name}/${inner}`))
      : [name];
  const names = (manifest.files as string[]).filter((name) => existsSync(join(folder, name)))
    .flatMap(filesIn);
  return {
    ...Object.fromEntries(names.map((name) => [name, read(name)])),
    "package.json": `${JSON.stringify(manifest, null, 2)}\n`,
  };
}
