import { join, relative } from "node:path";
import { explicitPath, toPath } from "../../host/paths.ts";
import { VERSION } from "../../version.ts";
import { hasBin, installedCopy, PACKAGE_NAME as NAME } from "../installed.ts";
import { ownFiles, ownFolder } from "./own-package.ts";
import type { Choices } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

/** Where a copy of the package goes, in a project that has no other way to get this very one. */
export const VENDORED = "vendor/aver";

/** The tests that Deno finds by itself, and would lose to a list that lacked them. */
const DENO_TESTS = ["**/*.test.*", "**/*_test.*", "**/test.*", "**/__tests__/**"];

const TSCONFIG = {
  compilerOptions: {
    target: "ES2023",
    module: "Preserve",
    moduleResolution: "bundler",
    allowImportingTsExtensions: true,
    noEmit: true,
    strict: true,
    skipLibCheck: true,
  },
  exclude: ["node_modules", "vendor"],
};

const VITEST_CONFIG = `import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { setupFiles: ["./aver.config.ts"] },
});
`;

/** Sets up the host's own files, and the project's dependencies. */
export function setUpHost(project: Workspace, choices: Choices): Promise<void> {
  return (choices.runner === "deno" ? setUpDeno : setUpPackage)(project, choices);
}

function librariesOf({ protocol }: Choices): Record<string, string> {
  return { zod: "^4.0.0", ...protocol === "playwright" && { playwright: "^1.50.0" } };
}

/** Copies the running package into the project, and says whether there is one to copy. */
async function vendor(project: Workspace): Promise<boolean> {
  const files = await ownFiles();
  if (files && !project.has(VENDORED)) {
    for (const [name, text] of Object.entries(files)) project.create(`${VENDORED}/${name}`, text);
  }
  return files !== undefined;
}

async function setUpDeno(project: Workspace, choices: Choices): Promise<void> {
  const file = project.has("deno.jsonc") && !project.has("deno.json") ? "deno.jsonc" : "deno.json";
  // An import map in a file of its own takes the place of "imports".
  const importMap = project.get(file, "importMap");
  const map = typeof importMap === "string" ? importMap : file;
  const declared = (name: string) =>
    ["dependencies", "devDependencies"].some((key) => project.get("package.json", key, name));
  const add = (name: string, target: string) => {
    if (declared(name)) return;
    project.setDefault(map, ["imports", name], target);
    if (map !== file) {
      project.setDefault(map, ["imports", `${name}/`], `${target.replace(":", ":/")}/`);
    }
  };
  if (!declared(NAME) && project.get(map, "imports", NAME) === undefined) {
    add(NAME, `jsr:${NAME}@^${VERSION}`);
    const folder = ownFolder();
    const checkout = folder && !folder.includes("/node_modules/") &&
      explicitPath(toPath(relative(project.root, folder)));
    const link = checkout || (await vendor(project) && `./${VENDORED}`);
    const linked = project.items(file, "links")?.some((one) =>
      toPath(join(project.root, one)) === folder
    );
    if (link && !linked) project.addItems(file, ["links"], link);
  }
  for (const [name, range] of Object.entries(librariesOf(choices))) {
    add(name, `npm:${name}@${range}`);
  }
  // Beside a package.json, Deno takes the types of "node:" modules from node_modules.
  if (project.has("package.json")) add("@types/node", "npm:@types/node@^22.0.0");
  if (choices.expectFrom) add("@std/expect", "jsr:@std/expect@^1.0.0");
  // Only in a project that is new to Aver: the spec files of another may count on their isolates.
  if (
    project.get(file, "tasks", "aver") === undefined &&
    project.get(file, "tasks", "test") === undefined &&
    !project.get("package.json", "scripts", "test")
  ) {
    project.setDefault(file, ["tasks", "test"], `deno run -A ${NAME}/cli run --no-isolate`);
    project.advice.push(`"deno task test" loads all spec files together, which is faster.`);
  }
  project.setDefault(file, ["tasks", "aver"], `deno run -A ${NAME}/cli`);
  const included = project.items(file, "test", "include");
  project.addItems(file, ["test", "include"], "**/*.spec.ts", ...included ? [] : DENO_TESTS);
  // Inside a folder that the list names, Deno applies no pattern but its own.
  if (included?.some((entry) => /^(\.\/?)?(tests\/?)?$/.test(entry))) {
    project.addItems(file, ["test", "include"], `tests/${choices.names.file}.spec.ts`);
  }
  project.addItems(file, ["fmt", "exclude"], "**/__approvals__", "contracts");
  if (project.has(`${VENDORED}/package.json`)) project.addItems(file, ["exclude"], VENDORED);
}

async function setUpPackage(project: Workspace, choices: Choices): Promise<void> {
  const onBun = choices.runner === "bun";
  project.create("package.json", `{\n  "private": true,\n  "type": "module"\n}\n`);
  const add = (name: string, range: string) => {
    if (!project.get("package.json", "dependencies", name)) {
      project.setDefault("package.json", ["devDependencies", name], range);
    }
  };
  const declared = ["dependencies", "devDependencies"].some((key) =>
    project.get("package.json", key, NAME)
  );
  const installed = installedCopy(project.root);
  const vendored = !declared && !installed && await vendor(project);
  if (vendored) add(NAME, `file:./${VENDORED}`);
  else if (!declared && !installed) {
    project.advice.push(`Add Aver to the project: ${onBun ? "bunx" : "npx"} jsr add -D ${NAME}`);
  }
  const cli = toPath(
    relative(project.root, join(installed ?? join(project.root, "node_modules", NAME), "cli.js")),
  );
  const withBin = vendored || hasBin(project.root) ||
    (declared && !installed && Boolean(ownFolder()));
  project.setDefault(
    "package.json",
    ["scripts", "aver"],
    withBin ? "aver" : `${onBun ? "bun" : "node"} ${cli}`,
  );
  const tools = onBun
    ? { "@types/bun": "^1.3.0" }
    : { "@types/node": "^20.16.0", vitest: "^4.0.0" };
  for (const [name, range] of Object.entries({ ...librariesOf(choices), ...tools })) {
    add(name, range!);
  }
  const compilerOptions = { ...TSCONFIG.compilerOptions, types: [onBun ? "bun" : "node"] };
  project.create("tsconfig.json", `${JSON.stringify({ ...TSCONFIG, compilerOptions }, null, 2)}\n`);

  if (onBun) return void project.create("bunfig.toml", `[test]\npreload = ["./aver.config.ts"]\n`);
  const existing = ["vitest", "vite"].flatMap((tool) =>
    ["ts", "mts", "js", "mjs"].map((ending) => `${tool}.config.${ending}`)
  ).find((name) => project.has(name));
  const ending = project.get("package.json", "type") === "module" ? "ts" : "mts";
  if (!existing) project.create(`vitest.config.${ending}`, VITEST_CONFIG);
  else if (!project.read(existing).includes("aver.config")) {
    project.advice.push(
      `For a bare "vitest", add this to ${existing}:\n  test: { setupFiles: ["./aver.config.ts"] },`,
    );
  }
}
