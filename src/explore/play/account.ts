import type { Binding } from "../../scenario/member.ts";
import type { Birth } from "./births.ts";
import type { Move } from "./move.ts";
import { type Manner, type Observation, withPlayer } from "./player.ts";
import type { Rules } from "./rules.ts";

/** What one adapter did with each move of a sequence, as far as it got. */
export interface Account {
  readonly binding: Binding;
  readonly observations: readonly Observation[];
}

export function nameOf({ adapter }: Binding): string {
  return adapter.protocol.name;
}

/** Whether nothing that follows an observation can be trusted. */
export function isFatal({ outcome, broken }: Observation): boolean {
  return outcome === "crashed" || broken !== undefined;
}

/** A shorter string may turn up in a result by chance. */
const SHORTEST_ID = 8;

/** Whether two accounts agree on one move. Each was sent its own ids, and their echo is no difference. */
export function agreeAt(
  ours: readonly Observation[],
  theirs: readonly Observation[],
  at: number,
): boolean {
  if (ours[at]!.essence === theirs[at]!.essence) return true;
  const plain = (observations: readonly Observation[]) =>
    anonymous(
      observations[at]!.essence,
      observations.slice(0, at + 1).flatMap(({ referred }) => referred),
    );
  return plain(ours) === plain(theirs);
}

/** An essence with each of some ids replaced by its place among them. */
export function anonymous(essence: string, ids: readonly Birth[]): string {
  return ids.reduce(
    (text, { value }, n) =>
      typeof value !== "string"
        ? text
        : value.length >= SHORTEST_ID
        ? text.replaceAll(value, `\0${n}\0`)
        : text.replaceAll(`"${value}"`, `"\0${n}\0"`),
    essence,
  );
}

/** Plays moves on a new context, up to one that is fatal or on which it differs from `lead`. */
export function play(
  rules: Rules,
  binding: Binding,
  moves: readonly Move[],
  manner: Manner,
  lead?: Account,
): Promise<Account> {
  return withPlayer(rules, binding, manner, async (player) => {
    const observations: Observation[] = [];
    for (const [at, move] of moves.slice(0, lead?.observations.length).entries()) {
      const observation = await player.make(move, lead?.observations[at]);
      observations.push(observation);
      if (isFatal(observation) || observation.outcome === "unsent" || player.outOfTime) break;
      if (lead && !agreeAt(lead.observations, observations, at)) break;
    }
    return { binding, observations };
  });
}
