import fc from "fast-check";
import { now } from "../scenario/clock.ts";
import { type Finding, retry } from "./finding.ts";
import { canonical, fitPath, mapLeaves, type Move, partAt, Ref } from "./move.ts";
import type { Rules } from "./play.ts";
import { costOf, isWellFormed, simplifications } from "./simplify.ts";

/** The smallest sequence found, by `deadline`, that shows a fault of the finding's kind. */
export async function shrink(rules: Rules, finding: Finding, deadline: number): Promise<Finding> {
  let best = settled(finding);
  let error: { readonly thrown: unknown } | undefined;
  const tried = new Set<string>();
  const isNew = (moves: readonly Move[]) => {
    const key = moves.map(({ operation, payload }) => operation.name + canonical(payload)).join();
    return !tried.has(key) && Boolean(tried.add(key));
  };

  class Sequences extends fc.Arbitrary<readonly Move[]> {
    generate(): fc.Value<readonly Move[]> {
      return new fc.Value(best.moves, undefined);
    }

    canShrinkWithoutContext(_value: unknown): _value is readonly Move[] {
      return false;
    }

    // From the best so far and not from the value given, which may go on past its fault.
    shrink(): fc.Stream<fc.Value<readonly Move[]>> {
      const cost = costOf(best.moves);
      return fc.stream(simplifications(best.moves))
        .takeWhile(() => !error && now() < deadline)
        .filter((moves) => costOf(moves) < cost && isNew(moves) && isWellFormed(moves))
        .map((moves) => new fc.Value(moves, undefined));
    }
  }

  const holds = async (moves: readonly Move[]) => {
    if (moves === best.moves) return false;
    const found = await retry(rules, finding, moves).catch((thrown) => void (error = { thrown }));
    if (found) best = settled(found);
    return !found;
  };
  await fc.check(fc.asyncProperty(new Sequences(), holds), {
    numRuns: 1,
    seed: 0,
    endOnFailure: false,
    verbose: 0,
  });
  if (error) throw error.thrown;
  return best;
}

/** A finding whose references say exactly what they stood for on its first adapter. */
function settled({ moves, accounts }: Finding): Finding {
  const update = (leaf: unknown) => {
    if (!(leaf instanceof Ref)) return leaf;
    const { result } = accounts[0].observations[moves.findIndex(({ id }) => id === leaf.move)]!;
    const path = fitPath(result, leaf.path);
    return new Ref(leaf.move, path, partAt(result, path));
  };
  return {
    accounts,
    moves: moves.map((move) => ({ ...move, payload: mapLeaves(move.payload, update) })),
  };
}
