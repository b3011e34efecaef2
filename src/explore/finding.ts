import type { Binding } from "../scenario/member.ts";
import type { Move } from "./move.ts";
import { type Observation, play, type Rules } from "./play.ts";

/** One adapter's account of a sequence. */
export interface Account {
  readonly binding: Binding;
  readonly observations: readonly Observation[];
}

/** A sequence whose last move shows a fault. */
export interface Finding {
  readonly moves: readonly Move[];
  /** Two that differ on the last move, or one in which it broke an invariant. */
  readonly accounts: readonly [Account] | readonly [Account, Account];
}

/** The finding in an account that ends with a broken invariant. */
export function violation(moves: readonly Move[], account: Account): Finding | undefined {
  const { observations } = account;
  return observations.at(-1)?.broken &&
    { moves: moves.slice(0, observations.length), accounts: [account] };
}

/** Plays a sequence on an adapter, and gives the first move at which it differs from `lead`. */
export async function follow(
  rules: Rules,
  moves: readonly Move[],
  lead: Account,
  binding: Binding,
): Promise<Finding | undefined> {
  const differs = (observation: Observation, at: number) =>
    observation.essence !== lead.observations[at]!.essence;
  const observations = await play(
    rules,
    binding,
    moves.slice(0, lead.observations.length),
    differs,
  );
  const { length } = observations;
  if (length === 0 || !differs(observations.at(-1)!, length - 1)) {
    return violation(moves, { binding, observations });
  }
  return {
    moves: moves.slice(0, length),
    accounts: [{ ...lead, observations: lead.observations.slice(0, length) }, {
      binding,
      observations,
    }],
  };
}

/** Plays other moves on a finding's adapters, and gives what of its kind they show. */
export async function retry(
  rules: Rules,
  { accounts: [first, second] }: Finding,
  moves: readonly Move[],
): Promise<Finding | undefined> {
  const account = {
    binding: first.binding,
    observations: await play(rules, first.binding, moves, ({ outcome }) => outcome === "invalid"),
  };
  if (account.observations.at(-1)?.outcome === "invalid") return undefined;
  const found = second
    ? await follow(rules, moves, account, second.binding)
    : violation(moves, account);
  return found?.accounts.length === (second ? 2 : 1) ? found : undefined;
}

/** Plays a finding again on each of its adapters, and gives the first that differs from itself. */
export async function selfDisagreement(
  rules: Rules,
  { moves, accounts }: Finding,
  rounds: number,
): Promise<Finding | undefined> {
  for (let round = 0; round < rounds; round++) {
    for (const account of accounts) {
      const found = await follow(rules, moves, account, account.binding);
      if (found?.accounts.length === 2) return found;
    }
  }
}
