import { anonymous } from "../play/account.ts";
import type { Birth } from "../play/births.ts";
import type { Observation } from "../play/player.ts";
import type { Turn } from "./heat.ts";
import type { Timing } from "./timing.ts";

/** A step, and what came of it. */
export interface Taken {
  readonly name: string;
  readonly actor?: string;
  /** Whether `name` is all that there is to print, as for an invariant. */
  readonly bare?: boolean;
  readonly seen: Observation;
}

/** What one run of a pair came to. */
export interface Ending {
  readonly timing: Timing;
  readonly setUp: readonly Taken[];
  /** One that was not run, or did not end, has nothing here. */
  readonly pair: ReadonlyArray<Taken | undefined>;
  readonly after: readonly Taken[];
  readonly log: readonly Turn[];
  /** For how many milliseconds it was waited for in vain. */
  readonly hungFor?: number;
}

export function stepsIn({ setUp, pair, after }: Ending): Taken[] {
  return [...setUp, ...pair.filter((one) => one !== undefined), ...after];
}

export function crashIn(ending: Ending): Taken | undefined {
  return stepsIn(ending).find(({ seen }) => seen.outcome === "crashed");
}

function idsIn(ending: Ending): Map<string, Birth> {
  const births = stepsIn(ending).flatMap(({ seen }) => seen.referred);
  return new Map(births.map((birth) => [JSON.stringify(birth.ref), birth]));
}

/** Gives the test of whether a step of one ending agrees with one of another. Each has its own ids. */
export function agreement(a: Ending, b: Ending): (ours?: Taken, theirs?: Taken) => boolean {
  let ids: [Birth[], Birth[]] | undefined;
  return (ours, theirs) => {
    if (ours?.seen.essence === theirs?.seen.essence) return true;
    if (!ours || !theirs) return false;
    if (!ids) {
      const [left, right] = [idsIn(a), idsIn(b)];
      const keys = [...left.keys()].filter((key) => right.has(key));
      ids = [keys.map((key) => left.get(key)!), keys.map((key) => right.get(key)!)];
    }
    return anonymous(ours.seen.essence, ids[0]) === anonymous(theirs.seen.essence, ids[1]);
  };
}

/** The first step in which an ending differs from a serial one, as far as that has run the pair. */
export function differenceOf(serial: Ending, other: Ending): [Taken?, Taken?] | undefined {
  const stray = serial.setUp.findIndex(({ seen }, at) =>
    seen.outcome !== other.setUp[at]?.seen.outcome
  );
  if (stray >= 0) return [serial.setUp[stray], other.setUp[stray]];
  const agree = agreement(serial, other);
  const longest = serial.after.length > other.after.length ? serial : other;
  const steps: Array<[Taken?, Taken?]> = [
    ...serial.pair.flatMap((one, at): Array<[Taken?, Taken?]> =>
      one ? [[one, other.pair[at]]] : []
    ),
    ...longest.after.map((_, at): [Taken?, Taken?] => [serial.after[at], other.after[at]]),
  ];
  return steps.find(([ours, theirs]) => !agree(ours, theirs));
}
