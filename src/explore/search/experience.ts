import type { Operation } from "../../domain/operation.ts";
import { FEW } from "../values/drafter.ts";
import { Tally } from "../values/kinship.ts";
import { Knowledge } from "../values/knowledge.ts";
import type { Vocabulary } from "../values/vocabulary.ts";
import { Corpus } from "./corpus.ts";
import type { Words } from "./state.ts";

/** How one operation has fared in a whole search. */
export class TrackRecord extends Tally {
  /** The actions that came before it each time that it was accepted. */
  needs: Set<Operation> | undefined;
  /** What a query answers of something that does not exist. */
  blank: string | undefined;
  fields: readonly string[] | undefined;
  /** For each query, how often it was asked after this action, and how often its answer had changed. */
  readonly effects: Map<Operation, Tally> = new Map();

  acceptedAfter(earlier: ReadonlySet<Operation>): void {
    this.needs ??= new Set(earlier);
    for (const one of this.needs) if (!earlier.has(one)) this.needs.delete(one);
  }
}

/** All that a search has learnt from its sequences so far. */
export class Experience extends Knowledge {
  readonly corpus: Corpus = new Corpus();
  readonly words: Words;
  /** How often each place has been bisected, and each border between two courses. */
  readonly borders: Map<string, number> = new Map();
  /** How often each kind of stretch has been repeated. */
  readonly repeats: Map<string, number> = new Map();
  readonly #records = new Map<Operation, TrackRecord>();

  constructor(vocabulary: Vocabulary, readonly maxSteps: number) {
    super(vocabulary);
    const few = [...vocabulary.leaves.values()].flatMap(({ values = [] }) =>
      values.length <= FEW ? values : []
    );
    this.words = { byField: new Map(), closed: new Set(few) };
  }

  /** An operation's fields that may name a thing. */
  fieldsOf(operation: Operation): readonly string[] {
    return this.of(operation).fields ??= [...this.vocabulary.leaves]
      .filter(([field, { values }]) =>
        field.split(/[.[{]/)[0] === operation.name && (values?.length ?? Infinity) > FEW
      )
      .map(([field]) => field);
  }

  of(operation: Operation): TrackRecord {
    return this.#records.get(operation) ??
      this.#records.set(operation, new TrackRecord()).get(operation)!;
  }
}
