import { colourless, indent, plainText } from "../text/escape.ts";
import { foldRepeats, Repeats } from "../text/fold.ts";
import type { Masker } from "../text/mask.ts";
import { count } from "../text/show.ts";
import { locate, type Location } from "./call-site.ts";
import { annotate, framesOf, isOwn, reworded, summarize, withFrames } from "./errors.ts";
import { type Failure, type Outcome, placeOf } from "./lifecycle.ts";
import { maskerOf } from "./secrets.ts";
import type { Step } from "./step.ts";
import { storyLine, tell } from "./story.ts";

/** What a failure says of the scenario, beyond its outcome. */
export interface Circumstances {
  /** The test's name on the host. */
  readonly title: string;
  readonly location?: Location;
  readonly attempts: number;
  /** The command that runs only this test. */
  readonly rerun: string;
  /** Values to hide, beside those that the steps show to be secrets. */
  readonly secrets: readonly string[];
  /** Whether the output is a terminal that shows colours. */
  readonly colour: boolean;
  /** Writes a path as the user would look for it. */
  place(path: string): string;
}

const MAX_STEPS = 40;

/** The error to throw for a failed outcome: its first error, with all that is known after it. */
export function explain(outcome: Outcome, about: Circumstances): Error {
  const [first, ...others] = outcome.failures as [Failure, ...Failure[]];
  const masker = maskerOf(outcome.session, about.secrets);
  const where = about.location
    ? ` (${about.place(about.location.file)}:${about.location.line})`
    : "";
  const phase = first.phase === "body" ? "" : `, failed in ${placeOf(first.phase)}`;
  const attempts = about.attempts > 1 ? `, on each of ${about.attempts} attempts` : "";
  const sections = [
    [
      `Scenario: ${about.title}${where}${phase}${attempts}`,
      ...story(outcome.session.steps, masker, about),
    ]
      .join("\n"),
    ...others.map(({ phase, error }) =>
      `Also${phase === "body" ? "" : `, in ${phase}()`}:\n${
        indent(masker.echoes(colourless(summarize(error))))
      }`
    ),
    ...outcome.session.attachments.map(({ name, path, text }) =>
      text === undefined
        ? `${name}: ${about.place(path ?? "")}`
        : `${name}:\n${indent(masker.echoes(plainText(text)))}`
    ),
    `Rerun: ${about.rerun}`,
  ];
  const error = annotate(cleaned(first.error, masker, about.colour), sections.join("\n\n"));
  // A runner shows the source at the first call, which should be the user's and never Aver's.
  const { file, line, column } = about.location ?? {};
  return file && framesOf(error).every(isOwn)
    ? withFrames(error, [`    at ${file}:${line}:${column}`])
    : error;
}

/** Cleans the error's own words, and the values from which a runner makes its diff. */
function cleaned(thrown: unknown, masker: Masker, colour: boolean): Error {
  const error = reworded(thrown, (text) => masker.echoes(colour ? text : colourless(text)));
  if (masker.isEmpty) return error;
  for (const [key, value] of Object.entries(error)) Reflect.set(error, key, masker.value(value));
  return error;
}

function story(steps: readonly Step[], masker: Masker, about: Circumstances): string[] {
  const withDomain = new Set(steps.map((step) => step.entry.domainName)).size > 1;
  const told = steps.map((step) => ({ site: step.site, ...tell(step, masker, withDomain) }));
  const folded = foldRepeats(told, (step) => storyLine({ ...step, result: undefined }));
  const lines = folded.slice(-MAX_STEPS).map((step) => {
    if (step instanceof Repeats) return `  ${step.describe("step")}`;
    const location = step.status && locate(step.site);
    const place = location ? `  ← ${about.place(location.file)}:${location.line}` : "";
    return `  ${storyLine(step, "Given".length)}${place}`;
  });
  const left = folded.length - lines.length;
  return left > 0 ? [`  (${count(left, "earlier step")})`, ...lines] : lines;
}
