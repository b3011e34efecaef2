import { now } from "../../scenario/clock.ts";
import { type Account, play } from "../play/account.ts";
import type { Move } from "../play/move.ts";
import type { Rules } from "../play/rules.ts";
import type { Experience } from "../search/experience.ts";
import { outcomeFeature } from "../search/features.ts";
import type { Lane, Pace } from "../search/lanes.ts";
import { culpritOf } from "./causes.ts";
import { examine } from "./examine.ts";
import { faultIn, type Finding, symptomOf } from "./finding.ts";
import type { Findings } from "./findings.ts";

/** How often one symptom is shrunk, by the pace's rank, since a first find may lie on a detour. */
const EXAMINATIONS = [3, 1, 1];

/** How often it is, while all that comes of it is known or a coincidence. It may hide another fault. */
const BENIGN_EXAMINATIONS = [40, 5, 2];

/** Compares sequences, and turns what they show into findings. */
export class Judge {
  /** The milliseconds that have gone into examining. */
  spent = 0;
  readonly #examined = new Map<string, { found: number; benign: number }>();

  /** `budget` is the milliseconds for all examining together. */
  constructor(
    readonly rules: Rules,
    readonly findings: Findings<Finding>,
    readonly budget: number,
  ) {}

  /** Plays a sequence on another adapter, and says what it shows there. */
  async compare(
    moves: readonly Move[],
    lead: Account,
    lane: Lane,
    deadline: number,
  ): Promise<Finding | undefined> {
    const account = await play(this.rules, lane.binding, moves, { deadline }, lead);
    lane.steps += account.observations.length;
    for (const at of lane.pace.rank > 0 ? account.observations.keys() : []) {
      lane.covered.add(outcomeFeature(moves[at]!, lead.observations[at]!));
    }
    return faultIn(moves, lead, account);
  }

  /** Examines what a sequence has shown, unless enough of its like have been. */
  async consider(
    suspect: Finding,
    experience: Experience,
    pace: Pace,
    always = false,
  ): Promise<void> {
    const culprit = suspect.kind === "disagreement" ? culpritOf(suspect) : "";
    const key = `${symptomOf(suspect)}|${culprit}`;
    const tally = this.#examined.get(key) ??
      this.#examined.set(key, { found: 0, benign: 0 }).get(key)!;
    const enough = tally.found >= EXAMINATIONS[pace.rank]! ||
      (tally.benign >= BENIGN_EXAMINATIONS[pace.rank]! &&
        (this.findings.known.size === 0 || this.findings.whyKnown(suspect) !== undefined ||
          tally.benign >= 5 * BENIGN_EXAMINATIONS[pace.rank]!));
    if (enough && !always) return;
    const start = now();
    const finding = await examine(
      this.rules,
      experience,
      suspect,
      pace,
      start + this.budget - this.spent,
    );
    this.spent += now() - start;
    if (!finding || this.findings.add(finding) === "known") tally.benign++;
    else tally.found++;
  }
}
