import { type CallSite, errorAt } from "../scenario/call-site.ts";
import { watch } from "../scenario/watched.ts";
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
  if (session?.closed) {
    const error = errorAt(site, `${label} ran after its scenario had ended. Add an await.`);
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
  const watched = watch(work);
  plain?.atEnd?.(() => {
    if (!watched.asked) throw errorAt(site, `${label} was never awaited. Put "await" before it.`);
  });
  return watched;
}
