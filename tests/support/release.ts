import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "./harness.ts";
import { Project, ROOT } from "./project.ts";

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

function once(make) {
  let made;
  return () => made ??= make();
}

// These use the build that `npm test` has made. Building again would pull it from under the tests
// that run beside these.

export const tarball = once(() => {
  run(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", "dist");
  return join(ROOT, "dist", readdirSync(join(ROOT, "dist")).find((name) => name.endsWith(".tgz")));
});

/** The package as `deno pack` makes it, which has no bin, like one from JSR. */
export const denoPacked = once(() => {
  const path = join(ROOT, "dist/packed/aver.tgz");
  mkdirSync(dirname(path), { recursive: true });
  run(ROOT, "env", "DENO_NO_PACKAGE_JSON=1", "deno", "pack", "--allow-dirty", "--output", path);
  return path;
});

export const binary = once(() => {
  run(ROOT, "bun", "scripts/binary.ts");
  run(ROOT, "bun", "build", "--compile", "--outfile", "dist/aver", "dist/binary/main.js");
  return join(ROOT, "dist/aver");
});

/** Makes a repository of the working tree inside a project, with nothing installed or built. */
export function clone(project) {
  // No runner looks for tests in a folder of this name.
  const repository = project.path(".git/aver");
  mkdirSync(repository, { recursive: true });
  for (
    const name of run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
      .split("\0")
  ) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(repository, name));
  }
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", ".");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.test",
    "commit",
    "--quiet",
    "-m",
    "test",
  );
  return repository;
}

export const gitUrl = (project) => `git+file://${clone(project)}`;

/** Registers a test that starts in an empty folder, with no link to this checkout. */
export function emptyFolderTest(name, fn) {
  test(name, async () => {
    const project = new Project("aver-install-");
    try {
      await fn(project);
    } finally {
      project.remove();
    }
  });
}
