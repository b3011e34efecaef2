import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { toPath } from "../../host/paths.ts";
import { readBytes } from "../../host/read.ts";
import { envFlag } from "../../host/runtime.ts";
import { writeAtomically } from "../../host/write.ts";
import type { Embed } from "../../report/html/model.ts";
import type { JudgedRun } from "../../report/verdict.ts";
import { decodeText } from "../../text/decode.ts";
import { plainText } from "../../text/escape.ts";
import { UserError } from "../../text/user-error.ts";
import type { Arguments, Flag } from "../arguments.ts";

/** The flags of every command that writes reports. */
export const REPORT_FLAGS: Readonly<Record<string, Flag>> = {
  html: { value: "FILE", help: "Write a report for people, as one file" },
  junit: { value: "FILE", help: "Write JUnit XML" },
  markdown: { value: "FILE", help: "Write a short summary for a pull request" },
};

const MAX_FILE_BYTES = 10 * 2 ** 20;
const MAX_TOTAL_BYTES = 150 * 2 ** 20;
const MAX_TEXT = 100_000;

const RENDERERS: Record<string, (run: JudgedRun) => Promise<string>> = {
  html: async (run) => (await import("../../report/html/document.ts")).htmlReport(run, embedder()),
  junit: async (run) => (await import("../../report/junit.ts")).junitReport(run),
  markdown: async (run) => (await import("../../report/markdown.ts")).markdownReport(run),
};

/** Refuses a report's path before a whole run is spent on it. */
export function checkReportPaths(args: Arguments): void {
  for (const flag of Object.keys(RENDERERS).filter(args.has)) {
    const path = args.one(flag)!;
    // "aver run --html a.spec.ts" would otherwise overwrite the spec.
    if (/\.[cm]?[jt]sx?$/.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UserError(`--${flag} needs the name of the report's file, but was given ${path}.`);
    }
  }
}

/** Writes the reports that the flags ask for and, under GitHub Actions, the annotations. */
export async function writeReports(run: JudgedRun, args: Arguments): Promise<void> {
  for (const flag of Object.keys(RENDERERS).filter(args.has)) {
    writeAtomically(toPath(resolve(args.one(flag)!)), await RENDERERS[flag]!(run));
    console.log(`Wrote ${args.one(flag)}`);
  }
  if (!envFlag("GITHUB_ACTIONS")) return;
  for (const line of (await import("../../report/annotations.ts")).annotationsOf(run)) {
    console.log(line);
  }
}

function embedder(): Embed {
  let budget = MAX_TOTAL_BYTES;
  return (folder, { path, mime = "" }) => {
    const size = statSync(`${folder}/${path}`, { throwIfNoEntry: false })?.size;
    if (size === undefined) return { text: `${path} is missing from the record.` };
    if (size > Math.min(budget, MAX_FILE_BYTES)) {
      return { text: `Too large for the report. It is in the record, as ${path}.` };
    }
    budget -= size;
    const bytes = readBytes(`${folder}/${path}`);
    const image = /(?:^image\/|\.)(png|jpe?g|gif|webp)$/i.exec(mime || path)?.[1];
    const text = image || /zip/.test(mime) ? undefined : decodeText(bytes);
    const file = basename(path);
    if (text !== undefined) {
      return {
        file,
        text: plainText(text.slice(0, MAX_TEXT)) + (text.length > MAX_TEXT ? "…" : ""),
      };
    }
    return {
      file,
      url: `data:${image ? `image/${image}` : "application/octet-stream"};base64,${
        bytes.toString("base64")
      }`,
    };
  };
}
