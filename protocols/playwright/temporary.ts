import { AsyncLocalStorage } from "node:async_hooks";
import process from "node:process";
import type { Browser, LaunchOptions } from "playwright";
import { shared } from "../../src/host/shared.ts";
import { Watchdog } from "../../src/host/watchdog.ts";
import { attemptAll, failAfter } from "../../src/scenario/errors.ts";
import { readInvocation } from "../../src/suite/config/invocation.ts";

const GRACE_MS = 2000;

/**
 * Playwright has no option for where it makes a browser's profile, and TMPDIR is one variable for
 * all of Deno's parallel files. So `os.tmpdir()` gets another answer, for calls from a launch alone.
 */
const launching = () =>
  shared("browser-folder", () => {
    const storage = new AsyncLocalStorage<{ folder?: string }>();
    const os = process.getBuiltinModule("node:os");
    const { tmpdir } = os;
    Reflect.defineProperty(os, "tmpdir", {
      value: () => storage.getStore()?.folder ?? tmpdir(),
      writable: true,
    });
    return storage;
  });

/** Launches a browser whose processes and temporary files go, however this process ends. */
export async function launchWatched(
  launch: (env: LaunchOptions["env"]) => Promise<Browser>,
  env: LaunchOptions["env"] = process.env,
): Promise<Browser> {
  const watchdog = new Watchdog(GRACE_MS, readInvocation()?.scratch);
  const own: { folder?: string } = { folder: watchdog.folder };
  try {
    const browser = await launching().run(
      own,
      () => launch({ ...env, TMPDIR: watchdog.folder, ...watchdog.mark }),
    );
    const close = browser.close.bind(browser);
    browser.close = (options) => attemptAll([() => close(options), () => watchdog.stop()]);
    return browser;
  } catch (error) {
    return await failAfter(error, [() => watchdog.stop()]);
  } finally {
    own.folder = undefined;
  }
}
