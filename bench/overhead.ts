import { compare, report, reportRatio } from "./measure.ts";
import {
  averProject,
  averRun,
  bareProject,
  bareRun,
  preloadedRun,
  ROUNDS,
  RUNTIMES,
} from "./workload.ts";

/** What Aver costs over the same calls on the bare runner. */
export function overhead(): void {
  for (const runtime of RUNTIMES) {
    const pair = (count: number) =>
      [
        preloadedRun(runtime, averProject(count), count),
        bareRun(runtime, bareProject(count, runtime), count),
      ] as const;
    const [ours, bare] = compare(ROUNDS[runtime], ...pair(1000));
    reportRatio(
      `${runtime}: 1,000 scenarios, against the bare runner`,
      ours,
      bare,
      runtime === "deno" ? 1.4 : undefined,
    );
    const [oursLarge, bareLarge] = compare(5, ...pair(10_000));
    reportRatio(`${runtime}: 10,000 scenarios, against the bare runner`, oursLarge, bareLarge);
    reportRatio(`${runtime}: 10,000 scenarios, against 1,000`, oursLarge, ours, 10);
    const memory = `${oursLarge.peakMb.toFixed(0)} MB against ${bareLarge.peakMb.toFixed(0)} MB`;
    report(
      `${runtime}: peak memory at 10,000, against the bare runner`,
      oursLarge.peakMb / bareLarge.peakMb,
      "×",
      memory,
      1.5,
    );

    const small = averProject(3);
    const [command, direct] = compare(
      15,
      averRun(runtime, small, 3),
      preloadedRun(runtime, small, 3),
    );
    const times = `${command.ms.toFixed(0)} ms against ${direct.ms.toFixed(0)} ms`;
    report(
      `${runtime}: what aver run adds to 3 scenarios`,
      command.ms - direct.ms,
      " ms",
      times,
      150,
    );
  }
}
