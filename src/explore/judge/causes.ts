import { differences } from "../play/differences.ts";
import { isAction } from "../play/move.ts";
import { outcomeOf } from "../search/features.ts";
import { endsOf, type Finding, symptomOf } from "./finding.ts";

/** The action after which the adapters first differ, or at which they do. */
export function culpritOf({ moves }: Finding): string | undefined {
  return moves.findLast(isAction)?.operation.name;
}

/** Each adapter's refusal of the last move, where it gave one. */
function refusalsOf(finding: Finding): Array<string | undefined> {
  return endsOf(finding).map((end) =>
    end.outcome === "refused" ? outcomeOf(finding.moves.at(-1)!, end) : undefined
  );
}

/** The fields of the last result in which the adapters differ. */
function fieldsOf(finding: Finding): string[] {
  const [ours, theirs] = endsOf(finding);
  return differences(ours!.normal, theirs?.normal).map((path) =>
    path.filter((key) => typeof key === "string").join(".")
  );
}

/** Whether two shrunk findings are best taken for one fault. */
export function sameCause(a: Finding, b: Finding): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === "nondeterministic") return a.accounts[0].binding === b.accounts[0].binding;
  if (a.kind !== "disagreement") return symptomOf(a) === symptomOf(b);
  const [ours, theirs] = [refusalsOf(a), refusalsOf(b)];
  const [lastA, lastB] = [a, b].map(({ moves }) => moves.at(-1)!);
  const sameRefusal = ours.some((refusal, at) => refusal !== undefined && refusal === theirs[at]);
  if (culpritOf(a) === culpritOf(b)) {
    // One action leaves a wrong state, whichever query shows it, or has one check too few or too many.
    const refusesAction = (last: typeof lastA, refusals: typeof ours) =>
      isAction(last!) && refusals.some(Boolean);
    if (!refusesAction(lastA, ours) && !refusesAction(lastB, theirs)) return true;
    if (lastA!.operation === lastB!.operation && sameRefusal) return true;
  }
  // Or one has all the steps that the other needs to set the fault up, and only shows it in another way.
  const setUp = ({ moves }: Finding) =>
    moves.slice(0, -1).filter(isAction).map(({ operation }) => operation);
  const [fewer, more] = [setUp(a), setUp(b)].sort((x, y) => x.length - y.length);
  const contains = fewer!.every((operation) => more!.includes(operation));
  const sameSymptom = lastA!.operation === lastB!.operation &&
    (sameRefusal || fieldsOf(a).some((field) => fieldsOf(b).includes(field)));
  return contains && (new Set(fewer).size >= DISTINCTIVE || (sameSymptom && fewer!.length > 1));
}

/** A set-up of this many kinds of action is no coincidence. */
const DISTINCTIVE = 3;
