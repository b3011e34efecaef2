import { isAction, type Path } from "../play/move.ts";
import { differingPath } from "../report/paste.ts";
import { access, ScenarioWriter } from "../report/source.ts";
import { agreement, crashIn, stepsIn } from "./ending.ts";
import type { Race } from "./steward.ts";

/** A place in a result that tells what happened from an order. `at` counts from the first of the two actions. */
interface Probe {
  readonly at: number;
  readonly path: Path;
}

/** For each order that the outcomes alone do not rule out, a part of a result that does. */
function probesOf({ kind, orders, ending }: Race): Probe[] {
  const ours = [...ending.pair, ...ending.after];
  if (kind !== "race") {
    return ending.after.includes(crashIn(ending)!)
      ? [{ at: ours.indexOf(crashIn(ending)), path: [] }]
      : [];
  }
  // A refusal alone is sound, so only an action that was accepted, and should not have been, rules an order out.
  const anyRefused = ending.pair.some((one) => one!.seen.outcome === "refused");
  const probes = orders.flatMap((order): Probe[] => {
    const theirs = [...order.pair, ...order.after];
    const agree = agreement(order, ending);
    if (!anyRefused && order.pair.some((one) => one!.seen.outcome === "refused")) return [];
    const differing = [...ours.keys()].filter((at) =>
      !agree(theirs[at], ours[at]) &&
      (at > 1 || [ours, theirs].every((all) => all[at]!.seen.outcome === "accepted"))
    );
    return differing.slice(0, anyRefused ? undefined : 1).map((at) => ({
      at,
      path: theirs[at] ? differingPath(ours[at]!.seen, theirs[at].seen) : [],
    }));
  });
  // Shrinking has left only the queries that it takes.
  const needed = anyRefused ? ending.after.map((_, at) => ({ at: at + 2, path: [] })) : [];
  const all = [...probes, ...needed.filter(({ at }) => !probes.some((probe) => probe.at === at))];
  return all.filter((probe, at) =>
    all.findIndex((other) => `${other.at} ${other.path}` === `${probe.at} ${probe.path}`) === at
  );
}

/**
 * A race as a test of its own, which compares only what showed the fault, and so needs no `normalize`.
 * `callee` is how the spec file calls `races`.
 */
export function regressionOf(race: Race, callee: string): string {
  const { moves, pair: { setUp, actions, queries }, orders, ending } = race;
  const writer = new ScenarioWriter(moves);
  /** A step as a run saw it that could send it. */
  const seenAt = (at: number) =>
    [ending, ...orders].map((one) => [...one.setUp, ...one.pair, ...one.after][at]?.seen)
      .find((seen) => seen && seen.outcome !== "unsent")!;
  const lines = setUp.map((move, at) => writer.line("given", move, seenAt(at), at));
  const probes = probesOf(race);
  const names = actions.map((move, side) =>
    writer.variableOf(move) ?? (probes.some(({ at }) => at === side) ? "ab"[side] : "")
  );
  lines.push(
    `${
      names.some(Boolean) ? `const [${names.join(", ").replace(/, $/, "")}] = ` : ""
    }await together(`,
    ...actions.map((move, side) =>
      `  () => ${writer.call("when", move, seenAt(setUp.length + side))},`
    ),
    ");",
  );
  const parts = probes.flatMap(({ at, path }) => {
    const move = queries[at - 2];
    if (at >= 2 && !move) return [];
    const index = setUp.length + at;
    const fails = [ending, ...orders].some((one) =>
      stepsIn(one)[index]?.seen.outcome !== "accepted"
    );
    const value = move && !isAction(move)
      ? `await ${writer.call("query", move, seenAt(index))}${fails ? ".catch(() => null)" : ""}`
      : names[at]!;
    return path.length === 0 ? value : `Object(${value})${access(path, "?.")}`;
  });
  const { name, assertion } = ending.after.at(-1)?.seen.broken ?? {};
  if (assertion) {
    lines.push(`await ${writer.call("then", { ...assertion, operation: assertion })};`);
  } else if (name) {
    lines.push(`throw new Error(${JSON.stringify(`Write the check of "${name}" here.`)});`);
  }
  if (parts.length > 0) lines.push(`return [${parts.join(", ")}];`);
  const title = `${actions.map(({ operation }) => operation.name).join(" and ")} at once`;
  return [
    "As a regression test:\n",
    `${callee}(${JSON.stringify(title)}, async (${
      writer.steps.replace(/ }$/, ", together }")
    }) => {`,
    ...lines.map((line) => `  ${line}`),
    "});",
  ].join("\n");
}
