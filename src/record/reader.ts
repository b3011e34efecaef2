import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathOf } from "../domain/schema.ts";
import { readBytes } from "../host/read.ts";
import { decodeText } from "../text/decode.ts";
import { UserError } from "../text/user-error.ts";
import { isRecord } from "../text/options.ts";
import { RECORD_VERSION, type RecordEvent, RUN_FILE } from "./format.ts";
import { sortRun } from "./merge.ts";
import { addEvents, emptyRun, type Run } from "./run.ts";
import { EVENT_SCHEMAS } from "./schema.ts";

/** The names of the files that a record's test processes wrote. */
export function resultFiles(folder: string): string[] {
  return readdirSync(folder).filter((name) => /^[\da-f-]{36}\.jsonl$/.test(name)).sort();
}

/** Reads the records in `folders` as one run. */
export function readRun(folders: readonly string[]): Run {
  const run = emptyRun();
  for (const folder of folders) {
    const others = resultFiles(folder);
    const first = readEvents(join(folder, RUN_FILE));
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
    const rest = others.map((name) => readEvents(join(folder, name)));
    for (const events of [first, ...rest]) addEvents(run, events, folder);
  }
  sortRun(run);
  return run;
}

function readEvents(path: string): RecordEvent[] {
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
    return parseEvent(json, `${path}:${index + 1}`) ?? [];
  });
}

function parseEvent(json: unknown, place: string): RecordEvent | undefined {
  if (!isRecord(json) || typeof json.type !== "string") {
    throw new UserError(`${place}: this line is not an event of a run record.`);
  }
  const { type, version } = json;
  if (type === "run" && typeof version === "number" && version > RECORD_VERSION) {
    throw new UserError(
      `${place}: this record has format version ${version}, and this Aver reads up to ` +
        `${RECORD_VERSION}. Upgrade Aver to open it.`,
    );
  }
  if (!Object.hasOwn(EVENT_SCHEMAS, type)) return undefined;
  const parsed = EVENT_SCHEMAS[type as RecordEvent["type"]].safeParse(json);
  if (parsed.success) return Object.assign(parsed.data, { type }) as RecordEvent;
  const [issue] = parsed.error.issues;
  throw new UserError(`${place}: the field ${type}${pathOf(issue!)} is missing or damaged.`);
}
