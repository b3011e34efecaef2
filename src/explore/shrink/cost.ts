import { type Move, Ref, slotsOf } from "../play/move.ts";

/** How hard a sequence is to read: its length first, then its references and its values. */
export function costOf(moves: readonly Move[]): number {
  return moves.length * 1e7 +
    moves.flatMap(slotsOf).reduce((sum, { value }) => sum + 20 + Math.min(weightOf(value), 1e4), 0);
}

function weightOf(leaf: unknown): number {
  if (leaf instanceof Ref) return 100 + leaf.nth;
  if (typeof leaf === "string") {
    return [...leaf].reduce(
      (sum, letter) => sum + (/[a-z]/.test(letter) ? 1 + (letter.charCodeAt(0) - 97) / 30 : 3),
      leaf ? 0 : 5,
    );
  }
  if (typeof leaf === "number") {
    return Math.log2(1 + Math.abs(leaf - 1)) + (Number.isInteger(leaf) ? 0 : 20) +
      (leaf < 1 ? 1 : 0);
  }
  return leaf === true ? 1 : 0;
}
