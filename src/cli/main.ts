import { spawnSync } from "node:child_process";
import process from "node:process";
import { deno } from "../host/runtime.ts";
import { show } from "../text/show.ts";
import { didYouMean } from "../text/suggest.ts";
import { UserError } from "../text/user-error.ts";
import { VERSION } from "../version.ts";
import { columns, type Command, helpOf, parseArguments } from "./arguments.ts";

type Entry = readonly [about: string, load: () => Promise<{ command: Command }>];

const COMMANDS: Readonly<Record<string, Entry>> = {
  init: [
    "Set up a project, or add a domain or an adapter to one",
    () => import("./commands/init.ts"),
  ],
  run: ["Run the scenarios on every adapter", () => import("./commands/run.ts")],
  approve: [
    "Run the tests, and make what they receive the baselines",
    () => import("./commands/approve.ts"),
  ],
  review: ["Accept or reject what earlier runs received", () => import("./commands/review.ts")],
  report: [
    "Write reports from saved records, and merge shards",
    () => import("./commands/report.ts"),
  ],
  "telemetry extract": [
    "Write the spans of passing scenarios as contracts",
    () => import("./commands/telemetry-extract.ts"),
  ],
  "telemetry verify": [
    "Check contracts against exported traces",
    () => import("./commands/telemetry-verify.ts"),
  ],
};

const HELP = `Usage: aver <command> [flags]

${columns(Object.entries(COMMANDS).map(([name, [about]]) => [name, about]))}

"aver <command> --help" lists a command's flags, and "aver --version" prints the version.

Exit status: 0 passed, 1 failed, 2 a mistake in the command or its input, 130 interrupted.`;

/** Beside a package.json, Deno looks for packages in node_modules alone. */
const NOT_INSTALLED = /^Could not find .* in (a node_modules folder|the node_modules directory)/;

/** Runs a command line, and gives its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  try {
    return await dispatch(argv);
  } catch (error) {
    const missing = deno && error instanceof Error && NOT_INSTALLED.exec(error.message);
    if (missing) {
      if (argv[0] === "init") return withOwnPackages(deno!.mainModule, argv);
      const advice = `Run "deno install", or put --node-modules-dir=none after "deno run".`;
      console.error(`aver: ${missing[0]}. ${advice}`);
      return 2;
    }
    const ofTheSystem = error instanceof Error &&
      ("syscall" in error || error.name === "NotCapable");
    if (!(error instanceof UserError) && !ofTheSystem) throw error;
    console.error(`aver: ${(error as Error).message}`);
    return 2;
  }
}

/** Starts the command again, so that Deno fetches its packages by itself. */
function withOwnPackages(module: string, argv: readonly string[]): number {
  const args = ["run", "-A", "--node-modules-dir=none", module, ...argv];
  return spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 130;
}

async function dispatch([name, ...rest]: readonly string[]): Promise<number> {
  if (name === "help" && rest[0]) return dispatch([...rest, "--help"]);
  if (name === "telemetry") {
    const [action = "--help", ...more] = rest;
    return action.startsWith("-") ? dispatch(["--help"]) : dispatch([`${name} ${action}`, ...more]);
  }
  if (name === undefined || ["--help", "-h", "help"].includes(name)) return print(HELP);
  if (["--version", "-v", "-V"].includes(name)) return print(VERSION);
  if (!Object.hasOwn(COMMANDS, name)) {
    const hint = didYouMean(name, [...Object.keys(COMMANDS), "--help", "--version"]);
    throw new UserError(`Unknown command ${show(name)}.${hint} See "aver --help".`);
  }
  const { command } = await COMMANDS[name]![1]();
  const own = rest.includes("--") ? rest.slice(0, rest.indexOf("--")) : rest;
  if (own.includes("--help") || own.includes("-h")) return print(helpOf(command));
  return command.run(parseArguments(name, command, rest));
}

function print(text: string): number {
  console.log(text);
  return 0;
}
