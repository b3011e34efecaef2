import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { isWindows } from "../host/runtime.ts";
import { commandLine } from "../text/escape.ts";
import { didYouMean } from "../text/suggest.ts";
import { UserError } from "../text/user-error.ts";
import { selfCommand } from "./self.ts";

/** One flag of a command. */
export interface Flag {
  /** The word that stands for its value in the help. A switch has none. */
  readonly value?: string;
  readonly repeats?: boolean;
  readonly help: string;
}

/** A command line, taken apart. */
export interface Arguments {
  readonly positionals: readonly string[];
  /** What follows `--`. */
  readonly passed: readonly string[];
  has(flag: string): boolean;
  one(flag: string): string | undefined;
  all(flag: string): readonly string[];
}

/** One command of the CLI. */
export interface Command {
  readonly usage: string;
  readonly about: string;
  readonly flags: Readonly<Record<string, Flag>>;
  /** Does the work, and gives the exit status. */
  run(args: Arguments): Promise<number>;
}

/** Takes a command's arguments apart, and refuses what its flags do not allow. */
export function parseArguments(name: string, command: Command, argv: readonly string[]): Arguments {
  const { flags } = command;
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const options = Object.fromEntries(
    Object.entries(flags).map((
      [flag, { value }],
    ) => [flag, { type: value ? "string" : "boolean" } as const]),
  );
  const { tokens } = parseArgs({ args: argv.slice(0, end), options, strict: false, tokens: true });
  const values = new Map<string, string[]>();
  const positionals: string[] = [];
  for (const token of tokens) {
    if (token.kind === "positional") positionals.push(token.value);
    if (token.kind !== "option") continue;
    const { rawName, value, inlineValue } = token;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    if (!flag) {
      const hint = didYouMean(rawName, Object.keys(flags).map((known) => `--${known}`));
      const moved = Object.hasOwn(flags, "runner")
        ? forTheHost(name, tokens, argv, end, flags)
        : "";
      throw new UserError(`Unknown flag ${rawName}.${hint} See "aver ${name} --help".${moved}`);
    }
    if (flag.value && (!value || (!inlineValue && value.startsWith("--")))) {
      throw new UserError(`${rawName} needs a value: ${rawName} ${flag.value}.`);
    }
    if (!flag.value && value !== undefined) throw new UserError(`${rawName} takes no value.`);
    if (flag.value && !flag.repeats && values.has(token.name)) {
      throw new UserError(`${rawName} can be given only once.`);
    }
    values.set(token.name, [...values.get(token.name) ?? [], value ?? ""]);
  }
  return {
    positionals,
    passed: argv.slice(end + 1),
    has: (flag) => values.has(flag),
    one: (flag) => values.get(flag)?.[0],
    all: (flag) => values.get(flag) ?? [],
  };
}

/** The command line with the flags that Aver lacks, and the values that follow them, behind `--`. */
function forTheHost(
  name: string,
  tokens: ReadonlyArray<{ kind: string; index: number; name?: string }>,
  argv: readonly string[],
  end: number,
  flags: Command["flags"],
): string {
  const foreign = new Set<number>();
  for (const { kind, index, name = "" } of tokens) {
    const isValue = kind === "positional" && foreign.has(index - 1) &&
      /^-[^=]*$/.test(argv[index - 1]!) && !existsSync(argv[index]!);
    if (isValue || (kind === "option" && !Object.hasOwn(flags, name))) foreign.add(index);
  }
  const own = argv.slice(0, end).filter((_, at) => !foreign.has(at));
  const passed = argv.filter((_, at) => foreign.has(at) || at > end);
  const words = [...selfCommand(), ...name.split(" "), ...own, "--", ...passed];
  return `\nA flag of Deno's, Bun's or Vitest's goes behind "--":\n  ${
    commandLine(words, isWindows)
  }`;
}

/** Two columns, as help texts have them. */
export function columns(rows: ReadonlyArray<readonly [string, string]>): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

/** A command's `--help`. */
export function helpOf({ usage, about, flags }: Command): string {
  const rows = Object.entries(flags)
    .map(([name, { value, help }]) => [`--${name}${value ? ` ${value}` : ""}`, help] as const);
  return `Usage: ${usage}\n\n${about}\n\n${columns([...rows, ["--help", "Show this text"]])}`;
}
