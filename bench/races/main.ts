import { interleave } from "../../mod.ts";
import { races as search } from "../../src/explore/races/races.ts";
import { median, report, seeds } from "../measure.ts";
import { clinic } from "./clinic.ts";
import { forum } from "./forum.ts";
import type { Subject } from "./subject.ts";
import { wallets } from "./wallets.ts";

async function attempt(
  subject: Subject,
  fault: string | undefined,
  wrapped: boolean,
  seed: number,
): Promise<{ found: boolean; ms: number }> {
  const adapter = subject.adapter(fault, wrapped ? interleave : (store) => store);
  const start = performance.now();
  const { finding, failure } = await search({
    where: "races()",
    name: "bench",
    bindings: [{ domain: adapter.domain, adapter }],
    // What a search does up to its first finding is the same with any limit.
    options: { ...subject.options, seed, ...seed === seeds(1)[0] ? {} : { maxFindings: 1 } },
    prepare: () => undefined,
    replay: String,
  });
  if (failure && !finding?.includes("at once")) throw new Error(failure);
  return { found: finding !== undefined, ms: performance.now() - start };
}

/** How many planted races are found, with `interleave` and without, and how long that takes. */
export async function races(): Promise<void> {
  const times: number[] = [];
  for (const [wrapped, atLeast] of [[true, 95], [false, 80]] as const) {
    const [planted, correct]: [boolean[], boolean[]] = [[], []];
    for (const subject of [wallets, clinic, forum]) {
      for (const fault of [undefined, ...subject.faults]) {
        const attempts = [];
        for (const seed of seeds(10)) attempts.push(await attempt(subject, fault, wrapped, seed));
        const ms = attempts.map((one) => one.ms);
        times.push(...ms);
        (fault ? planted : correct).push(...attempts.map(({ found }) => found));
        console.log(
          `  ${(fault ?? "(no fault)").padEnd(50)} found ${
            attempts.filter(({ found }) => found).length
          }, most ${Math.max(...ms).toFixed(0)} ms`,
        );
      }
    }
    const [found, way] = [
      planted.filter(Boolean).length,
      `${wrapped ? "with" : "without"} interleave`,
    ];
    report(
      `planted races found, ${way}`,
      100 * found / planted.length,
      "%",
      `${found} of ${planted.length}`,
      { atLeast },
    );
    report(
      `false alarms, ${way}`,
      correct.filter(Boolean).length,
      "",
      `in ${correct.length} searches`,
      0,
    );
  }
  report(
    "the longest search",
    Math.max(...times),
    " ms",
    `median ${median(times).toFixed(0)} ms`,
    10_000,
  );
}
