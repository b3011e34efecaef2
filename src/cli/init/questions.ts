import process from "node:process";
import { unknownName } from "../../text/suggest.ts";
import { UserError } from "../../text/user-error.ts";
import type { Arguments } from "../arguments.ts";
import { chooseRunner } from "../launch/choose-runner.ts";
import { RUNNERS } from "../runners/all.ts";
import { serverOptionsSource } from "./command.ts";
import { namesOf } from "./names.ts";
import { type Choices, PROTOCOLS } from "./templates.ts";

const EXPECT_FROM: Record<string, string> = {
  deno: "@std/expect",
  bun: "bun:test",
  vitest: "vitest",
};

/** The choices, from the flags and, where the domain is not among them, from the terminal. */
export async function choose(args: Arguments, root: string): Promise<Choices | undefined> {
  if (args.positionals.length > 0) {
    throw new UserError(`Name the domain with a flag: aver init --domain NAME.`);
  }
  const flag = <T extends string>(name: string, valid: readonly T[]) => {
    const value = args.one(name);
    const known = valid.find((one) => one === value);
    if (value === undefined || known) return known;
    throw new UserError(unknownName(`--${name}`, value, valid));
  };
  let domain = args.one("domain")?.trim();
  let protocol = flag("protocol", PROTOCOLS);
  let runner = chooseRunner(args.one("runner"), root).name;
  const library = flag("assert", ["expect", "node"]);

  const command = args.one("command");
  if (command !== undefined && protocol === "unit") {
    throw new UserError(
      "--command starts a server, and so needs --protocol http or --protocol playwright.",
    );
  }
  if (command !== undefined) [domain, protocol] = [domain ?? "site", protocol ?? "http"];
  const server = command && serverOptionsSource(command);

  if (!domain) {
    if (!process.stdin.isTTY || !process.stdout.isTTY) {
      throw new UserError(
        `There is no terminal to ask on. Give --domain NAME, and optionally --protocol ${
          PROTOCOLS.join("|")
        } and --runner.`,
      );
    }
    const { isCancel, select, text } = await import("@clack/prompts");
    const options = <T extends string>(values: readonly T[]) => values.map((value) => ({ value }));
    const name = await text({
      message: "What is the domain called?",
      placeholder: "shopping cart",
      validate: (typed) => typed?.trim() ? undefined : "Give it a name.",
    });
    if (isCancel(name)) return undefined;
    const reach = protocol ??
      await select({ message: "How do the tests reach it?", options: options(PROTOCOLS) });
    if (isCancel(reach)) return undefined;
    const host = args.one("runner") ??
      await select({
        message: "Which test runner?",
        options: options(Object.keys(RUNNERS)),
        initialValue: runner,
      });
    if (isCancel(host)) return undefined;
    [domain, protocol, runner] = [name, reach, host];
  }
  return {
    names: namesOf(domain),
    protocol: protocol ?? "unit",
    runner,
    server,
    expectFrom: library === "node" ? undefined : EXPECT_FROM[runner],
  };
}
