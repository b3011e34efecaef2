import type { Finding as Told } from "../../suite/declare/explore-options.ts";
import { indent, oneLine } from "../../text/escape.ts";
import { Masker } from "../../text/mask.ts";
import { count, show } from "../../text/show.ts";
import { callText, labelled, outcomeText, stepLine } from "../report/story.ts";
import type { Verdict } from "./contest.ts";
import { agreement, crashIn, differenceOf, type Ending, type Taken } from "./ending.ts";
import type { Turn } from "./heat.ts";
import { SIDES } from "./timing.ts";

const LETTERS = ["A", "B"];

function labelOf({ timing }: Ending): string {
  return timing.kind === "serial"
    ? timing.order.map((side) => LETTERS[side]).join(" then ")
    : "at once";
}

function titleOf({ name, actor, bare, seen }: Taken): string {
  return bare ? name : callText(name, actor, seen);
}

/** What a verdict is, in one line. */
export function headlineOf({ kind, orders, ending }: Verdict, adapter: string): string {
  const [a, b] = orders[0]!.pair.map((one) => one!.bare ? one!.name : `${one!.name}()`);
  const pair = `On adapter ${show(adapter)}, ${a} and ${b} at once`;
  const steps = `after ${count(ending.setUp.length, "step")}`;
  switch (kind) {
    case "race":
      return `${pair} end as neither order does, ${steps}.`;
    case "hang":
      return `${pair} never end, ${steps}.`;
    case "crash":
      return `${pair} make ${crashIn(ending)!.name}() crash, ${steps}.`;
    case "nondeterministic":
      return `Adapter ${
        show(adapter)
      } is nondeterministic: it disagrees with itself with one step at a time.`;
  }
}

/** What each order gave and what happened, for the two actions and for each later step in which they differ. */
function endingsOf({ orders, ending }: Verdict): string {
  const all = [...orders, ending];
  const outcome = (one: Ending, side: number) =>
    one.pair[side] ? outcomeText(one.pair[side].seen) : `still waiting after ${one.hungFor} ms`;
  // One long message must not push the other rows' second column out of sight.
  const width = Math.max(0, ...all.map((one) => outcome(one, 0).length).filter((n) => n <= COLUMN));
  const later = ending.after.flatMap((step, at) =>
    orders.every((order) => agreement(order, ending)(order.after[at], step)) ? [] : [
      `${titleOf(step)}\n${
        indent(
          labelled(
            all.map((
              one,
            ) => [labelOf(one), one.after[at] ? outcomeText(one.after[at].seen) : "not reached"]),
          ),
        )
      }`,
    ]
  );
  return [
    labelled(
      all.map((one) => [labelOf(one), `A ${outcome(one, 0).padEnd(width)}   B ${outcome(one, 1)}`]),
    ),
    ...later,
  ].join("\n\n");
}

function unsteadinessOf({ orders, ending }: Verdict): string {
  const [once, then] = differenceOf(
    orders.find(({ timing }) => timing === ending.timing)!,
    ending,
  )!;
  const text = (step?: Taken) => step ? outcomeText(step.seen) : "not reached";
  return `${labelOf(ending)}, ${titleOf((once ?? then)!)}\n${
    indent(labelled([["once", text(once)], ["then", text(then)]]))
  }`;
}

const COLUMN = 56;
const MOST_TURNS = 40;

/** The stores' calls in the order in which they were made, each action's in its own column. */
function scheduleOf(log: readonly Turn[]): string {
  const masker = new Masker();
  const brief = (value: unknown) =>
    show(masker.value(value)).replace(/(?<=[\da-f]{4})[\da-f-]{20,}/g, "…");
  const cell = ({ call, result }: Turn) => {
    if (!call) return "(waits)";
    const args = (call.args as unknown[]).map((arg) =>
      typeof arg === "function" ? "…" : brief(arg)
    );
    const text = [
      ...oneLine(
        `${call.name}(${args.join(", ")})${result === undefined ? "" : ` → ${brief(result)}`}`,
      ),
    ];
    return text.length > COLUMN ? `${text.slice(0, COLUMN - 1).join("")}…` : text.join("");
  };
  const shown = log.slice(0, MOST_TURNS);
  const width = Math.max(
    1,
    ...shown.filter(({ side }) => side === 0).map((turn) => cell(turn).length),
  );
  const row = (left: string, right: string) => `${left.padEnd(width)} │ ${right}`.trimEnd();
  return [
    row("A", "B"),
    ...shown.map((turn) => turn.side === 0 ? row(cell(turn), "") : row("", cell(turn))),
    ...log.length > shown.length ? [`(${count(log.length - shown.length, "later call")})`] : [],
  ].join("\n");
}

/** A verdict as it is printed, and as `known` gets it. */
export function tell(verdict: Verdict, adapter: string): Told {
  const { kind, orders, ending, ending: { setUp, log } } = verdict;
  const pair = SIDES.map((side) => ending.pair[side] ?? orders[0]!.pair[side]!);
  const parts = [
    [
      ...setUp.map(({ name, actor, seen }, at) => stepLine(at, name, actor, seen)),
      ...pair.map((one, side) => `${LETTERS[side]}. ${titleOf(one)}`),
    ].join("\n"),
    kind === "nondeterministic" ? unsteadinessOf(verdict) : endingsOf(verdict),
    ...kind !== "nondeterministic" && log.length > 0 ? [scheduleOf(log)] : [],
  ];
  return {
    kind,
    adapters: [adapter],
    operation: pair[1]!.name,
    steps: [...setUp, ...pair].map(({ name, actor, seen }) => ({
      name,
      actor,
      payload: seen.payload,
    })),
    outcomes: ending.pair.map((one) => {
      const { outcome = "pending", reason, message, result } = one?.seen ?? {};
      return { adapter, outcome, reason, message, result };
    }),
    text: [headlineOf(verdict, adapter), ...parts.map((part) => indent(part))].join("\n\n"),
  };
}
