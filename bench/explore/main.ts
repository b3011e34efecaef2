import { explore as search } from "../../src/explore/explore.ts";
import { median, report, seeds } from "../measure.ts";
import { bank } from "./bank.ts";
import { store } from "./store.ts";
import type { Subject } from "./subject.ts";
import { tracker } from "./tracker.ts";

const SEEDS = seeds(20);

/** Explores a subject against itself with a fault, and gives the steps of what was found. */
async function attempt(
  subject: Subject,
  fault: string | undefined,
  seed: number,
): Promise<{ steps?: number; ms: number }> {
  const bindings = [subject.adapter(), subject.adapter(fault)].map((adapter) => ({
    domain: adapter.domain,
    adapter,
  }));
  const start = performance.now();
  const { finding, failure } = await search({
    where: "explore()",
    name: "bench",
    bindings,
    options: { seed, maxFindings: 1 },
    prepare: () => undefined,
    replay: String,
  });
  if (failure && !finding) throw new Error(failure);
  return {
    steps: finding === undefined ? undefined : Number(/after (\d+) step/.exec(finding)![1]),
    ms: performance.now() - start,
  };
}

/** How many planted faults the default options find, how far they shrink, and how long that takes. */
export async function explore(): Promise<void> {
  const totals = { tried: 0, found: 0, short: 0, alarms: 0 };
  const times: number[] = [];
  for (const subject of [bank, tracker, store] as Subject[]) {
    for (const [fault, shortest] of [[undefined, 0] as const, ...Object.entries(subject.faults)]) {
      const attempts = [];
      for (const seed of SEEDS) attempts.push(await attempt(subject, fault, seed));
      const lengths = attempts.flatMap(({ steps }) => steps ?? []);
      const ms = attempts.map((one) => one.ms);
      times.push(...ms);
      if (lengths.some((steps) => steps < shortest)) {
        throw new Error(`"${fault}" shows in fewer than ${shortest} steps.`);
      }
      const short = lengths.filter((steps) => steps <= shortest + 1).length;
      console.log(
        `  ${(fault ?? "(no fault)").padEnd(50)} found ${lengths.length}, short ${short}, median ${
          median(ms).toFixed(0)
        } ms, most ${Math.max(...ms).toFixed(0)} ms`,
      );
      if (fault === undefined) {
        totals.alarms += lengths.length;
      } else {
        totals.tried += SEEDS.length;
        totals.found += lengths.length;
        totals.short += short;
      }
    }
  }
  report(
    "planted faults found",
    100 * totals.found / totals.tried,
    "%",
    `${totals.found} of ${totals.tried}`,
    { atLeast: 95 },
  );
  report(
    "of those, shrunk to within one step of the shortest",
    100 * totals.short / totals.found,
    "%",
    `${totals.short} of ${totals.found}`,
    { atLeast: 95 },
  );
  report("false alarms", totals.alarms, "", `in ${3 * SEEDS.length} explorations`, 0);
  report(
    "the longest exploration",
    Math.max(...times),
    " ms",
    `median ${median(times).toFixed(0)} ms`,
    10_000,
  );
}
