import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { HOST, includes, test } from "./harness.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const MANIFEST = JSON.parse(fs.readFileSync(join(ROOT, "deno.json"), "utf8"));

const VITEST_CONFIG = `import { existsSync } from "node:fs";
const setupFiles = ["./aver.config.ts"].filter(existsSync);
export default { test: { setupFiles, reporters: ["verbose"], disableConsoleIntercept: true, pool: "threads" } };`;

const RUNNER = {
  deno: ["deno", "test", "-A", "--no-check"],
  bun: ["bun", "test"],
  vitest: ["node", "node_modules/vitest/vitest.mjs", "run"],
};

/** The words that run a script on the host's runtime. */
export const SCRIPT = { deno: ["deno", "run", "-A"], bun: ["bun"], vitest: ["node"] }[HOST];

/** A user's project in a temporary folder, in which real runners and the real command run. */
export class Project {
  constructor(prefix = "aver test ") {
    this.root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), prefix)));
  }

  /** Makes this checkout, and its packages, what the project's imports resolve to. */
  link() {
    const imports = Object.entries(MANIFEST.exports)
      .map(([entry, file]) => [join("@aver/aver", entry), join(ROOT, file)]);
    this.write({
      "package.json": `{ "type": "module" }`,
      ...{
        deno: {
          "deno.json": JSON.stringify({ imports: Object.fromEntries(imports), lock: false }),
        },
        bun: { "bunfig.toml": "" },
        vitest: { "vitest.config.mjs": VITEST_CONFIG },
      }[HOST],
    });
    fs.mkdirSync(this.path("node_modules/@aver"), { recursive: true });
    fs.symlinkSync(globalThis.packageUnderTest ?? ROOT, this.path("node_modules/@aver/aver"));
    for (const name of fs.readdirSync(join(ROOT, "node_modules"))) {
      if (name.startsWith(".") && name !== ".bin") continue;
      fs.symlinkSync(join(ROOT, "node_modules", name), this.path(`node_modules/${name}`));
    }
    return this;
  }

  path(name) {
    return join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  /** The files under a folder, sorted. */
  list(folder) {
    if (!this.has(folder)) return [];
    return fs.readdirSync(this.path(folder), { recursive: true })
      .filter((name) => fs.statSync(this.path(join(folder, name))).isFile()).sort();
  }

  /** The lines that the project's code wrote with `log()`. Reading empties the log. */
  log() {
    const lines = this.has("log") ? this.read("log").trim().split("\n") : [];
    fs.rmSync(this.path("log"), { force: true });
    return lines;
  }

  /** Starts a command. The promise has the process, and its output so far. */
  exec([program, ...args], { env = {}, cwd = ".", input, detached } = {}) {
    const inherited = Object.entries(process.env)
      .filter(([name]) =>
        !/^(CI$|AVER_(?!BROWSER_PATH)|GITHUB_|FORCE_COLOR|RUST_BACKTRACE|npm_)/.test(name)
      );
    const PATH = [join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter);
    const child = spawn(program, args, {
      cwd: this.path(cwd),
      detached,
      env: { ...Object.fromEntries(inherited), PATH, NO_COLOR: "1", LOG: this.path("log"), ...env },
    });
    child.stdin.on("error", () => {}).end(input);
    let out = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => out += text);
    }
    const done = new Promise((resolve, reject) => {
      child.on("error", reject).on("close", (code) => resolve(new Result(code, out)));
    });
    return Object.assign(done, { child, output: () => out });
  }

  /** Runs the bare runner. */
  bare(args = [], options) {
    return this.exec([...RUNNER[HOST], ...args], options);
  }

  /** Runs the command. Type checks, which have their own tests, are left out for speed. */
  aver(args, options) {
    const cli = [...SCRIPT, join(ROOT, HOST === "vitest" ? "dist/lib/cli.js" : "cli.ts")];
    const runsOnDeno = HOST === "deno" && !args.includes("--runner") &&
      (["run", "approve"].includes(args[0]) || args[1] === "extract");
    const words = args[0] === "telemetry" ? 2 : 1;
    const quick = runsOnDeno ? ["--no-check", ...globalThis.flagsUnderTest ?? []] : [];
    return this.exec([...cli, ...args.toSpliced(words, 0, ...quick)], options);
  }

  remove() {
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}

class Result {
  constructor(code, out) {
    this.code = code;
    this.out = out;
  }

  /** Throws unless the command exited with `code` and printed each of `parts`. */
  exits(code, ...parts) {
    if (this.code !== code) {
      throw new Error(`Expected status ${code}, got ${this.code}:\n${this.out}`);
    }
    includes(this.out, ...parts);
    return this;
  }

  passes(...parts) {
    return this.exits(0, ...parts);
  }

  fails(...parts) {
    return this.exits(1, ...parts);
  }

  /** The names of the tests that the runner reported with a status: pass, fail or skip. */
  tests(status) {
    const [deno, bun, vitest] = {
      pass: ["ok", "pass", "✓"],
      fail: ["FAILED", "fail", "×"],
      skip: ["ignored", "skip|todo", "↓|□"],
    }[status];
    const forms = [
      `(.+) \\.\\.\\. (?:${deno}) \\(.*`,
      `\\((?:${bun})\\) (.+?)(?: \\[[\\d.]+m?s\\])?`,
      ` (?:${vitest}) \\S+ > (.+?)(?: \\d+ms)?`,
    ];
    const line = new RegExp(`^(?:${forms.join("|")})$`, "gm");
    return [
      ...new Set([...this.out.matchAll(line)].map((match) => match[1] ?? match[2] ?? match[3])),
    ].sort();
  }
}

/** Registers a test that works in a linked project with these files. */
export function projectTest(name, files, fn) {
  // The command's flags change nothing for a test that never runs it.
  if (globalThis.flagsUnderTest && !/\.aver\(/.test(fn)) return;
  test(name, async () => {
    const project = new Project();
    try {
      await fn(project.link().write(files));
    } finally {
      project.remove();
    }
  });
}

/** Puts the example application into a project. */
export function copyExample(project) {
  fs.cpSync(join(ROOT, "examples/lending"), project.root, {
    recursive: true,
    filter: (path) => !/\.aver|explore\.spec/.test(path),
  });
  return project;
}
