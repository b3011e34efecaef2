import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readBytes } from "../host/read.ts";
import { decodeText } from "../text/decode.ts";
import { UserError } from "../text/user-error.ts";
import { type RecordEvent, RUN_FILE } from "./format.ts";
import { sortRun } from "./merge.ts";
import { addEvents, emptyRun, type Run } from "./run.ts";

/** The names of the files that a record's test processes wrote. */
export function resultFiles(folder: string): string[] {
  return readdirSync(folder).filter((name) => /^[\da-f-]{36}\.jsonl$/.test(name)).sort();
}

/** Makes an event of a line's JSON, or nothing where it is of an unknown type. */
type Parse = (json: unknown, place: string) => RecordEvent | undefined;

/** Reads the records in `folders` as one run. Without `parse` it trusts them, as the run that wrote them may. */
export function readLines(
  folders: readonly string[],
  parse: Parse = (json) => json as RecordEvent,
): Run {
  const run = emptyRun();
  for (const folder of folders) {
    const others = resultFiles(folder);
    const first = readEvents(join(folder, RUN_FILE), parse);
    const files = first.find((event) => event.type === "exit")?.files ?? 0;
    if (first[0]?.type !== "run") {
      throw new UserError(`${join(folder, RUN_FILE)}:1: this is not the start of a run record.`);
    }
    if (others.length < files) {
      run.problems.push({
        type: "problem",
        message:
          `The run is incomplete: ${folder} has ${others.length} of the record's ${files} files of results.`,
      });
    }
    const rest = others.map((name) => readEvents(join(folder, name), parse));
    for (const events of [first, ...rest]) addEvents(run, events, folder);
  }
  sortRun(run);
  return run;
}

function readEvents(path: string, parse: Parse): RecordEvent[] {
  const bytes = readBytes(path);
  const lines = (decodeText(bytes) ?? new TextDecoder().decode(bytes)).split("\n");
  return lines.flatMap((line, index) => {
    if (line.trim() === "") return [];
    let json: unknown;
    try {
      json = JSON.parse(line);
    } catch {
      // A last line with no newline is one that a killed process was still writing.
      if (index === lines.length - 1) return [];
    }
    return parse(json, `${path}:${index + 1}`) ?? [];
  });
}
