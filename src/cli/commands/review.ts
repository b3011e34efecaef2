import { existsSync, renameSync, statSync } from "node:fs";
import process from "node:process";
import { APPROVALS, filesOf, roleOf } from "../../approvals/baseline.ts";
import { diffText } from "../../approvals/diff.ts";
import { clearPending } from "../../approvals/store.ts";
import { tolerant } from "../../approvals/text.ts";
import { folderOf, shortPath } from "../../host/paths.ts";
import { readBytes } from "../../host/read.ts";
import { decodeText } from "../../text/decode.ts";
import { count } from "../../text/show.ts";
import { UserError } from "../../text/user-error.ts";
import type { Command } from "../arguments.ts";
import { existingPath, projectRoot } from "../project.ts";
import { approvalFiles } from "../run/baselines.ts";
import { terminalPaint } from "../terminal.ts";

const CHOICES = ["accept", "reject", "skip"] as const;

type Choice = (typeof CHOICES)[number];

export const command: Command = {
  usage: "aver review [paths] [--accept | --reject | --skip]",
  about:
    "Shows what tests received in place of their baselines, and asks what to do. It runs no test.",
  flags: {
    accept: { help: "Make each pending file the baseline" },
    reject: { help: "Delete each pending file" },
    skip: { help: "Only show them" },
  },
  async run(args) {
    const [given, ...more] = CHOICES.filter((choice) => args.has(choice));
    if (more.length > 0) throw new UserError("Give only one of --accept, --reject and --skip.");
    const pending = findPending(args.positionals);
    const done = { accept: 0, reject: 0, skip: pending.length };
    const canAsk = process.stdin.isTTY && process.stdout.isTTY;
    for (const received of pending) {
      console.log(`${describe(received)}\n`);
      const choice = given ?? (canAsk ? await ask() : "skip");
      if (choice === undefined) break;
      if (choice === "accept") renameSync(received, filesOf(received).approved);
      if (choice !== "skip") clearPending(received);
      done.skip--;
      done[choice]++;
    }
    if (pending.length > 0 && !given && !canAsk) {
      throw new UserError(
        `${
          count(pending.length, "file")
        } to review, and no terminal to ask on. Add --accept, --reject or --skip.`,
      );
    }
    console.log(
      pending.length === 0
        ? "Nothing to review."
        : `${done.accept} accepted, ${done.reject} rejected, ${done.skip} skipped.`,
    );
    return 0;
  },
};

function findPending(paths: readonly string[]): string[] {
  const targets = paths.length > 0 ? paths.map(existingPath) : [projectRoot()];
  const found = targets.flatMap((target) => {
    if (statSync(target).isDirectory()) return approvalFiles(target, "received", false);
    if (roleOf(target) === "received" || roleOf(target) === "approved") {
      return [filesOf(target).received].filter(existsSync);
    }
    // A pending file does not say which spec file left it, and accepting another's would be wrong.
    throw new UserError(
      `Cannot review by spec file. Name a folder or a file under ${
        shortPath(folderOf(target))
      }/${APPROVALS}.`,
    );
  });
  return [...new Set(found)];
}

function describe(received: string): string {
  const paint = terminalPaint();
  const { approved, diff } = filesOf(received);
  const title = paint.bold(`${existsSync(approved) ? "Changed" : "New"}: ${shortPath(approved)}`);
  if (received.endsWith(".png")) {
    return [
      title,
      ...[approved, received, diff].filter(existsSync).map((path) => `  ${shortPath(path)}`),
    ].join("\n");
  }
  const read = (path: string) =>
    existsSync(path) ? decodeText(readBytes(path)) ?? "(not text)" : "";
  const [before, after] = [read(approved), read(received)];
  const { whole } = tolerant(before) === tolerant(after)
    ? diffText(before, after)
    : diffText(tolerant(before), tolerant(after));
  const lines = whole.trimEnd().replace(before === "" ? "- ⟨empty line⟩\n" : "", "").split("\n");
  return [
    title,
    ...lines.map((line) =>
      line[0] === "+" ? paint.green(line) : line[0] === "-" ? paint.red(line) : line
    ),
  ].join("\n");
}

/** Asks on the terminal. It gives nothing where the user leaves. */
async function ask(): Promise<Choice | undefined> {
  const { isCancel, selectKey } = await import("@clack/prompts");
  const options = CHOICES.map((choice) => ({ value: choice[0]!, label: choice }));
  const key = await selectKey({ message: "Make this the baseline?", options });
  return isCancel(key) ? undefined : CHOICES.find((choice) => choice[0] === key) ?? "skip";
}
