import { patternOf } from "../../host/host.ts";
import { envFlag } from "../../host/runtime.ts";
import type { RunEvent } from "../../record/format.ts";
import { messageOf } from "../../scenario/errors.ts";
import { selectionFromEnv } from "../../suite/config/invocation.ts";
import { show } from "../../text/show.ts";
import { UserError } from "../../text/user-error.ts";
import type { Arguments, Flag } from "../arguments.ts";
import { chooseRunner } from "../launch/choose-runner.ts";
import type { LaunchOptions } from "../launch/launch.ts";
import { findProject } from "../project.ts";
import { RUNNERS } from "../runners/all.ts";

/** The flags of every command that runs tests. */
export const RUN_FLAGS: Readonly<Record<string, Flag>> = {
  adapter: { value: "NAME", repeats: true, help: "Run on this protocol only. Repeatable" },
  domain: { value: "NAME", repeats: true, help: "Run this domain's scenarios only. Repeatable" },
  tag: { value: "TAG", repeats: true, help: "Run scenarios with this tag only. Repeatable" },
  filter: { value: "TEXT", help: "Run tests whose name contains TEXT, or matches /REGEXP/" },
  parallel: { help: "Run spec files in parallel" },
  "no-isolate": { help: "Load the spec files of each worker together, which is faster on Deno" },
  "no-check": { help: "On Deno, check no types" },
  headed: { help: "Show the browser" },
  "explore-for": { value: "TIME", help: "Give each exploration that long, such as 90s, 10m or 2h" },
  shard: { value: "I/N", help: "Run the I-th of N parts of the spec files" },
  runner: { value: Object.keys(RUNNERS).join("|"), help: "The host. The default is the project's" },
};

/** A run, as the command line asks for it. */
export interface RunOptions extends LaunchOptions {
  /** The folder that the user chose for the record. */
  readonly record?: string;
  readonly failOnFlaky: boolean;
  /** The tests that `--last-failed` has to meet again, by their full names. */
  readonly expected?: ReadonlyArray<{ readonly name: string; readonly file: string }>;
}

/** Checks a command line, and finds what it refers to. */
export function runOptions(args: Arguments): RunOptions {
  const fromEnv = selectionFromEnv();
  const shard = parseShard(args.one("shard"));
  const selection = {
    adapters: args.has("adapter") ? args.all("adapter") : fromEnv.adapters,
    domains: args.has("domain") ? args.all("domain") : fromEnv.domains,
    tags: args.all("tag"),
    filter: checkFilter(args.one("filter")),
  };
  const project = findProject(args.positionals);
  const runner = chooseRunner(args.one("runner"), project.root);
  const unchecked = args.has("no-check") && runner.typeCheck && !args.passed.includes("--no-check");
  return {
    project,
    runner,
    selection,
    shard,
    record: args.one("record"),
    parallel: args.has("parallel"),
    isolate: !args.has("no-isolate"),
    exploreFor: parseDuration(args.one("explore-for")),
    watch: args.has("watch"),
    headed: args.has("headed"),
    approve: !args.has("watch") && envFlag("AVER_APPROVE") === true,
    repeat: parseRepeat(args.one("repeat")),
    failOnFlaky: args.has("fail-on-flaky"),
    passed: [...unchecked ? ["--no-check"] : [], ...args.passed],
  };
}

function parseShard(text: string | undefined): RunEvent["shard"] {
  if (text === undefined) return undefined;
  const [index = 0, count = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new UserError(`--shard must be I/N with I from 1 to N, such as 2/3, but is ${show(text)}.`);
}

function parseRepeat(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new UserError(`--repeat must be a whole number from 1 to 999999, but is ${show(text)}.`);
}

function parseDuration(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, amount, unit = ""] = /^(\d*\.?\d+)(ms|s|m|h)$/.exec(text) ?? [];
  const ms = Number(amount) * ({ ms: 1, s: 1000, m: 60_000, h: 3_600_000 }[unit] ?? 0);
  if (ms > 0 && ms <= 48 * 3_600_000) return ms;
  throw new UserError(
    `--explore-for must be a time of up to 48h, such as 90s, 10m or 2h, but is ${show(text)}.`,
  );
}

function checkFilter(filter: string | undefined): string | undefined {
  try {
    new RegExp(patternOf(filter ?? "") ?? "");
    return filter;
  } catch (error) {
    throw new UserError(`--filter ${filter}: ${messageOf(error)}`);
  }
}
