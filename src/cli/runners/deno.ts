import { patternOf } from "../../host/host.ts";
import { explicitPath } from "../../host/paths.ts";
import { literalPattern } from "../../text/escape.ts";
import { suitesIn } from "../launch/host-report.ts";
import { NEEDS_ISOLATES, writeEntries } from "./deno-entry.ts";
import { isPortable, startedIn, writePreload } from "./deno-preload.ts";
import { common, type Runner, when } from "./runner.ts";

const OWN_PERMISSIONS = /^(--allow-(?!scripts)|--permission-set|-[ARWNESP]+(=|$))/;

/** The flags that decide what an import means. */
const RESOLVES =
  /^(-c|--(config|import-map|no-config|lock|no-lock|frozen|cached-only|node-modules-dir|vendor|conditions|allow-import))(=|$)/;
const TAKES_A_PATH = /^(-c|--config|--import-map)$/;

export const deno: Runner = {
  name: "deno",
  program: "deno",
  settings: ["deno.json", "deno.jsonc"],
  lockFiles: ["deno.lock"],
  junitFlag: "--junit-path",
  ignoreFlag: "--ignore",
  test(request) {
    const { files, config, filter, junit, passed, root } = request;
    const together = !request.isolate && !request.shard &&
      !passed.some((arg) => NEEDS_ISOLATES.test(arg));
    const ours = filter !== undefined && (together || !isPortable(filter));
    const preload = writePreload(
      root,
      ours ? patternOf(filter) ?? literalPattern(filter) : undefined,
    );
    const modules = together ? writeEntries(root, files, request.parallel) : files;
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
      ...modules.map(explicitPath),
      ...passed,
    ];
  },
  typeCheck(config, passed) {
    if (passed.includes("--no-check")) return undefined;
    const resolving = passed.filter((arg, at) =>
      RESOLVES.test(arg) || TAKES_A_PATH.test(passed[at - 1] ?? "")
    );
    return ["check", "--quiet", "--sloppy-imports", ...resolving, config];
  },
  watchesChanged: true,
  // The report is all there is to go by where the user's permissions forbid the preload its note.
  started: (junit, scratch) => [...startedIn(scratch), ...suitesIn(junit)],
  script: (path) => ["run", "-A", "--sloppy-imports", path],
};
