import type { OperationKind } from "../domain/marker.ts";
import type { Operation } from "../domain/operation.ts";
import type { SpanSample } from "../domain/telemetry.ts";
import type { StepCategory, TraceEntry } from "../domain/trace.ts";
import type { CallSite } from "./call-site.ts";
import type { Debt } from "./debts.ts";
import type { Ending } from "./ending.ts";
import type { Member } from "./member.ts";
import type { TraceContext } from "./trace-context.ts";

/** A scenario's call of an operation. */
export interface Call {
  readonly kind: OperationKind;
  readonly category: StepCategory;
  readonly name: string;
  readonly payload: unknown;
  readonly site?: CallSite;
  readonly actor?: string;
}

/** A call, and what became of it. */
export interface Step extends Debt {
  readonly entry: TraceEntry;
  /** The member that it was called on, before any change of actor or adapter. */
  readonly caller: Member;
  /** The step whose default called it. */
  readonly outer?: Step;
  /** The operation, once its handler has been reached. */
  served?: Operation;
  /** How it ended, unless it was accepted. */
  ending?: Ending;
  /** A crash that a protocol saw while it ran. */
  witnessed?: string;
  /** The trace that the system's work for it belongs to, once anything has needed one. */
  context?: TraceContext;
  /** Its declaration as a contract would have it, where the run is to extract contracts. */
  sample?: SpanSample;
}
