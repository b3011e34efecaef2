import { explicitPath } from "../../host/paths.ts";
import { common, type Runner, when } from "./runner.ts";

const OWN_PERMISSIONS = /^(--allow-(?!scripts)|--permission-set|-[ARWNESP]+(=|$))/;

export const deno: Runner = {
  name: "deno",
  program: "deno",
  settings: ["deno.json", "deno.jsonc"],
  lockFiles: ["deno.lock"],
  junitFlag: "--junit-path",
  test(request) {
    const { files, config, filter, junit, passed } = request;
    const unlessPassed = (flag: string) => when(!passed.includes(flag), flag);
    return [
      "test",
      ...when(!passed.some((arg) => OWN_PERMISSIONS.test(arg)), "-A"),
      ...unlessPassed("--sloppy-imports"),
      ...unlessPassed("--permit-no-files"),
      ...when(config, `--preload=${explicitPath(config ?? "")}`),
      ...when(filter, `--filter=${filter}`),
      ...when(junit, `--junit-path=${junit}`),
      ...common(request),
      ...files.map(explicitPath),
      ...passed,
    ];
  },
  script: (path) => ["run", "-A", "--sloppy-imports", path],
};
