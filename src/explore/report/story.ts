import type { Finding as Told } from "../../suite/declare/explore-options.ts";
import { colourless, indent, oneLine } from "../../text/escape.ts";
import { count, show } from "../../text/show.ts";
import { endsOf, type Finding } from "../judge/finding.ts";
import { nameOf } from "../play/account.ts";
import type { Move } from "../play/move.ts";
import { MISFIT, type Observation } from "../play/player.ts";

/** What a finding is, in one line. */
export function headlineOf(finding: Finding): string {
  const { kind, accounts, moves } = finding;
  const [first, second] = accounts.map(({ binding }) => show(nameOf(binding)));
  const [steps, name] = [count(moves.length, "step"), `${moves.at(-1)!.operation.name}()`];
  const ends = endsOf(finding);
  switch (kind) {
    case "nondeterministic":
      return `Adapter ${first} is nondeterministic: it disagrees with itself after ${steps}.`;
    case "disagreement":
      return `Adapters ${first} and ${second} disagree after ${steps}, on ${name}.`;
    case "invariant":
      return `On adapter ${first}, the invariant ${
        show(ends[0]!.broken!.name)
      } breaks after ${steps}.`;
    case "crash":
      return `${name} crashes on ${
        [first, second].filter((_, at) => ends[at]?.outcome === "crashed").join(" and ")
      } after ${steps}.`;
  }
}

/** What an adapter did with a step. */
export function outcomeText(observation: Observation): string {
  const { outcome, reason, message = "", why, essence } = observation;
  const words = oneLine(colourless(message).trim().replace(/\s*\n\s*/g, " ").slice(0, 300));
  if (outcome === "refused") return `refused: ${reason ?? words}`;
  if (outcome === "crashed") {
    // Both may start with the request, which is said once.
    const [request] = /^[A-Z]+ \S+ /.exec(why ?? "") ?? [];
    return request && words.startsWith(request)
      ? `crashed: ${words}`
      : `crashed, as ${why}: ${words}`;
  }
  if (essence === MISFIT) return words;
  if (outcome === "unsent") return `not sent: ${words}`;
  return "result" in observation
    ? show(observation.result, 1000)
    : essence.replace(/^= /, "").slice(0, 1000);
}

/** A step as it was sent. */
export function callText(
  name: string,
  actor: string | undefined,
  { payload }: Observation,
): string {
  return `${actor === undefined ? "" : `${oneLine(actor)}: `}${name}(${
    payload === undefined ? "" : show(payload)
  })`;
}

/** A numbered step, with what came of it unless it was merely accepted. */
export function stepLine(
  at: number,
  name: string,
  actor: string | undefined,
  seen: Observation,
): string {
  return `${at + 1}. ${callText(name, actor, seen)}${
    seen.essence === "accepted" ? "" : ` → ${outcomeText(seen)}`
  }`;
}

/** Rows of a label and a text, with the texts lined up. */
export function labelled(rows: ReadonlyArray<readonly [string, string]>): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n");
}

/** The steps of a finding, with what each adapter did at the last. */
function storyOf(finding: Finding): string {
  const { kind, moves, accounts } = finding;
  const ends = endsOf(finding);
  const lines = moves.map(({ operation, actor }, at) =>
    stepLine(at, operation.name, actor, accounts[0].observations[at]!)
  );
  const { operation, actor } = moves.at(-1)!;
  if (kind !== "invariant") {
    lines.splice(-1, 1, `${moves.length}. ${callText(operation.name, actor, ends[0]!)}`);
  }
  const label = (at: number) =>
    kind === "nondeterministic" ? ["once", "then"][at]! : nameOf(accounts[at]!.binding);
  const ending = kind === "invariant"
    ? ends[0]!.broken!.message
    : labelled(ends.map((end, at) => [label(at), outcomeText(end)]));
  return indent(`${lines.join("\n")}\n${indent(ending, "     ")}`);
}

/** Moves as `known` gets them. */
function stepsOf(
  moves: readonly Move[],
  observations: readonly Observation[],
): Told["steps"] {
  return moves.map(({ operation: { name }, actor }, at) => ({
    name,
    actor,
    payload: observations[at]!.payload,
  }));
}

/** A finding as `known` gets it. */
export function tell(finding: Finding): Told {
  const { kind, moves, accounts } = finding;
  const ends = endsOf(finding);
  return {
    kind,
    adapters: [...new Set(accounts.map(({ binding }) => nameOf(binding)))],
    operation: moves.at(-1)!.operation.name,
    steps: stepsOf(moves, accounts[0].observations),
    outcomes: ends.map(({ outcome, reason, message, result }, at) => ({
      adapter: nameOf(accounts[at]!.binding),
      outcome,
      reason,
      message,
      result,
    })),
    text: `${headlineOf(finding)}\n\n${storyOf(finding)}`,
  };
}
