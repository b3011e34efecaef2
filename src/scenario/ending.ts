import type { Adapter } from "../domain/adapter.ts";
import { list } from "../text/show.ts";
import { cluesOf, wordsIn } from "./clues.ts";
import { messageOf } from "./errors.ts";
import { evidentCrash } from "./evident-crash.ts";

/** How a step that threw has ended. Scenarios, explorations and reports all take this word. */
export type Ending =
  | { readonly kind: "refused"; readonly reason?: string }
  /** It is `unexplained` where nothing shows it but that its error is no declared refusal. */
  | { readonly kind: "crashed"; readonly why: string; readonly unexplained?: boolean }
  /** It gave a result that its schema refuses. That is no refusal, and the system did not crash. */
  | { readonly kind: "misfit"; readonly why: string }
  /** The system was never asked. */
  | { readonly kind: "unsent"; readonly why: string };

/** What is known of a step whose handler threw. */
export interface Thrown {
  readonly error: unknown;
  readonly adapter: Adapter;
  /** The refusals that its operation declares. */
  readonly declared?: readonly string[];
  /** A crash that a protocol saw while it ran. */
  readonly witnessed?: string;
  /** How the inner step ended whose error a default has passed on. */
  readonly inner?: Ending;
}

/** Decides whether a handler's error is a refusal or a crash. */
export function endingOf({ error, adapter, declared, witnessed, inner }: Thrown): Ending {
  if (inner && inner.kind !== "refused") return { kind: "crashed", why: inner.why };
  const { refusal, reasons = [] } = cluesOf(error);
  const crash = witnessed ?? evidentCrash(error);
  if (!declared) {
    return crash
      ? { kind: "crashed", why: crash }
      : { kind: "refused", reason: refusal ?? inner?.reason };
  }
  const isDeclared = (word: unknown): word is string => declared.some((one) => one === word);
  let reason = [inner?.reason, refusal, ...wordsIn(error, "reason", "code"), ...reasons].find(
    isDeclared,
  );
  try {
    reason ??= [adapter.refusalOf?.(error)].find(isDeclared);
  } catch (another) {
    return {
      kind: "crashed",
      why: crash ?? `the adapter's refusalOf() threw: ${messageOf(another)}`,
    };
  }
  if (!crash) reason ??= refusal;
  if (reason !== undefined) return { kind: "refused", reason };
  const why = crash ?? `its error is none of the declared refusals (${list(declared)})`;
  return { kind: "crashed", why, unexplained: !crash };
}
