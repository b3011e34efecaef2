import { followAsyncCalls, withAmbientTest } from "../../host/ambient.ts";
import { shortPath } from "../../host/paths.ts";
import { showsColour } from "../../host/runtime.ts";
import type { ResultContext } from "../../record/events.ts";
import type { Repeats } from "../../record/format.ts";
import { errorAt, locate } from "../../scenario/call-site.ts";
import { attemptAll, summarize } from "../../scenario/errors.ts";
import { explain } from "../../scenario/explain.ts";
import { type Outcome, runScenario, type Scenario } from "../../scenario/lifecycle.ts";
import type { Binding } from "../../scenario/member.ts";
import { maskerOf } from "../../scenario/secrets.ts";
import { Session } from "../../scenario/session.ts";
import { configuredSecrets } from "../config/config.ts";
import type { Declaration } from "../declare/test.ts";
import { rerunCommand } from "../file/rerun.ts";
import { hooksIn, type Scope } from "../file/scope.ts";
import type { SpecFile } from "../file/spec-file.ts";
import { isChosen, type Lineup, protocolsOf } from "../plan.ts";
import { noAdapter, type Subject } from "../subject.ts";
import { objectionToKnownBug } from "./known-bug.ts";
import { observe } from "./observe.ts";

export const DEFAULT_TIMEOUT_MS = 30_000;

/** One test on the host: a scenario, and the adapters that it was registered for. */
export interface Test extends Lineup {
  readonly file: SpecFile;
  readonly subject: Subject;
  readonly declaration: Declaration<unknown>;
  readonly scope: Scope;
  /** The scenario's name with its groups. */
  readonly name: string;
  /** The same, as the names of its groups and its own. */
  readonly groups: readonly string[];
  readonly own: string;
  /** Its id in the run record. */
  readonly id?: number;
}

/** One run of a test, with its retries. */
interface Result {
  /** Its last attempt or, where it is red, what is wrong with that. */
  readonly outcome: Outcome;
  readonly red: boolean;
  readonly attempts: number;
  readonly repeats?: Repeats;
}

/** Runs a test, and throws an error that explains any failure. */
export async function executeTest(test: Test): Promise<void> {
  const { file, declaration: { fails } } = test;
  file.recorder?.start();
  const runs = file.invocation?.repeat;
  const result = await (runs ? repeat(test, runs) : runWithRetries(test));
  if (result.red) return attemptAll([() => reportFailure(test, result), () => file.finished()]);
  record(test, result, { knownBug: fails || undefined });
  return file.finished();
}

async function runWithRetries(test: Test): Promise<Result> {
  const { file, declaration: { options: { retry = 0 }, fails, site } } = test;
  for (let attempts = 1;; attempts++) {
    let outcome =
      await (test.bindings.length > 0 ? attempt(test, latest(test)) : attemptLate(test));
    count(test, outcome);
    if (outcome.failures.length > 0) outcome = afterFailure(test, outcome);
    const red = fails ? objectionToKnownBug(outcome, site) : outcome.failures.length > 0 && outcome;
    if (red && attempts <= retry) continue;
    if (!red && !fails) outcome.session.onLateStep = file.report;
    return { outcome: red || outcome, red: Boolean(red), attempts };
  }
}

/** Runs a test so many times, and gives the first run that failed, or else the one with most attempts. */
async function repeat(test: Test, runs: number): Promise<Result> {
  let worst: Result | undefined;
  let failed = 0;
  for (let n = 0; n < runs; n++) {
    const result = await runWithRetries(test);
    if (result.red) failed++;
    if (!worst?.red && (result.red || result.attempts >= (worst?.attempts ?? 0))) worst = result;
  }
  return { ...worst!, repeats: { runs, failed } };
}

function record(
  { file, id, subject }: Test,
  { outcome, attempts, repeats }: Result,
  more: Pick<ResultContext, "rerun" | "knownBug">,
): void {
  file.recorder?.result(outcome, {
    id: id!,
    attempts,
    repeats,
    severalDomains: subject.domains.length > 1,
    ...more,
  });
}

function reportFailure(test: Test, result: Result): never {
  const title = `${test.name} [${test.label}]`;
  const rerun = rerunCommand(test.file, title, protocolsOf(test.bindings));
  record(test, result, { rerun });
  throw explain(result.outcome, {
    title,
    location: locate(test.declaration.site),
    attempts: result.attempts,
    rerun,
    secrets: configuredSecrets(),
    colour: showsColour(),
    place: shortPath,
  });
}

function count({ subject, file }: Test, { session }: Outcome): void {
  for (const { served } of session.steps) {
    if (!served) continue;
    subject.called.add(served);
    file.coverage.called.add(served);
  }
}

/** Turns a teardown's failure into a warning, where the config asks for that. */
function afterFailure({ file, name, label }: Test, outcome: Outcome): Outcome {
  // A body that timed out may still be running, and must not be taken for the next test.
  followAsyncCalls();
  if (file.config.teardownFailureMode === "fail") return outcome;
  const masker = maskerOf(outcome.session, configuredSecrets());
  for (const { error } of outcome.failures.filter(({ phase }) => phase === "teardown")) {
    console.warn(
      `Warning: the teardown of ${name} [${label}] failed: ${masker.echoes(summarize(error))}`,
    );
  }
  return { ...outcome, failures: outcome.failures.filter(({ phase }) => phase !== "teardown") };
}

/** The test's adapters as they are now: a `beforeEach` may have registered others. */
function latest({ subject, label, bindings }: Test): readonly Binding[] {
  return subject.lineups().find((one) => one.label === label)?.bindings ?? bindings;
}

/** Runs a scenario that had no adapter when it was declared, on each that it has now. */
async function attemptLate(test: Test): Promise<Outcome> {
  const { subject, declaration: { options, site }, file } = test;
  const chosen = subject.lineups()
    .filter((one) => isChosen(one, file.selection.adapters) && isChosen(one, options.adapters));
  file.roster.meet(subject.domains, subject.lineups());
  let outcome: Outcome = {
    session: new Session(),
    failures: [{
      phase: "body",
      error: errorAt(site, noAdapter(subject.domains[0]!)),
      mistake: true,
    }],
    durationMs: 0,
  };
  for (const one of chosen) {
    outcome = await attempt(test, one.bindings);
    if (outcome.failures.length > 0) break;
  }
  return outcome;
}

function attempt(test: Test, bindings: readonly Binding[]): Promise<Outcome> {
  const { file, subject, declaration, name } = test;
  const timeout = declaration.options.timeout ?? DEFAULT_TIMEOUT_MS;
  const session = new Session(observe);
  subject.trace = session.trace;
  const hooks = hooksIn(test.scope, subject);
  const scenario: Scenario = {
    name,
    bindings,
    timeout,
    site: declaration.site,
    prepare: (protocol) => file.resources.prepare(protocol, timeout),
    beforeEach: hooks.length === 0 ? undefined : async (members) => {
      for (const { run } of hooks) await run(subject.context(members, session));
    },
    body: (members) => declaration.body(subject.context(members, session)),
  };
  return withAmbientTest(
    { scenario, session, address: test },
    () => runScenario(scenario, session),
  );
}
