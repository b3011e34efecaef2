import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { spacedPattern } from "../../host/host.ts";
import { UserError } from "../../text/user-error.ts";
import { suitesIn } from "../launch/host-report.ts";
import { upwards } from "../project.ts";
import type { HostRequest, Runner } from "./runner.ts";

/**
 * Vitest has no flag that preloads a file, so it is started through its API by a script that adds
 * to the project's own Vitest config.
 */
function driverSource(
  { root, files, config, filter, shard, watch, isolate, junit, passed }: HostRequest,
): string {
  const args = [
    "vitest",
    watch ? "watch" : "run",
    "--passWithNoTests",
    ...filter ? [`--testNamePattern=${spacedPattern(filter)}`] : [],
    ...shard ? [`--shard=${shard.index}/${shard.count}`] : [],
    ...isolate ? [] : ["--no-isolate"],
    ...passed,
  ];
  const input = {
    root,
    files: files.map((file) => resolve(file)),
    config: config && resolve(config),
    junit,
    args,
  };
  return `import { relative, resolve, sep } from "node:path";
import process from "node:process";
import { defaultInclude } from "vitest/config";
import { parseCLI, startVitest } from "vitest/node";

const { root, files, config, junit, args } = ${JSON.stringify(input)};
const { options: { reporter, ...options } } = parseCLI(args);
const pattern = (file) => relative(root, file).replaceAll(sep, "/").replace(/[*?[\\]{}()!+@|]/g, "\\\\$&");
// Only a reporter is told of all the projects.
function onInit({ projects, logger }) {
  for (const { config: own } of config ? projects : []) {
    if (!own.setupFiles.some((file) => resolve(file) === config)) own.setupFiles = [...own.setupFiles, config];
  }
  const log = logger.log.bind(logger);
  logger.log = (...words) => (junit && String(words[0]).endsWith(junit)) || log(...words);
}
const aver = {
  name: "aver",
  enforce: "post",
  config(all) {
    const test = all.test ??= {};
    if (!test.projects && !test.dir) test.include = [...test.include ?? defaultInclude, ...files.map(pattern)];
    const usual = ["default", ...process.env.GITHUB_ACTIONS === "true" ? ["github-actions"] : []];
    const theirs = [reporter ?? test.reporters ?? []].flat();
    const ours = ["junit", { outputFile: junit, classnameTemplate: "{filepath}", includeConsoleOutput: false }];
    test.reporters = [...theirs.length > 0 ? theirs : usual, ...junit ? [ours] : [], { onInit }];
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
  ignoreFlag: "--exclude",
  test(request) {
    requireVitest(request.root);
    const script = join(request.scratch, "vitest.mjs");
    writeFileSync(script, driverSource(request));
    return [script];
  },
  watchesChanged: true,
  started: suitesIn,
  script: (path) => [path],
  // Node may be too old to run TypeScript, and Vitest knows the project's aliases.
  importer: (root) =>
    `async (url) => (await (await import("vitest/node")).createVitest("test", { root: ${
      JSON.stringify(root)
    }, watch: false })).import(url)`,
};
