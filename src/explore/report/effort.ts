import { count, list, show } from "../../text/show.ts";
import type { Findings } from "../judge/findings.ts";
import { nameOf } from "../play/account.ts";
import type { Rules } from "../play/rules.ts";
import type { Experience } from "../search/experience.ts";
import type { Lane } from "../search/lanes.ts";
import type { Vocabulary } from "../values/vocabulary.ts";

const MAX_NAMED = 8;

/** The first few of some texts, and how many more there are. */
function someOf(texts: readonly string[]): string {
  const more = texts.length - MAX_NAMED;
  return texts.slice(0, MAX_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** How much a search checked, a fact a line. */
export function effortOf(lanes: readonly Lane[], experience: Experience): string[] {
  const shares = experience.vocabulary.all.map((operation) => {
    const { accepted, tried } = experience.of(operation);
    return `${operation.name} ${accepted}/${tried}`;
  });
  const outcomes = experience.corpus.features.filter(({ tier }) => tier === "outcome").map((
    { name },
  ) => name);
  const coverage = lanes.slice(1).filter(({ pace }) => pace.rank > 0).map(
    ({ binding, covered }) => {
      const missed = outcomes.filter((outcome) => !covered.has(outcome));
      return missed.length === 0
        ? `Covered on ${nameOf(binding)}: all ${
          count(outcomes.length, "outcome")
        } that the search saw`
        : `Not covered on ${nameOf(binding)}: ${
          someOf(
            missed.sort((a, b) => Number(b.endsWith("accepted")) - Number(a.endsWith("accepted"))),
          )
        }`;
    },
  );
  return [
    `Sequences played: ${
      lanes.map(({ binding, runs }) => `${nameOf(binding)} ${runs}`).join(", ")
    }`,
    `Accepted of tried: ${shares.join(", ")}`,
    ...coverage,
    lessonsOf(experience),
  ];
}

/** What a search had to learn from. */
export function lessonsOf({ corpus: { lessons } }: Experience): string {
  return lessons.length > 0
    ? `Learnt from ${count(lessons.length, "scenario")}`
    : `No scenario to learn from. It finds more with some: name their spec files in "learnFrom"`;
}

/** What a search did not check. */
export function gapsOf(experience: Experience, rules: Rules): string[] {
  const { all } = experience.vocabulary;
  const never = all.filter((operation) => experience.of(operation).accepted === 0).map(({ name }) =>
    name
  );
  return [
    ...never.length > 0
      ? [
        `Never accepted, so only refusals were compared: ${
          list(never)
        }. A scenario or "generators" can show it how.`,
      ]
      : [],
    ...[...rules.misfits.values()].map((message) =>
      `Such results were not compared: ${message.replace(/\s*\n\s*/g, " ")}`
    ),
    ...blindSpotsOf(rules),
    ...leftOutOf(experience.vocabulary),
  ];
}

/** The warnings for queries whose results would agree, in whole or in part, whatever they held. */
export function blindSpotsOf({ sight }: Rules): string[] {
  return [...sight.queries].flatMap(([name, { opaque, blank }]) =>
    opaque
      ? `${name}() gives a ${opaque}, which shows no data to compare. Turn it into plain data, in the handler or in "normalize".`
      : blank
      ? `${name}() never gave a value to compare. Its handler has to return one, and "normalize" to keep one.`
      : []
  );
}

/** The warning for a search whose time went mostly on its server, and not on steps. */
export function waitingOf({ waited }: Rules, elapsed: number): string[] {
  const [part, whole] = [waited, elapsed].map((ms) => Math.round(ms / 1000));
  return waited <= elapsed / 2 ? [] : [
    `Starting or resetting the server took ${part} of its ${whole} s, since each sequence needs an empty one. With a quick "reset", and no "per", it tries far more.`,
  ];
}

/** The warning for operations that no payload can be made for, if there are any. */
export function leftOutOf({ leftOut }: Vocabulary): string[] {
  return leftOut.length === 0 ? [] : [
    `Left out for having no schema: ${
      list(leftOut.map(({ name }) => name))
    }. A handler takes a payload, so the marker needs a "schema". For no payload, that is z.void().`,
  ];
}

/** What to do about an adapter that differs from itself. */
export const UNSTEADY =
  `Hide ids, times and ordering with "normalize", see that each context starts empty, and let an action's handler wait for the background work that it starts.`;

/** Each finding that the team has accepted, and whether it was met. */
export function knownOf<F>({ accepted, known, sort }: Findings<F>): string[] {
  return Object.keys(accepted).map((why) =>
    known.has(why)
      ? `Known, ${show(why)}: ${sort.tell(known.get(why)!).text.split("\n")[0]}`
      : `Known, and not met this time: ${show(why)}`
  );
}
