import { spacedPattern } from "../../host/host.ts";
import { explicitPath } from "../../host/paths.ts";
import { suitesIn } from "../launch/host-report.ts";
import { common, type Runner, when } from "./runner.ts";

export const bun: Runner = {
  name: "bun",
  program: "bun",
  settings: ["bunfig.toml"],
  lockFiles: ["bun.lock", "bun.lockb"],
  junitFlag: "--reporter-outfile",
  ignoreFlag: "--path-ignore-patterns",
  test(request) {
    const { files, config, filter, junit, passed } = request;
    return [
      "test",
      "--pass-with-no-tests",
      ...when(config, `--preload=${explicitPath(config ?? "")}`),
      ...when(filter, `--test-name-pattern=${spacedPattern(filter ?? "")}`),
      ...when(junit, "--reporter=junit", `--reporter-outfile=${junit}`),
      ...common(request),
      ...when(request.parallel && !request.isolate, "--no-isolate"),
      ...files.map(explicitPath),
      // A second reporter would take the place of the first, but this flag adds to it.
      ...passed.flatMap((arg, at) =>
        arg === "--reporter=dots" || (arg === "dots" && passed[at - 1] === "--reporter")
          ? "--dots"
          : arg === "--reporter" && passed[at + 1] === "dots"
          ? []
          : arg
      ),
    ];
  },
  started: suitesIn,
  script: (path) => ["run", path],
};
