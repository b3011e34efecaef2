import { type Account, agreeAt, play } from "../play/account.ts";
import type { Move } from "../play/move.ts";
import type { Observation } from "../play/player.ts";
import type { Rules } from "../play/rules.ts";
import { outcomeOf } from "../search/features.ts";

/** A sequence whose last move shows a fault. */
export interface Finding {
  readonly kind: "disagreement" | "crash" | "invariant" | "nondeterministic";
  readonly moves: readonly Move[];
  /** Two that differ on the last move, which may be one adapter's, or one in which it went wrong. */
  readonly accounts: readonly [Account] | readonly [Account, Account];
}

/** What each account did with the last move. */
export function endsOf({ accounts }: Finding): Observation[] {
  return accounts.map(({ observations }) => observations.at(-1)!);
}

/** The fault that one account shows by itself, or two of the same sequence together. */
export function faultIn(
  moves: readonly Move[],
  lead: Account,
  other?: Account,
): Finding | undefined {
  const { length } = (other ?? lead).observations;
  if (length === 0) return undefined;
  const cut = (account: Account) => ({
    ...account,
    observations: account.observations.slice(0, length),
  });
  const [ours, theirs] = [lead.observations[length - 1]!, other?.observations[length - 1]];
  // One adapter's id may not fit a field that the other's did. No system has had a say in that.
  if (theirs?.outcome === "unsent" && theirs.why !== undefined) return undefined;
  const differ = other !== undefined && !agreeAt(lead.observations, other.observations, length - 1);
  const found = (kind: Finding["kind"], ...accounts: [Account] | [Account, Account]) => ({
    kind,
    moves: moves.slice(0, length),
    accounts,
  });
  if (differ && lead.binding === other.binding) return found("nondeterministic", cut(lead), other);
  if (ours.outcome === "crashed" || theirs?.outcome === "crashed") {
    return other ? found("crash", cut(lead), other) : found("crash", lead);
  }
  if (differ) return found("disagreement", cut(lead), other);
  if (ours.broken) return found("invariant", cut(lead));
  return theirs?.broken && found("invariant", other!);
}

/** What two findings of one symptom have in common. */
export function symptomOf(finding: Finding): string {
  const last = finding.moves.at(-1)!;
  const [first, ...rest] = endsOf(finding);
  if (finding.kind === "invariant") return `invariant ${first!.broken!.name}`;
  const ends = [first!, ...rest].map((end) =>
    end.outcome === "crashed" ? crashOf(end) : outcomeOf(last, end)
  );
  // An adapter that crashes does so whatever the other does.
  return [
    finding.kind,
    last.operation.name,
    ...finding.kind === "crash"
      ? ends.filter((end) => end.startsWith("crashed")).slice(0, 1)
      : ends,
  ].join("|");
}

function crashOf({ message = "" }: Observation): string {
  return `crashed: ${
    message.split("\n")[0]!.replace(/(["'`]).*?\1|\S*[\d/]\S*/g, "").slice(0, 40)
  }`;
}

/** Plays other moves on a finding's adapters, on new contexts, and gives the fault that they show. */
export async function retry(
  rules: Rules,
  { accounts: [first, second] }: Finding,
  moves: readonly Move[],
): Promise<Finding | undefined> {
  const lead = await play(rules, first.binding, moves, { copies: true });
  if (lead.observations.at(-1)?.outcome === "unsent") return undefined;
  return faultIn(
    moves,
    lead,
    second && await play(rules, second.binding, moves, { copies: true }, lead),
  );
}

/** Plays a finding again on each of its adapters, and gives the first that differs from itself. */
export async function selfDisagreement(
  rules: Rules,
  { moves, accounts }: Finding,
  rounds: number,
): Promise<Finding | undefined> {
  for (let round = 0; round < rounds; round++) {
    for (const account of accounts) {
      const found = faultIn(
        moves,
        account,
        await play(rules, account.binding, moves, { copies: true }, account),
      );
      if (found?.kind === "nondeterministic") return found;
    }
  }
}
