import { spacedPattern } from "../../host/host.ts";
import { explicitPath } from "../../host/paths.ts";
import { common, type Runner, when } from "./runner.ts";

export const bun: Runner = {
  name: "bun",
  program: "bun",
  settings: ["bunfig.toml"],
  lockFiles: ["bun.lock", "bun.lockb"],
  junitFlag: "--reporter-outfile",
  test(request) {
    const { files, config, filter, junit, passed } = request;
    return [
      "test",
      "--pass-with-no-tests",
      ...when(config, `--preload=${explicitPath(config ?? "")}`),
      ...when(filter, `--test-name-pattern=${spacedPattern(filter ?? "")}`),
      ...when(junit, "--reporter=junit", `--reporter-outfile=${junit}`),
      ...common(request),
      ...files.map(explicitPath),
      ...passed,
    ];
  },
  script: (path) => ["run", path],
};
