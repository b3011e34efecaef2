import { isRecord } from "../../text/options.ts";
import { type Path, Ref } from "./move.ts";
import { visitResult } from "./results.ts";

/** A value that a result was the first to show in its field, and that no step had sent. */
export interface Birth {
  readonly ref: Ref;
  readonly value: string | number;
  readonly path: Path;
  /** The names that stand beside it, which tell it from its siblings on any adapter. */
  readonly beside: Readonly<Record<string, string>>;
}

/** The values that the system has made in one context. */
export class Births {
  /** The texts that steps have sent as they are. */
  readonly sent: Set<string> = new Set();
  readonly #seen = new Map<string, Set<unknown>>();
  readonly #byMove = new Map<number, Birth[]>();

  /** `isId` says whether a field's numbers are ids, and not amounts. */
  constructor(readonly isId: (field: string) => boolean) {}

  readonly isData = (key: string): boolean => this.sent.has(key) || !/^[a-z_$]+\d?$/i.test(key);

  /** Notes a result, and gives what is new in it. */
  note(move: number, root: string, result: unknown): readonly Birth[] {
    const born: Birth[] = [];
    visitResult(result, root, this.isData, (field, value, path, holder) => {
      if (
        typeof value === "string"
          ? this.sent.has(value)
          : typeof value !== "number" || !this.isId(field)
      ) return;
      const seen = this.#seen.get(field) ?? this.#seen.set(field, new Set()).get(field)!;
      if (seen.has(value)) return;
      seen.add(value);
      const names = Object.entries(isRecord(holder) ? holder : {}).filter((
        pair,
      ): pair is [string, string] => typeof pair[1] === "string" && this.sent.has(pair[1]));
      const ref = new Ref(move, field, born.filter((other) => other.ref.field === field).length);
      born.push({
        ref,
        value: value as string | number,
        path: [...path],
        beside: Object.fromEntries(names),
      });
    });
    if (born.length > 0) this.#byMove.set(move, born);
    return born;
  }

  /** What a reference stands for here. Lists may be in another order than where it stood for `like`. */
  find({ move, field, nth }: Ref, like?: Birth): Birth | undefined {
    const all = this.#byMove.get(move)?.filter(({ ref }) => ref.field === field) ?? [];
    const plain = all[Math.min(nth, all.length - 1)];
    if (!like || all.length < 2) return plain;
    const matches = ({ beside }: Birth) =>
      Object.entries(like.beside).every(([key, name]) => beside[key] === name);
    return matches(plain!) ? plain : all.find(matches) ?? plain;
  }
}
