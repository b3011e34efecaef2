import { existsSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { folderOf, shortPath, toPath } from "../../host/paths.ts";
import { importWithoutTests } from "../../host/quiet-import.ts";
import { withNote } from "../../scenario/errors.ts";
import { definedConfig, switchConfig } from "../../suite/config/config.ts";
import {
  getRegistrySnapshot,
  resetRegistry,
  restoreRegistrySnapshot,
} from "../../suite/config/registry.ts";
import { reading } from "../../suite/declare/written.ts";
import type { Declared } from "../../suite/file/scope.ts";
import { SPEC_FILE } from "../../text/file-name.ts";

function filesAt(path: string): string[] {
  if (!existsSync(path)) {
    throw new Error(`"learnFrom": there is no file or folder ${shortPath(path)}.`);
  }
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true }).filter(({ name }) =>
    !/^(\.|node_modules$)/.test(name)
  )
    .flatMap((entry) =>
      entry.isDirectory() || SPEC_FILE.test(entry.name) ? filesAt(`${path}/${entry.name}`) : []
    ).sort();
}

/** Loads spec files for their scenarios. Nothing that they declare or register takes effect. */
export async function declaredIn(
  places: ReadonlyArray<string | URL>,
  specFile: string,
): Promise<Declared[]> {
  const paths = places.flatMap((place) =>
    filesAt(toPath(resolve(folderOf(specFile), toPath(String(place)))))
  );
  const declared: Declared[] = [];
  const [registry, config] = [getRegistrySnapshot(), definedConfig()];
  try {
    for (const path of new Set(paths.filter((path) => path !== specFile))) {
      resetRegistry();
      reading.into = { declared, scope: { groups: [], mode: "run", hooks: [] } };
      await importWithoutTests(path).catch((error) => {
        throw withNote(error, `"learnFrom" could not load ${shortPath(path)}.`);
      });
    }
  } finally {
    reading.into = undefined;
    restoreRegistrySnapshot(registry);
    switchConfig(config);
  }
  return declared;
}
