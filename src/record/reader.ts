import { pathOf } from "../domain/schema.ts";
import { isRecord } from "../text/options.ts";
import { UserError } from "../text/user-error.ts";
import { RECORD_VERSION, type RecordEvent } from "./format.ts";
import { readLines } from "./lines.ts";
import type { Run } from "./run.ts";
import { EVENT_SCHEMAS } from "./schema.ts";

/** Reads the records in `folders` as one run, and refuses a line that is damaged. */
export function readRun(folders: readonly string[]): Run {
  return readLines(folders, parseEvent);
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
