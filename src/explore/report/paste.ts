import { show } from "../../text/show.ts";
import { endsOf, type Finding } from "../judge/finding.ts";
import { nameOf } from "../play/account.ts";
import { canonical } from "../play/canonical.ts";
import { differences } from "../play/differences.ts";
import { isAction, partAt, type Path } from "../play/move.ts";
import type { Observation } from "../play/player.ts";
import { isIdName } from "../values/kinship.ts";
import { access, ScenarioWriter, sourceOf } from "./source.ts";

/**
 * A finding as a scenario that expects what its first sound adapter did. It needs no import, so that
 * it compiles wherever a suite's `test` is in scope. `again` is that adapter's last step once more.
 */
export function scenarioOf(finding: Finding, again: Observation | undefined): string {
  const { kind, moves, accounts } = finding;
  const ends = endsOf(finding);
  const sound = Math.max(0, ends.findIndex(({ outcome }) => outcome !== "crashed"));
  const { observations, binding } = accounts[sound]!;
  const [ours, theirs] = [ends[sound]!, ends[1 - sound]];
  const writer = new ScenarioWriter(moves, accounts[1 - sound]?.observations);
  const lastAction = moves.findLastIndex(isAction);
  const lines = moves.map((move, at) =>
    writer.line(at === lastAction ? "when" : "given", move, observations[at]!, at)
  );
  const last = moves.at(-1)!;
  const { broken } = ours;
  if (kind === "invariant") {
    const { assertion } = broken!;
    lines.push(
      assertion
        ? `await ${writer.call("then", { ...assertion, operation: assertion })};`
        : `throw new Error(${JSON.stringify(`Write the check of "${broken!.name}" here.`)});`,
    );
  } else if (ours.outcome === "crashed") {
    lines.push(`${lines.pop()} // If it is to be refused, add .refused().`);
  } else if (ours.outcome === "accepted" && theirs?.outcome === "accepted") {
    const path = differingPath(ours, theirs, again);
    lines.push(`const actual = ${lines.pop()}`, check(path, partAt(ours.result, path)));
  }
  const compares = kind !== "invariant" && ours.outcome !== "crashed";
  const title = compares
    ? `${last.operation.name} behaves as on ${nameOf(binding)}`
    : broken
    ? `keeps ${broken.name}`
    : `${last.operation.name} does not crash`;
  return [
    `As a scenario${compares ? `, which expects what ${show(nameOf(binding))} did` : ""}:\n`,
    `test(${JSON.stringify(title)}, async (${writer.steps}) => {`,
    ...lines.map((line) => `  ${line}`),
    "});",
  ].join("\n");
}

function check(path: Path, expected: unknown): string {
  const part = path.length === 0 ? "actual" : `Object(actual)${access(path, "?.")}`;
  const wrong = expected instanceof Date
    ? `Number(${part}) !== ${expected.getTime()} || typeof ${part} !== "object"`
    : expected instanceof Set || expected instanceof Map
    ? `String([...Object(${part})].sort()) !== ${JSON.stringify(String([...expected].sort()))}`
    : typeof expected === "object" && expected !== null
    ? `JSON.stringify(${part}) !== ${JSON.stringify(JSON.stringify(expected))}`
    : Number.isNaN(expected)
    ? `!Number.isNaN(${part})`
    : `${part} !== ${sourceOf(expected)}`;
  return `if (${wrong}) throw new Error(\`Unexpected: \${String(${part})}\`);`;
}

/** A place where two results differ: one that `normalize` keeps, and that is the same every time. */
export function differingPath(
  ours: Observation,
  theirs: Observation,
  again?: Observation,
): Path {
  const steady = differences(ours.result, theirs.result, [])
    .filter((path) =>
      !again || canonical(partAt(ours.result, path)) === canonical(partAt(again.result, path))
    );
  const kept = differences(ours.normal, theirs.normal, []);
  return steady.find((path) => kept.some((other) => `${other}` === `${path}`)) ??
    steady.find((path) => kept.some((other) => other.at(-1) === path.at(-1))) ??
    steady.find((path) =>
      kept.some((other) =>
        canonical(partAt(ours.normal, other)) === canonical(partAt(ours.result, path))
      )
    ) ??
    steady.find((path) => !isIdName(`.${path.at(-1)}`)) ?? steady[0] ?? [];
}
