import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { spacedPattern } from "../../host/host.ts";
import { UserError } from "../../text/user-error.ts";
import { upwards } from "../project.ts";
import type { HostRequest, Runner } from "./runner.ts";

/**
 * Vitest has no flag that preloads a file, so it is started through its API by a script that adds
 * to the project's own Vitest config.
 */
function driverSource(
  { root, files, config, filter, shard, watch, junit, passed }: HostRequest,
): string {
  const args = [
    "vitest",
    watch ? "watch" : "run",
    "--passWithNoTests",
    ...filter ? [`--testNamePattern=${spacedPattern(filter)}`] : [],
    ...shard ? [`--shard=${shard.index}/${shard.count}`] : [],
    ...passed,
  ];
  const input = {
    root,
    files: files.map((file) => resolve(file)),
    config: config && resolve(config),
    junit,
    args,
  };
  return `import { resolve } from "node:path";
import { parseCLI, startVitest } from "vitest/node";

const { root, files, config, junit, args } = ${JSON.stringify(input)};
const { options } = parseCLI(args);
const aver = {
  name: "aver",
  enforce: "post",
  config(all) {
    const test = all.test ??= {};
    const setupFiles = [test.setupFiles ?? []].flat();
    const listed = !config || setupFiles.some((file) => resolve(root, file) === config);
    test.setupFiles = listed ? setupFiles : [...setupFiles, config];
  },
  configureVitest({ vitest }) {
    const { reporters } = vitest.config;
    if (!junit || reporters.some((one) => one[1]?.outputFile === junit)) return;
    const log = vitest.logger.log.bind(vitest.logger);
    vitest.logger.log = (...words) => String(words[0]).endsWith(junit) || log(...words);
    reporters.push(["junit", { outputFile: junit, classnameTemplate: "{filepath}", includeConsoleOutput: false }]);
  },
};
const vitest = await startVitest("test", files, { root, ...options }, { plugins: [aver] });
if (!vitest.shouldKeepServer()) await vitest.exit();
`;
}

function requireVitest(folder: string): void {
  if ([...upwards(folder)].some((one) => existsSync(join(one, "node_modules/vitest")))) return;
  throw new UserError(
    `Vitest is not installed. Run "npm install -D vitest", or choose --runner deno or --runner bun.`,
  );
}

export const vitest: Runner = {
  name: "vitest",
  program: "node",
  settings: ["ts", "mts", "js", "mjs"].map((ending) => `vitest.config.${ending}`),
  lockFiles: [],
  test(request) {
    requireVitest(request.root);
    const script = join(request.scratch, "vitest.mjs");
    writeFileSync(script, driverSource(request));
    return [script];
  },
  script: (path) => [path],
  // Node may be too old to run TypeScript, and Vitest knows the project's aliases.
  importer: (root) =>
    `async (url) => (await (await import("vitest/node")).createVitest("test", { root: ${
      JSON.stringify(root)
    }, watch: false })).import(url)`,
};
