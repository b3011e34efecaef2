import { type CallSite, errorAt } from "../scenario/call-site.ts";
import { nextTurn } from "../scenario/clock.ts";
import { neverAwaitedError, tooLateError, watch, type Watched } from "../scenario/watched.ts";
import { running } from "../suite/run/test-context.ts";
import type { Owner } from "./owner.ts";
import type { Mismatch } from "./verify.ts";

/**
 * Runs an approval for its test. A scenario goes on after a mismatch and fails at its end, so that
 * all of its mismatches are reported. Any other test fails at once.
 */
export function settle(
  label: string,
  { session, plain }: Owner,
  site: CallSite,
  check: () => Mismatch | undefined | Promise<Mismatch | undefined>,
): Promise<void> {
  if (running()?.rehearsal) return Promise.resolve();
  if (session?.closed) {
    const error = tooLateError(label, site);
    session.onLateStep?.(error);
    return Promise.reject(error);
  }
  const work = (async () => {
    const mismatch = await check();
    if (!mismatch) return;
    const error = errorAt(site, mismatch.message);
    if (!session) throw error;
    session.fault(error);
    session.attachments.push(...mismatch.attachments);
  })();
  if (session) return session.mustAwait(label, work, site);
  if (!plain?.atEnd) return work;
  let heard = false;
  const watched: Watched<void> = watch(work.finally(() => {
    // A runner that waits unseen shows it by still being in the test after a turn of the event loop.
    if (!watched.asked && plain.waitsUnseen) return nextTurn().then(() => heard = true);
  }));
  plain.atEnd(() => {
    if (!watched.asked && !heard) throw neverAwaitedError(label, site);
  });
  return watched;
}
