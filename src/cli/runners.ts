import { type NameFilter, spacedPattern } from "../host/host.ts";
import { explicitPath } from "../host/paths.ts";
import type { RunEvent } from "../record/format.ts";
import { vitest } from "./vitest-runner.ts";

/** What a run asks of its host. Paths start from the working directory. */
export interface HostRequest {
  /** The project's root, and a folder within it for files that the run needs. */
  readonly root: string;
  readonly scratch: string;
  readonly files: readonly string[];
  readonly config?: string;
  readonly filter?: NameFilter;
  readonly shard?: RunEvent["shard"];
  readonly parallel: boolean;
  readonly watch: boolean;
  /** Where to write JUnit, from which Aver learns of plain tests. */
  readonly junit?: string;
  /** The user's own arguments for the host. */
  readonly passed: readonly string[];
}

/** How the command starts one host. */
export interface Runner {
  readonly name: string;
  /** The program that runs it. */
  readonly program: string;
  /** Files that mark a project as this host's: its settings and, less surely, its lock files. */
  readonly settings: readonly string[];
  readonly lockFiles: readonly string[];
  /** The host's own flag for a JUnit file, where it can write only one. */
  readonly junitFlag?: string;
  /** The arguments that run tests. */
  test(request: HostRequest): string[];
  /** The arguments that run a script which imports the project's config. */
  script(path: string): string[];
  /** The source of the function with which that script imports it. The default is `import()`. */
  importer?(root: string): string;
}

function when(condition: unknown, ...args: string[]): string[] {
  return condition ? args : [];
}

function common({ shard, parallel, watch }: HostRequest): string[] {
  return [
    ...when(shard, `--shard=${shard?.index}/${shard?.count}`),
    ...when(parallel, "--parallel"),
    ...when(watch, "--watch"),
  ];
}

const OWN_PERMISSIONS = /^(--allow-(?!scripts)|--permission-set|-[ARWNESP]+(=|$))/;

const deno: Runner = {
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

const bun: Runner = {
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

/** The hosts, by the name that `--runner` takes. */
export const RUNNERS: Readonly<Record<string, Runner>> = { deno, bun, vitest };
