import { callOf, type TraceEntry } from "../domain/trace.ts";
import { type CallSite, errorAt } from "./call-site.ts";
import { within } from "./clock.ts";
import { messageOf } from "./errors.ts";
import { neverAwaitedError, type Watched } from "./watched.ts";

/** Work that the scenario has to await. */
export interface Debt {
  /** The call as the user wrote it. A step's is made from its entry when it is needed. */
  readonly label?: string;
  readonly entry?: TraceEntry;
  readonly site?: CallSite;
  promise?: Watched<unknown>;
  settled: boolean;
}

/** How long the end of a scenario waits to learn what a forgotten step would have done. */
const GRACE_MS = 250;

/** The error for work that was dropped, or that outlived its scenario. */
export async function neverAwaited({ label, entry, site, promise }: Debt): Promise<Error> {
  if (promise?.asked) {
    return errorAt(
      site,
      `${
        label ?? callOf(entry!)
      } was still running when the scenario ended. It was never awaited to its end, as in a forEach() or a race.`,
    );
  }
  const fate = await within(promise!, GRACE_MS).then(
    () => "",
    (error) => `\nIt failed with: ${messageOf(error)}`,
  );
  return neverAwaitedError(label ?? callOf(entry!), site, fate);
}
