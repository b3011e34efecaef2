import type { Binding } from "../scenario/member.ts";
import { indent, oneLine } from "../text/escape.ts";
import { count, list, show } from "../text/show.ts";
import type { Observation } from "./play.ts";
import type { Discovery, Search } from "./search.ts";

function nameOf({ adapter }: Binding): string {
  return adapter.protocol.name;
}

/** What a discovery is, in one line. */
export function headlineOf({ accounts, moves, nondeterministic }: Discovery): string {
  const [first, second] = accounts.map(({ binding }) => show(nameOf(binding)));
  const steps = count(moves.length, "step");
  if (nondeterministic) {
    return `Adapter ${first} is nondeterministic: it disagrees with itself after ${steps}.`;
  }
  if (second) return `Adapters ${first} and ${second} disagree after ${steps}.`;
  return `On adapter ${first}, the invariant ${
    show(accounts[0].observations.at(-1)!.broken!.name)
  } breaks after ${steps}.`;
}

/** The steps of a discovery, with what each adapter did at the last. */
export function storyOf({ moves, accounts, nondeterministic }: Discovery): string {
  const { observations } = accounts[0];
  const told = ({ outcome, message, result, essence }: Observation) =>
    outcome !== "accepted"
      ? `refused: ${oneLine(message!.trim().slice(0, 300))}`
      : essence === "accepted"
      ? essence
      : show(result, 1000);
  const lines = moves.map(({ operation: { name } }, at) => {
    const observation = observations[at]!;
    const plain = observation.essence === "accepted" ||
      (at === moves.length - 1 && accounts.length > 1);
    return `${at + 1}. ${name}(${
      observation.payload === undefined ? "" : show(observation.payload)
    })${plain ? "" : ` → ${told(observation)}`}`;
  });
  const labels = nondeterministic
    ? ["once", "then"]
    : accounts.map(({ binding }) => nameOf(binding));
  const width = Math.max(...labels.map(({ length }) => length));
  const ending = accounts.length === 1
    ? observations.at(-1)!.broken!.message
    : accounts.map((account, at) =>
      `${labels[at]!.padEnd(width)}  ${told(account.observations.at(-1)!)}`
    ).join("\n");
  return indent(`${lines.join("\n")}\n${indent(ending, "     ")}`);
}

/** How much a search checked, a fact a line. */
export function effortOf(
  { lanes, experience, vocabulary: { actions, queries } }: Search,
): string[] {
  const shares = [...actions, ...queries].map((operation) => {
    const { accepted, tried } = experience.of(operation);
    return `${operation.name} ${accepted}/${tried}`;
  });
  return [
    `Sequences played: ${
      lanes.map(({ binding, played }) => `${nameOf(binding)} ${played}`).join(", ")
    }`,
    `Accepted of tried: ${shares.join(", ")}`,
  ];
}

/** What a search did not check. */
export function gapsOf(
  { experience, vocabulary: { actions, queries, leftOut } }: Search,
): string[] {
  const never = [...actions, ...queries].filter((operation) =>
    experience.of(operation).accepted === 0
  ).map(({ name }) => name);
  return [
    ...never.length > 0
      ? [
        `Never accepted, so only refusals were compared: ${
          list(never)
        }. "generators" can give better payloads.`,
      ]
      : [],
    ...leftOut.length > 0
      ? [
        `Left out for having no schema: ${
          list(leftOut.map(({ name }) => name))
        }. A handler takes a payload, so the marker needs a "schema". For no payload, that is z.void().`,
      ]
      : [],
  ];
}
