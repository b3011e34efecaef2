import type { OperationKind } from "../domain/marker.ts";
import type { SpanSample } from "../domain/telemetry.ts";
import type { ToldStep } from "../scenario/story.ts";

/**
 * The run record's format. A record is a folder of JSON Lines files: `run.jsonl` from the command,
 * and one file from each spec file's process. Every line is one event. Readers ignore fields and
 * events that they do not know, so adding one needs no new version; changing one does.
 */
export const RECORD_VERSION = 1;

/** The file that the command writes. */
export const RUN_FILE = "run.jsonl";

/** What a run was asked to select. */
export interface Selection {
  readonly adapters: readonly string[];
  readonly domains: readonly string[];
  readonly tags: readonly string[];
  readonly filter?: string;
}

/** The first line of `run.jsonl`. */
export interface RunEvent {
  readonly type: "run";
  readonly version: number;
  readonly startedAt: string;
  readonly host: string;
  readonly selection: Selection;
  /** Whether paths or the host's own flags may have left out some of the project's tests. */
  readonly narrowed: boolean;
  readonly shard?: { readonly index: number; readonly count: number };
  /** Present where a test that passes only on a retry fails the run. */
  readonly failOnFlaky?: true;
  /** The project's root within the repository, under GitHub Actions. */
  readonly base?: string;
  /** The spec files of the whole run, all shards together. */
  readonly files: readonly string[];
}

/** The last line of `run.jsonl`. A record without it was cut off. */
export interface ExitEvent {
  readonly type: "exit";
  readonly code: number;
  /** The signal that ended the host or the command. */
  readonly signal?: string;
  readonly durationMs: number;
  /** How many files the test processes wrote, so that a lost one is noticed. */
  readonly files: number;
}

/** The first line from a spec file's process. Paths start from the project's root. */
export interface FileEvent {
  readonly type: "file";
  readonly file: string;
  readonly minCoverage: number;
}

/** Written once a file is sure to get a `fileEnd`. A host ends none in which it runs nothing. */
export interface FileStartEvent {
  readonly type: "fileStart";
}

/** Written when all that was to run of a spec file has run. */
export interface FileEndEvent {
  readonly type: "fileEnd";
}

/** One operation of a domain. */
export interface RecordedOperation {
  readonly kind: OperationKind;
  readonly name: string;
  /** The domain that declares it, where that is a parent. */
  readonly from?: string;
  /** Present where it has a telemetry declaration. */
  readonly declaresSpan?: true;
  readonly refusals?: readonly string[];
}

/** A domain, and the protocols of its adapters, before any filter. */
export interface DomainEvent {
  readonly type: "domain";
  readonly name: string;
  readonly operations: readonly RecordedOperation[];
  readonly adapters: readonly string[];
  /** Those of them that have a telemetry collector. */
  readonly collectors: readonly string[];
}

/** The config's minimum of coverage, from a process that may go on to declare no scenario. */
export interface MinimumEvent {
  readonly type: "minimum";
  readonly minCoverage: number;
}

/** Tags that a spec file's scenarios have, before any filter. */
export interface TagsEvent {
  readonly type: "tags";
  readonly tags: readonly string[];
}

/** A scenario that was registered for one adapter. */
export interface TestEvent {
  readonly type: "test";
  /** Its number within the file, to which a result refers. */
  readonly id: number;
  /** Its name with its groups, and without the protocol. */
  readonly name: string;
  readonly domains: readonly string[];
  readonly adapter: string;
  /** The file that declares it, where that is not the spec file. */
  readonly source?: string;
  readonly line?: number;
  readonly tags?: readonly string[];
  readonly features?: readonly string[];
  /** Present where it is not meant to run. */
  readonly status?: "skip" | "todo";
}

/** One step. Its payload and result are kept as bounded text. */
export interface RecordedStep extends ToldStep {
  readonly ms?: number;
  readonly error?: string;
  /** Present where the call never reached a handler. */
  readonly unserved?: true;
  /** Present where its span was checked. The check passed unless there is a mismatch. */
  readonly span?: { readonly name: string; readonly mismatch?: string };
  /** Present in the runs of `aver telemetry extract`. */
  readonly sample?: SpanSample;
}

/** An error of a scenario. */
export interface RecordedError {
  readonly phase: string;
  readonly message: string;
  readonly stack?: string;
}

/** Evidence of a failure: a text, or a file within the record's folder. */
export interface RecordedAttachment {
  readonly name: string;
  readonly mime?: string;
  readonly text?: string;
  readonly path?: string;
}

/** What became of a test. The steps, errors and attachments are those of its last attempt. */
export interface ResultEvent {
  readonly type: "result";
  readonly id: number;
  readonly status: "pass" | "fail";
  readonly ms: number;
  /** Present where it passed by failing, as `test.fails` expected. `errors` then say how. */
  readonly knownBug?: true;
  /** Present where there was more than one. */
  readonly attempts?: number;
  /** Present with `--repeat`. All else here is then of one run: the first that failed, if any did. */
  readonly repeats?: Repeats;
  readonly steps: readonly RecordedStep[];
  readonly errors?: readonly RecordedError[];
  readonly attachments?: readonly RecordedAttachment[];
  readonly rerun?: string;
  /** Present for an exploration, whose generated steps are not recorded. */
  readonly exploration?: Exploration;
}

/** How often a test ran, and how often it failed. */
export interface Repeats {
  readonly runs: number;
  readonly failed: number;
}

/** What an exploration did. */
export interface Exploration {
  readonly seed: number;
  /** How much it checked, a fact a line. */
  readonly effort: readonly string[];
  readonly warnings: readonly string[];
  /** What it found, in one line. The test's error has the rest. */
  readonly finding?: string;
  /** Its further findings, likewise. */
  readonly others?: readonly string[];
}

/** A test that the host ran beside the scenarios. */
export interface PlainEvent {
  readonly type: "plain";
  readonly file: string;
  readonly name: string;
  readonly line?: number;
  readonly status: "pass" | "fail" | "skip";
  readonly ms: number;
  readonly message?: string;
}

/** A failure that belongs to no one test. */
export interface ProblemEvent {
  readonly type: "problem";
  readonly message: string;
  readonly file?: string;
}

/** Something that fails nothing, and that whoever reads the run should know. */
export interface WarningEvent {
  readonly type: "warning";
  readonly message: string;
}

/** A test's use of a baseline. */
export interface ApprovalEvent {
  readonly type: "approval";
  /** The baseline, from the project's root. */
  readonly path: string;
  /** The spec file, and the test in it. */
  readonly file: string;
  readonly test: string;
  /** `pending` where it is missing or differs; `refused` where it must stay as it was. */
  readonly status: "matched" | "pending" | "created" | "changed" | "refused";
  /** The new content, within the record's folder, while `aver approve` has yet to put it in place. */
  readonly staged?: string;
}

/** One line of a record. */
export type RecordEvent =
  | RunEvent
  | ExitEvent
  | FileEvent
  | FileStartEvent
  | FileEndEvent
  | DomainEvent
  | MinimumEvent
  | TagsEvent
  | TestEvent
  | ResultEvent
  | PlainEvent
  | ApprovalEvent
  | ProblemEvent
  | WarningEvent;
