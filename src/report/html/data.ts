// What the report's file holds as JSON, and its page reads.
import type { RecordedStep, Repeats } from "../../record/format.ts";

/** A scenario's state over all its adapters. The page sorts by this order. */
export const STATES = [
  "disagree",
  "fail",
  "unfinished",
  "flaky",
  "known",
  "pass",
  "todo",
  "skip",
] as const;

export type State = (typeof STATES)[number];

/** One scenario, as its row shows it. */
export interface ScenarioRow {
  readonly id: string;
  readonly name: string;
  readonly domain: string;
  readonly state: State;
  readonly place: string;
  /** Present for a search, whose one test may stand for several adapters. */
  readonly search?: { readonly findings: number };
  readonly tags?: readonly string[];
  readonly features?: readonly string[];
  readonly cells: ReadonlyArray<readonly [adapter: string, state: State, ms: number | null]>;
}

/** One of the host's own tests. */
export interface PlainRow {
  readonly name: string;
  readonly file: string;
  readonly status: State;
  readonly message?: string;
}

/** How often each adapter served one operation. */
export interface OperationRow {
  readonly kind: string;
  readonly name: string;
  readonly calls: ReadonlyArray<readonly [adapter: string, calls: number]>;
  /** Its declared refusals, and whether a scenario has seen each. */
  readonly refusals: ReadonlyArray<readonly [reason: string, seen: boolean]>;
}

/** What the page needs at once. */
export interface Overview {
  readonly passed: boolean;
  readonly incomplete: boolean;
  readonly partial?: string;
  readonly reasons: readonly string[];
  readonly warnings: readonly string[];
  readonly startedAt?: string;
  readonly hosts: readonly string[];
  readonly shards: number;
  readonly ms: number;
  readonly groups: ReadonlyArray<{
    readonly name: string;
    readonly tally: string;
    readonly counts: Readonly<Record<string, number>>;
  }>;
  readonly scenarios: readonly ScenarioRow[];
  readonly plain: readonly PlainRow[];
  readonly coverage: ReadonlyArray<{
    readonly name: string;
    readonly percentage: number;
    readonly adapters: readonly string[];
    readonly operations: readonly OperationRow[];
  }>;
  readonly telemetry: ReadonlyArray<readonly [domain: string, finding: string]>;
}

/** A step as it was called. Adapters mostly take the same steps, so each is stored once. */
export type Sentence = Pick<RecordedStep, "category" | "domain" | "actor" | "name" | "payload">;

/** What became of a step on one adapter. */
export type StepCell = readonly [
  sentence: number,
  ms: number | null,
  more?: Pick<RecordedStep, "status" | "result" | "error" | "span" | "refusal" | "via"> & {
    /** The steps that its default called, as lines of a story. */
    readonly inner?: readonly string[];
  },
];

/** An attachment's content, as text or a `data:` URL. Without `file`, the text says why it is absent. */
export interface Embedded {
  readonly file?: string;
  readonly text?: string;
  readonly url?: string;
}

/** What became of a scenario on one adapter. */
export interface AdapterOutcome {
  readonly steps: readonly StepCell[];
  readonly failure?: string;
  /** How it failed, where `test.fails` expected that. */
  readonly knownBug?: string;
  readonly stack?: string;
  readonly attempts?: number;
  readonly rerun?: string;
  /** What a search checked. Its findings are in `failure`. */
  readonly exploration?: string;
  readonly repeats?: Repeats;

  readonly attachments?: ReadonlyArray<Embedded & { readonly name: string }>;
}

/** What the page parses when a scenario is unfolded. */
export interface Detail {
  readonly outcomes: readonly AdapterOutcome[];
  readonly sentences: readonly Sentence[];
  /** The step at which the adapters part. */
  readonly partsAt?: number;
}
