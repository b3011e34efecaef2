import type { Browser } from "playwright";
import { shared } from "../../src/host/shared.ts";
import { outlivesFile } from "../../src/suite/file/outliving.ts";
import { running } from "../../src/suite/run/test-context.ts";
import type { BrowserOptions } from "./browser-options.ts";
import { openBrowser } from "./launch.ts";

/** A share in a browser. */
export interface Lease {
  readonly browser: Browser;
  /** Gives the share back. The browser closes with the last one. */
  release(): Promise<void>;
}

interface Entry {
  opening: Promise<Browser>;
  holders: number;
  /** Whether it stays open, with no holder, for a later spec file. */
  lingers?: boolean;
}

const MOST_LINGERING = 2;

const pool = shared("browsers", () => new Map<string, Entry>());

/** Takes a share in the browser that has these options, and starts it if need be. */
export async function leaseBrowser(
  { headless, browserType, launchOptions, connect }: BrowserOptions,
  lingers = false,
): Promise<Lease> {
  const options = { headless, browserType, launchOptions, connect };
  const key = JSON.stringify(options);
  const entry = pool.get(key) ?? { opening: openBrowser(options), holders: 0 };
  pool.set(key, entry);
  entry.holders++;
  const release = async () => {
    if (--entry.holders > 0 || entry.lingers) return;
    pool.delete(key);
    await (await entry.opening.catch(() => undefined))?.close();
  };
  try {
    const { opening } = entry;
    // One crash must not fail all the scenarios that come after it.
    if (!(await opening).isConnected() && entry.opening === opening) {
      entry.opening = opening.then((dead) => dead.close()).catch(() => {}).then(() =>
        openBrowser(options)
      );
    }
    const browser = await entry.opening;
    entry.lingers ||= lingers &&
      [...pool.values()].filter((one) => one.lingers).length < MOST_LINGERING;
    return { browser, release };
  } catch (error) {
    await release();
    throw error;
  }
}

/** The `beforeAll` and `afterAll` that keep a browser open for a spec file's scenarios, and for later files where they can use it. */
export function holdBrowser(
  options: BrowserOptions,
): { beforeAll(): Promise<void>; afterAll(): Promise<void> } {
  const leases: Lease[] = [];
  return {
    beforeAll: async () =>
      void leases.push(
        await leaseBrowser(options, outlivesFile() && running()?.scenario !== undefined),
      ),
    afterAll: async () => await leases.pop()?.release(),
  };
}
