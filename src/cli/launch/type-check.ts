import { execFile } from "node:child_process";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { indent } from "../../text/escape.ts";
import { findExecutable } from "./choose-runner.ts";
import type { LaunchOptions } from "./launch.ts";

const MOST_LINES = 18;

/**
 * Checks the types of the config and the adapters that it imports, and gives a warning of mistakes.
 * A host that preloads the config checks only what the spec files import.
 */
export function checkConfigTypes(
  { project: { root, config }, runner, passed }: LaunchOptions,
): Promise<string[]> {
  const args = config && runner.typeCheck?.(config, passed);
  if (!args) return Promise.resolve([]);
  const options = { env: { ...process.env, NO_COLOR: "1" }, maxBuffer: 2 ** 28 };
  return new Promise((resolve) =>
    execFile(findExecutable(runner, root).path, args, options, (_error, _out, said) => {
      // What else is wrong with the config stops the run itself, which then says so.
      const errors = /^TS\d+ [^]*?(?=\s*^error: Type checking failed)/m.exec(said)?.[0];
      if (!errors) return resolve([]);
      const lines = errors.replaceAll(`${pathToFileURL(root).href}/`, "").split("\n");
      const shown = [...lines.slice(0, MOST_LINES), ...lines.length > MOST_LINES ? ["…"] : []];
      resolve([
        `The config or its adapters do not type-check. To leave types unchecked, pass --no-check.\n` +
        indent(shown.join("\n")),
      ]);
    })
  );
}
