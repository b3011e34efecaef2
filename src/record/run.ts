import { selects } from "../host/host.ts";
import type {
  ApprovalEvent,
  DomainEvent,
  ExitEvent,
  PlainEvent,
  ProblemEvent,
  RecordEvent,
  ResultEvent,
  RunEvent,
  TestEvent,
} from "./format.ts";

/**
 * What became of a test. One is `known` where it failed as `test.fails` expected, and `unfinished`
 * where its process ended before it did.
 */
export type Status = "pass" | "fail" | "known" | "skip" | "todo" | "unfinished";

/** One scenario on one adapter. */
export interface TestResult extends Omit<TestEvent, "type" | "id" | "status"> {
  /** The spec file. */
  readonly file: string;
  readonly status: Status;
  readonly result?: ResultEvent;
  /** The record's folder, from which the paths of attachments start. */
  readonly folder: string;
}

/** One invocation of the command: a whole run, or one shard of it. */
export interface Part {
  readonly header: RunEvent;
  /** Missing where the command was killed. */
  readonly exit?: ExitEvent;
  readonly folder: string;
}

/** All that is known of a run. Reports are made from this alone. */
export interface Run {
  readonly parts: Part[];
  readonly domains: DomainEvent[];
  readonly tags: Set<string>;
  readonly tests: TestResult[];
  readonly plain: PlainEvent[];
  readonly problems: ProblemEvent[];
  readonly warnings: Set<string>;
  readonly approvals: ApprovalEvent[];
  /** The spec files that declared a scenario. */
  readonly files: string[];
  /** The spec files that began to load and did not reach their end. */
  readonly unfinishedFiles: string[];
  /** The registered tests that the host passed over, for a filter or an `.only`. */
  readonly passedOver: Array<Pick<TestEvent, "name" | "adapter">>;
  /** The shards that belong to it and whose records are absent, such as `2/3`. */
  readonly missingShards: string[];
  minCoverage: number;
}

/** A run of which nothing is known yet. */
export function emptyRun(): Run {
  return {
    parts: [],
    domains: [],
    tags: new Set(),
    tests: [],
    plain: [],
    problems: [],
    warnings: new Set(),
    approvals: [],
    files: [],
    unfinishedFiles: [],
    passedOver: [],
    missingShards: [],
    minCoverage: 0,
  };
}

/** Adds the events of one file of the record in `folder`. */
export function addEvents(run: Run, events: readonly RecordEvent[], folder: string): void {
  const planned: TestEvent[] = [];
  const results = new Map<number, ResultEvent>();
  let header: RunEvent | undefined;
  let exit: ExitEvent | undefined;
  let file: string | undefined;
  let ended = true;
  for (const event of events) {
    switch (event.type) {
      case "run":
        header = event;
        break;
      case "exit":
        exit = event;
        break;
      case "file":
        file = event.file;
        run.minCoverage = Math.max(run.minCoverage, event.minCoverage);
        break;
      case "minimum":
        run.minCoverage = Math.max(run.minCoverage, event.minCoverage);
        break;
      case "fileStart":
      case "fileEnd":
        ended = event.type === "fileEnd";
        break;
      case "domain":
        addDomain(run.domains, event);
        break;
      case "tags":
        for (const tag of event.tags) run.tags.add(tag);
        break;
      case "test":
        planned.push(event);
        break;
      case "result":
        results.set(event.id, repeated(results.get(event.id), event));
        break;
      case "plain":
        run.plain.push(event);
        break;
      case "approval":
        run.approvals.push(event);
        break;
      case "warning":
        run.warnings.add(event.message);
        break;
      case "problem":
        run.problems.push(event);
    }
  }
  if (header) run.parts.push({ header, exit, folder });
  if (file === undefined) return;
  run.files.push(file);
  if (!ended) run.unfinishedFiles.push(file);
  const filter = run.parts.at(-1)?.header.selection.filter;
  for (const { type: _type, id, ...test } of planned) {
    const result = results.get(id);
    const selected = selects(filter, `${test.name} [${test.adapter}]`);
    const idle = test.status ?? (ended ? undefined : "unfinished");
    const status = result?.knownBug ? "known" : result?.status ?? (selected ? idle : undefined);
    if (status) run.tests.push({ ...test, file, status, result, folder });
    else run.passedOver.push(test);
  }
}

/** Two results of one test, from the host's own retry or repeat. A late pass counts as flaky. */
function repeated(earlier: ResultEvent | undefined, later: ResultEvent): ResultEvent {
  if (earlier?.status !== "fail") return later;
  return { ...later, attempts: (earlier.attempts ?? 1) + (later.attempts ?? 1) };
}

function addDomain(domains: DomainEvent[], event: DomainEvent): void {
  const at = domains.findIndex(({ name }) => name === event.name);
  const known = domains[at];
  if (!known) return void domains.push(event);
  const fresh = event.operations
    .filter((a) => !known.operations.some((b) => a.kind === b.kind && a.name === b.name));
  domains[at] = {
    ...known,
    operations: [...known.operations, ...fresh],
    adapters: [...new Set([...known.adapters, ...event.adapters])],
    collectors: [...new Set([...known.collectors, ...event.collectors])],
  };
}
