import { oneLine, plainText } from "../text/escape.ts";
import { casesOf } from "./cases.ts";
import type { JudgedRun } from "./verdict.ts";

/** GitHub shows no more than this for one job. */
const MAX_ANNOTATIONS = 50;

/** The workflow commands that make GitHub Actions show a run's failures at their lines. */
export function annotationsOf(run: JudgedRun): string[] {
  const base = run.parts[0]?.header.base;
  const data = (text: string) => text.replace(/[%\r\n]/g, encodeURIComponent);
  const property = (text: string) => data(oneLine(text)).replace(/[:,]/g, encodeURIComponent);
  const warnings = [...run.warnings].slice(0, MAX_ANNOTATIONS).map((warning) =>
    `::warning title=Aver::${data(plainText(warning))}`
  );
  const errors = casesOf(run).filter(({ failure }) => failure !== undefined).slice(
    0,
    MAX_ANNOTATIONS,
  )
    .map(({ name, source, line, failure, story }) => {
      const properties = Object.entries({
        file: source && base ? `${base}/${source}` : source,
        line,
        title: name,
      })
        .flatMap(([key, value]) => value === undefined ? [] : `${key}=${property(String(value))}`);
      return `::error ${properties.join(",")}::${
        data(plainText([failure, story].filter(Boolean).join("\n\n")).slice(0, 4000))
      }`;
    });
  return [...warnings, ...errors];
}
