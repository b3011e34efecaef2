import { withNote } from "../../scenario/errors.ts";
import type { Finding as Told } from "../../suite/declare/explore-options.ts";
import { show } from "../../text/show.ts";

/** How findings of one sort are told apart and shown. */
export interface Sort<F> {
  sameCause(a: F, b: F): boolean;
  /** The lower, the easier to read. */
  costOf(finding: F): number;
  /** The finding as `known` gets it. */
  tell(finding: F): Told;
}

/** The distinct findings of one search, the shortest of each cause. */
export class Findings<F> {
  readonly open: F[] = [];
  /** Those that the team has accepted, by why. */
  readonly known: Map<string, F> = new Map();

  constructor(
    readonly sort: Sort<F>,
    readonly accepted: Readonly<Record<string, (finding: Told) => boolean>>,
    readonly most: number,
  ) {}

  get full(): boolean {
    return this.open.length >= this.most;
  }

  /** Why the team has accepted a finding, if it has. */
  whyKnown(finding: F): string | undefined {
    return Object.entries(this.accepted).find(([why, covers]) => {
      const told = this.sort.tell(finding);
      let answer: unknown;
      try {
        answer = covers(told);
      } catch (error) {
        throw withNote(error, `"known": ${show(why)} threw that for this finding.\n${told.text}`);
      }
      if (answer instanceof Promise) {
        throw new TypeError(
          `"known": ${show(why)} is async, and so would set every finding aside.`,
        );
      }
      if (answer && answer !== true) {
        throw new TypeError(
          `"known": ${show(why)} has to return true or false, but returned ${show(answer, 80)}.`,
        );
      }
      return answer;
    })?.[0];
  }

  /** Takes a finding in. One that is known never stands in for one that is not. */
  add(finding: F): "new" | "again" | "known" {
    const { sameCause, costOf } = this.sort;
    const why = this.whyKnown(finding);
    if (why !== undefined) {
      if (!this.known.has(why)) this.known.set(why, finding);
      return "known";
    }
    const at = this.open.findIndex((other) => sameCause(other, finding));
    if (at < 0 && !this.full) this.open.push(finding);
    else if (at >= 0 && costOf(finding) < costOf(this.open[at]!)) this.open[at] = finding;
    return at < 0 ? "new" : "again";
  }
}
