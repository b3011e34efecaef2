import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

/** A whole process to measure. */
export interface Command {
  readonly cwd: string;
  readonly argv: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** What its output must have, to show that it did the work. */
  readonly proof: RegExp;
  /** Its exit status. The default is 0. */
  readonly status?: number;
}

/** The medians of a command's runs. */
export interface Cost {
  readonly ms: number;
  readonly peakMb: number;
}

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "aver-bench-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/** Makes a project with these files, in which Aver and its packages can be imported. */
export function project(files: Readonly<Record<string, string>>): string {
  const root = fs.mkdtempSync(join(scratch, "project-"));
  const { exports } = JSON.parse(fs.readFileSync(join(ROOT, "deno.json"), "utf8"));
  const imports = Object.entries<string>(exports).map((
    [entry, file],
  ) => [join("@aver/aver", entry), join(ROOT, file)]);
  const manifests = {
    "package.json": `{ "type": "module" }`,
    "deno.json": JSON.stringify({ imports: Object.fromEntries(imports), lock: false }),
  };
  for (const [name, content] of Object.entries({ ...manifests, ...files })) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), content);
  }
  fs.mkdirSync(join(root, "node_modules/@aver"), { recursive: true });
  fs.symlinkSync(ROOT, join(root, "node_modules/@aver/aver"));
  for (const name of fs.readdirSync(join(ROOT, "node_modules"))) {
    fs.symlinkSync(join(ROOT, "node_modules", name), join(root, "node_modules", name));
  }
  return root;
}

/** The seeds for a search's benchmark, from `FIRST_SEED` on. */
export function seeds(count: number): number[] {
  return Array.from({ length: count }, (_, n) => n + Number(process.env.FIRST_SEED ?? 1));
}

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)]!;
}

// Bun, which runs the benchmarks, reports a child's peak memory. Node's interface does not.
declare const Bun: {
  spawnSync(
    argv: readonly string[],
    options: object,
  ): { exitCode: number; resourceUsage: { maxRSS: number } };
};

/** Runs a command, and checks that it did its work. */
export function once({ cwd, argv, env, proof, status = 0 }: Command): Cost {
  const log = join(scratch, "output");
  const fd = fs.openSync(log, "w");
  const start = performance.now();
  const { exitCode, resourceUsage } = Bun.spawnSync(argv, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    stdout: fd,
    stderr: fd,
  });
  const ms = performance.now() - start;
  fs.closeSync(fd);
  const output = fs.readFileSync(log, "utf8");
  if (exitCode !== status || !proof.test(output)) {
    throw new Error(`${argv.join(" ")} did not do its work:\n${output.slice(-3000)}`);
  }
  return { ms, peakMb: resourceUsage.maxRSS / 2 ** 20 };
}

/** Runs the commands in turn, once to warm the caches and then `rounds` times. */
export function compare<const Commands extends readonly Command[]>(
  rounds: number,
  ...commands: Commands
): { [Index in keyof Commands]: Cost } {
  commands.forEach(once);
  const table = Array.from({ length: rounds }, () => commands.map(once));
  return commands.map((_, index) => ({
    ms: median(table.map((row) => row[index]!.ms)),
    peakMb: median(table.map((row) => row[index]!.peakMb)),
  })) as never;
}

/** Prints a figure beside its limit, if it has one. A miss makes the exit status 1. */
export function report(
  what: string,
  value: number,
  unit: string,
  detail: string,
  limit?: number | { atLeast: number },
): void {
  const [target, met] = typeof limit === "object"
    ? [`≥ ${limit.atLeast}`, value >= limit.atLeast]
    : [`≤ ${limit}`, value <= (limit ?? Infinity)];
  if (!met) process.exitCode = 1;
  const verdict = limit === undefined ? "" : `${met ? "met" : "MISSED"} (${target}${unit})`;
  const figure = `${value.toFixed(unit === "×" ? 2 : 0)}${unit}`;
  console.log(`${what.padEnd(58)} ${figure.padStart(10)}  ${verdict.padEnd(20)} ${detail}`);
}

/** Prints the ratio of two wall times. */
export function reportRatio(what: string, ours: Cost, theirs: Cost, limit?: number): void {
  report(
    what,
    ours.ms / theirs.ms,
    "×",
    `${ours.ms.toFixed(0)} ms against ${theirs.ms.toFixed(0)} ms`,
    limit,
  );
}
