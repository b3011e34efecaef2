import type { NameFilter } from "../../host/host.ts";
import type { RunEvent } from "../../record/format.ts";

/** What a run asks of its host. Paths start from the working directory. */
export interface HostRequest {
  /** The project's root, and a folder within it for files that the run needs. */
  readonly root: string;
  readonly scratch: string;
  readonly files: readonly string[];
  readonly config?: string;
  readonly filter?: NameFilter;
  /** Present only where the host divides the files itself. */
  readonly shard?: RunEvent["shard"];
  readonly parallel: boolean;
  /** `false` has the spec files of one worker share their modules. */
  readonly isolate: boolean;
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
  /** Its flag that leaves files out. */
  readonly ignoreFlag: string;
  /** The arguments that run tests. */
  test(request: HostRequest): string[];
  /** The arguments that check the types of the config, which the host would not, unless the user's forbid it. */
  typeCheck?(config: string, passed: readonly string[]): string[] | undefined;
  /** Whether a watched run is of the changed files alone. */
  readonly watchesChanged?: boolean;
  /** The spec files that it started on, as it names them. */
  started(junit: string, scratch: string): string[];
  /** The arguments that run a script which imports the project's config. */
  script(path: string): string[];
  /** The source of the function with which that script imports it. The default is `import()`. */
  importer?(root: string): string;
}

/** The arguments, where `condition` holds. */
export function when(condition: unknown, ...args: string[]): string[] {
  return condition ? args : [];
}

/** The flags that Deno and Bun spell alike. */
export function common({ shard, parallel, watch }: HostRequest): string[] {
  return [
    ...when(shard, `--shard=${shard?.index}/${shard?.count}`),
    ...when(parallel, "--parallel"),
    ...when(watch, "--watch"),
  ];
}
