import { shortPath } from "../../host/paths.ts";
import { isWindows } from "../../host/runtime.ts";
import { commandLine } from "../../text/escape.ts";
import type { SpecFile } from "./spec-file.ts";

/** The command that runs just the test with this title. */
export function rerunCommand(file: SpecFile, title: string, adapters: readonly string[]): string {
  const filter = file.names.filterFor(title);
  const path = shortPath(file.path);
  if (!file.invocation) return commandLine(file.host.command(path, filter), isWindows);
  const { command, runner, repeat } = file.invocation;
  const adapter = adapters.flatMap((name) => ["--adapter", name]);
  const named = filter.startsWith("-") ? [`--filter=${filter}`] : ["--filter", filter];
  return commandLine(
    [
      ...command,
      "run",
      path,
      ...adapter,
      ...named,
      ...repeat ? ["--repeat", `${repeat}`] : [],
      "--runner",
      runner,
    ],
    isWindows,
  );
}
