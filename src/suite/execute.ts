import { followAsyncCalls, withAmbientTest } from "../host/ambient.ts";
import { relativeTo, workingDirectory } from "../host/paths.ts";
import { errorAt, locate } from "../scenario/call-site.ts";
import { attemptAll, summarize } from "../scenario/errors.ts";
import { explain } from "../scenario/explain.ts";
import { type Outcome, runScenario } from "../scenario/lifecycle.ts";
import { type Binding, Session } from "../scenario/session.ts";
import type { Declaration } from "./declare.ts";
import { isChosen, type Lineup } from "./plan.ts";
import type { SpecFile } from "./spec-file.ts";
import { noAdapter, type Subject } from "./subject.ts";
import type { Running } from "./test-context.ts";

export const DEFAULT_TIMEOUT_MS = 30_000;

/** One test on the host: a scenario, and the adapters that it was registered for. */
export interface Test extends Lineup {
  readonly file: SpecFile;
  readonly subject: Subject;
  readonly declaration: Declaration<unknown>;
  /** The scenario's name with its groups. */
  readonly name: string;
  /** Its id in the run record. */
  readonly id?: number;
}

/** Runs a test, with its retries, and throws an error that explains any failure. */
export function executeTest(test: Test): Promise<void> {
  return attemptAll([() => runAndReport(test), () => test.file.finished()]);
}

async function runAndReport(test: Test): Promise<void> {
  const { file, declaration, id, label } = test;
  file.recorder?.flush();
  const attemptOnce = () =>
    test.bindings.length > 0 ? attempt(test, latest(test)) : attemptLate(test);
  let attempts = 1;
  let outcome = await attemptOnce();
  for (; outcome.failures.length > 0 && attempts <= (declaration.options.retry ?? 0); attempts++) {
    outcome = await attemptOnce();
  }
  const title = `${test.name} [${label}]`;
  const rerun = outcome.failures.length > 0 ? file.rerunCommand(title, label) : undefined;
  const severalDomains = test.subject.domains.length > 1;
  file.recorder?.result(outcome, { id: id!, attempts, severalDomains, rerun });
  if (rerun === undefined) return;
  throw explain(outcome, {
    title,
    location: locate(declaration.site),
    attempts,
    rerun,
    place: ({ file, line }) => `${relativeTo(workingDirectory(), file)}:${line}`,
  });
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
  file.meet(subject.domains, subject.lineups());
  let outcome: Outcome = {
    session: new Session(),
    failures: [{ phase: "body", error: errorAt(site, noAdapter(subject.domains[0]!)) }],
    attachments: [],
    durationMs: 0,
  };
  for (const one of chosen) {
    outcome = await attempt({ ...test, ...one }, one.bindings);
    if (outcome.failures.length > 0) break;
  }
  return outcome;
}

async function attempt(test: Test, bindings: readonly Binding[]): Promise<Outcome> {
  const { file, subject, declaration, name } = test;
  const timeout = declaration.options.timeout ?? DEFAULT_TIMEOUT_MS;
  const session = new Session();
  subject.trace = session.trace;
  const running: Running = {
    session,
    context: {
      testName: name,
      domainName: bindings.map(({ domain }) => domain.name).join("+"),
      protocolName: test.label,
      trace: session.trace,
      get extensions() {
        return Object.assign({}, ...bindings.map(({ adapter }) => adapter.protocol.extensions));
      },
    },
  };
  const outcome = await withAmbientTest(running, () =>
    runScenario({
      name,
      bindings,
      timeout,
      site: declaration.site,
      prepare: (protocol) => file.resources.prepare(protocol, timeout),
      body: (members) => declaration.body(subject.context(members, session)),
    }, session));

  for (const { served } of session.steps) {
    if (!served) continue;
    subject.called.add(served);
    file.called.add(served);
  }
  const failures = outcome.failures.filter(({ phase, error }) => {
    if (phase !== "teardown" || file.config.teardownFailureMode === "fail") return true;
    console.warn(`Warning: the teardown of ${name} [${test.label}] failed: ${summarize(error)}`);
  });
  if (failures.length === 0) session.onLateStep = (error) => file.report(error);
  // A body that timed out may still be running, and must not be taken for the next test.
  else followAsyncCalls();
  return { ...outcome, failures };
}
