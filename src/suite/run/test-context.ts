import type { ProtocolExtensions } from "../../domain/protocol.ts";
import type { TraceEntry } from "../../domain/trace.ts";
import { ambientValue, withAmbient } from "../../host/ambient.ts";
import type { Scenario } from "../../scenario/lifecycle.ts";
import type { Session } from "../../scenario/session.ts";
import type { Step } from "../../scenario/step.ts";
import { lineup } from "../plan.ts";

/** What any code can learn of the scenario that called it. */
export interface RunningTestContext {
  /** The scenario's name with its groups, and without the ` [protocol]` ending. */
  readonly testName: string;
  /** Its domain. Several are joined by `+`. */
  readonly domainName: string;
  /** Its adapter's protocol. Several are joined by `+`. */
  readonly protocolName: string;
  /** Its steps so far. */
  readonly trace: TraceEntry[];
  /** What its protocol has set up, and its handlers get. With several domains, that of the first. */
  readonly protocolContext?: unknown;
  /** What its protocol offers. */
  readonly extensions: ProtocolExtensions;
}

/** The ambient value of a test: the scenario that is running, or a context that stands in for one. */
export interface Running {
  readonly scenario?: Scenario;
  readonly session?: Session;
  /** The session of a suite's `setup()`, which has no scenario. */
  readonly byHand?: Session;
  /** Whether a search is playing the scenario only to see its steps, so that it approves nothing. */
  readonly rehearsal?: boolean;
  /** The scenario's spec file, and the names of its groups and of itself. */
  readonly address?: {
    readonly file: { readonly path: string; readonly unfinished: number };
    readonly groups: readonly string[];
    readonly own: string;
    readonly subject: { lineups(): ReadonlyArray<{ readonly label: string }> };
  };
  /** The step whose handler is calling. It is set only for an actor, or with telemetry. */
  readonly step?: Step;
  context?: RunningTestContext;
}

/** The test that the caller belongs to. */
export function running(): Running | undefined {
  return ambientValue();
}

/** The context of the scenario that the caller belongs to, or `undefined` outside of one. */
export function getTestContext(): RunningTestContext | undefined {
  const test = running();
  if (!test?.scenario || !test.session) return test?.context;
  const { name, bindings } = test.scenario;
  return test.context ??= {
    testName: name,
    domainName: bindings.map(({ domain }) => domain.name).join("+"),
    protocolName: lineup(bindings).label,
    trace: test.session.trace,
    get protocolContext() {
      return test.session!.home?.ctx;
    },
    get extensions() {
      return Object.assign({}, ...bindings.map(({ adapter }) => adapter.protocol.extensions));
    },
  };
}

/** Runs `fn`, and all that it starts, so that {@linkcode getTestContext} gives `context`. */
export function runWithTestContext<T>(context: RunningTestContext, fn: () => T): T {
  return withAmbient({ ...running(), context }, fn);
}
