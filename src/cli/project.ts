import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { APPROVALS } from "../approvals/baseline.ts";
import { folderOf, toPath, workingDirectory } from "../host/paths.ts";
import { configIn, findConfig } from "../suite/config/autoload.ts";
import { SPEC_FILE } from "../text/file-name.ts";
import { list, show } from "../text/show.ts";
import { didYouMean } from "../text/suggest.ts";
import { UserError } from "../text/user-error.ts";

/** The tests that a command line names, and the project that they belong to. */
export interface Project {
  /** The folder of the config, or the working directory where there is none. */
  readonly root: string;
  readonly config?: string;
  /** The spec files to run. */
  readonly files: readonly string[];
  /** Whether those are all that the project has. */
  readonly whole: boolean;
  /** Folders that were left out, because they have a config of their own. */
  readonly nested: readonly string[];
}

const NOT_SOURCE = /^(\..*|node_modules)$/;
const BUILD_OUTPUT = ["dist", "build", "out", "coverage", "vendor"];

/** Finds the project and the spec files for the paths on a command line. */
export function findProject(paths: readonly string[]): Project {
  const cwd = workingDirectory();
  const targets = (paths.length > 0 ? paths : ["."]).map(existingPath);
  const configs = new Set(
    targets.map((path) => findConfig(isFolder(path) ? path : folderOf(path))),
  );
  if (configs.size > 1) {
    const names = [...configs].map((path) => path ? relative(cwd, path) : "no config");
    throw new UserError(
      `These paths belong to different projects: ${list(names)}. Run each alone.`,
    );
  }
  const [config] = configs;
  const root = config ? folderOf(config) : cwd;
  const nested = new Set<string>();
  const under = (path: string) =>
    isFolder(path)
      ? filesUnder(path, root, config ? nested : undefined).filter((file) => SPEC_FILE.test(file))
      : [path];
  const files = [...new Set(targets.flatMap(under))].sort();
  if (files.length === 0) {
    const where = list(paths.length > 0 ? paths : [cwd]);
    throw new UserError(`No test ran: there is no *.spec.ts or *.test.ts file in ${where}.`);
  }
  const left = [...nested];
  const chosen = new Set(files);
  const whole = targets.includes(root) || under(root).every((file) => chosen.has(file));
  return { root, config, files, whole, nested: left };
}

/** The folder of the config that the working directory belongs to, or else that directory. */
export function projectRoot(): string {
  const config = findConfig(workingDirectory());
  return config ? folderOf(config) : workingDirectory();
}

/** `folder`, then each folder above it. */
export function* upwards(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* upwards(dirname(folder));
}

function isFolder(path: string): boolean {
  return statSync(path).isDirectory();
}

/** The real path of something that a command line names. */
export function existingPath(path: string): string {
  if (existsSync(path)) return toPath(realpathSync(path));
  const folder = dirname(path);
  const near = existsSync(folder) && isFolder(folder) ? readdirSync(resolve(folder)) : [];
  const hint = didYouMean(path, near.map((name) => join(folder, name)));
  throw new UserError(`There is no file or folder ${show(path)}.${hint}`);
}

/** The project's files below `folder`. Given `nested`, folders with a config go there instead. */
export function filesUnder(folder: string, root: string, nested?: Set<string>): string[] {
  const seen = new Set<string>();
  function walk(folder: string): string[] {
    if (seen.has(folder)) return [];
    seen.add(folder);
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (NOT_SOURCE.test(entry.name)) return [];
      const named = `${folder}/${entry.name}`;
      // A linked folder goes by its real path, so that its files are found once, and a loop ends.
      const linked = entry.isSymbolicLink() && existsSync(named) && isFolder(named);
      if (!entry.isDirectory() && !linked) return named;
      if (folder === root && BUILD_OUTPUT.includes(entry.name) && !folder.endsWith(APPROVALS)) {
        return [];
      }
      const path = linked ? toPath(realpathSync(named)) : named;
      if (linked && (`${root}/`.startsWith(`${path}/`) || path.includes("/node_modules/"))) {
        return [];
      }
      if (!nested || !configIn(path)) return walk(path);
      nested.add(path);
      return [];
    });
  }
  return walk(folder);
}
