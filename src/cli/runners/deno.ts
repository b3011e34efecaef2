import { patternOf } from "../../host/host.ts";
import { explicitPath } from "../../host/paths.ts";
import { isPortable, startedIn, writePreload } from "./deno-preload.ts";
import { common, type Runner, when } from "./runner.ts";

const OWN_PERMISSIONS = /^(--allow-(?!scripts)|--permission-set|-[ARWNESP]+(=|$))/;

export const deno: Runner = {
  name: "deno",
  program: "deno",
  settings: ["deno.json", "deno.jsonc"],
  lockFiles: ["deno.lock"],
  junitFlag: "--junit-path",
  ignoreFlag: "--ignore",
  test(request) {
    const { files, config, filter, junit, passed } = request;
    const ours = filter !== undefined && !isPortable(filter);
    const preload = writePreload(request.scratch, ours ? patternOf(filter) : undefined);
    const unlessPassed = (flag: string) => when(!passed.includes(flag), flag);
    return [
      "test",
      ...when(!passed.some((arg) => OWN_PERMISSIONS.test(arg)), "-A"),
      ...unlessPassed("--sloppy-imports"),
      ...unlessPassed("--permit-no-files"),
      `--preload=${preload}`,
      ...when(config, `--preload=${explicitPath(config ?? "")}`),
      ...when(filter && !ours, `--filter=${filter}`),
      ...when(junit, `--junit-path=${junit}`),
      ...common(request),
      ...files.map(explicitPath),
      ...passed,
    ];
  },
  started: (_junit, scratch) => startedIn(scratch),
  script: (path) => ["run", "-A", "--sloppy-imports", path],
};
