import type { TraceEntry } from "../domain/trace.ts";
import { indent, plainText } from "../text/escape.ts";
import { count, show } from "../text/show.ts";
import { locate, type Location } from "./call-site.ts";
import { annotate, framesOf, isOwn, summarize, withFrames } from "./errors.ts";
import type { Failure, Outcome } from "./lifecycle.ts";
import type { Step } from "./session.ts";

/** What a failure says of the scenario, beyond its outcome. */
export interface Circumstances {
  /** The test's name on the host. */
  readonly title: string;
  readonly location?: Location;
  readonly attempts: number;
  /** The command that runs only this test. */
  readonly rerun: string;
  /** Writes a path as the user would look for it. */
  place(path: string): string;
}

const MAX_STEPS = 40;

/** The error to throw for a failed outcome: its first error, with all that is known after it. */
export function explain(outcome: Outcome, about: Circumstances): Error {
  const [first, ...others] = outcome.failures as [Failure, ...Failure[]];
  const where = about.location
    ? ` (${about.place(about.location.file)}:${about.location.line})`
    : "";
  const phase = first.phase === "body" ? "" : `, failed in the protocol's ${first.phase}()`;
  const attempts = about.attempts > 1 ? `, on each of ${about.attempts} attempts` : "";
  const sections = [
    [`Scenario: ${about.title}${where}${phase}${attempts}`, ...story(outcome.session.steps, about)]
      .join("\n"),
    ...others.map(({ phase, error }) =>
      `Also${phase === "body" ? "" : `, in ${phase}()`}:\n${indent(summarize(error))}`
    ),
    ...outcome.session.attachments.map(({ name, path, text }) =>
      text === undefined
        ? `${name}: ${about.place(path ?? "")}`
        : `${name}:\n${indent(plainText(text))}`
    ),
    `Rerun: ${about.rerun}`,
  ];
  const error = annotate(first.error, sections.join("\n\n"));
  // A runner shows the source at the first call, which should be the user's and never Aver's.
  const { file, line, column } = about.location ?? {};
  return file && framesOf(error).every(isOwn)
    ? withFrames(error, [`    at ${file}:${line}:${column}`])
    : error;
}

/** A step as a line of a story: `Given addBook({ title: "Emma" })`. */
export function describeStep(entry: TraceEntry, withDomain = false): string {
  const word = entry.category ?? entry.kind;
  const name = withDomain ? `${entry.domainName}.${entry.name}` : entry.name;
  const payload = entry.payload === undefined ? "" : show(entry.payload);
  const result = "result" in entry ? ` → ${show(entry.result)}` : "";
  return `${(word[0]!.toUpperCase() + word.slice(1)).padEnd(5)} ${name}(${payload})${result}`;
}

function story(steps: readonly Step[], about: Circumstances): string[] {
  const withDomain = new Set(steps.map((step) => step.entry.domainName)).size > 1;
  const lines = steps.slice(-MAX_STEPS).map(({ entry, site }) => {
    const mark = entry.status === "pass" ? "✓" : entry.endAt === undefined ? "…" : "✗";
    const location = entry.status === "pass" ? undefined : locate(site);
    const place = location ? `  ← ${about.place(location.file)}:${location.line}` : "";
    return `  ${mark} ${describeStep(entry, withDomain)}${place}`;
  });
  const left = steps.length - lines.length;
  return left > 0 ? [`  (${count(left, "earlier step")})`, ...lines] : lines;
}
