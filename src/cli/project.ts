import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { folderOf, toPath, workingDirectory } from "../host/paths.ts";
import { configIn, findConfig } from "../suite/autoload.ts";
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

const SPEC_FILE = /[._](spec|test)\.m?[jt]sx?$/;
const NOT_SOURCE = /^(\..*|node_modules|__approvals__)$/;
const BUILD_OUTPUT = ["dist", "build", "out", "coverage", "vendor"];

/** Finds the project and the spec files for the paths on a command line. */
export function findProject(paths: readonly string[]): Project {
  const cwd = workingDirectory();
  const targets = (paths.length > 0 ? paths : ["."]).map(existing);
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
    isFolder(path) ? [...walk(path, root, config ? nested : undefined)] : [path];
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

/** `folder`, then each folder above it. */
export function* upwards(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* upwards(dirname(folder));
}

function isFolder(path: string): boolean {
  return statSync(path).isDirectory();
}

function existing(path: string): string {
  if (existsSync(path)) return toPath(realpathSync(path));
  const folder = dirname(path);
  const near = existsSync(folder) && isFolder(folder) ? readdirSync(resolve(folder)) : [];
  const hint = didYouMean(path, near.map((name) => join(folder, name)));
  throw new UserError(`There is no file or folder ${show(path)}.${hint}`);
}

function* walk(folder: string, root: string, nested?: Set<string>): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (NOT_SOURCE.test(entry.name)) continue;
    if (!entry.isDirectory()) {
      if (SPEC_FILE.test(entry.name)) yield path;
    } else if (nested && configIn(path)) nested.add(path);
    else if (folder !== root || !BUILD_OUTPUT.includes(entry.name)) yield* walk(path, root, nested);
  }
}
