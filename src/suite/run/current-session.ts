import { withAmbient } from "../../host/ambient.ts";
import type { Session } from "../../scenario/session.ts";
import { running } from "./test-context.ts";

/** The session that a protocol is being set up for: a scenario's, or that of a suite's `setup()`. */
export function currentSession(): Session | undefined {
  const test = running();
  return test?.byHand ?? test?.session;
}

/** Whether the protocol that is being set up joins the system of another, for `givenVia`. */
export function isJoining(): boolean {
  return currentSession()?.cast?.offer !== undefined;
}

/** Runs `work`, and all that it starts, for a session that is driven by hand. */
export function byHand<T>(session: Session, work: () => T): T {
  return withAmbient({ ...running(), byHand: session }, work);
}

/**
 * For a protocol's `setup()`: gives a function by which to say that the system has crashed. A step
 * that is running then, and that throws no declared refusal, cannot pass for refused.
 *
 * ```ts
 * import { crashReporter, unit } from "@aver/aver";
 *
 * unit(() => {
 *   const crashed = crashReporter();
 *   const worker = new EventTarget();
 *   worker.addEventListener("error", () => crashed("the worker died"));
 *   return worker;
 * });
 * ```
 */
export function crashReporter(): (why: string) => void {
  const session = currentSession();
  return (why) => session?.witness(why);
}
