import { availableParallelism } from "node:os";
import type { BrowserContextOptions } from "playwright";
import { freePorts } from "../../src/host/ports.ts";
import { TIMED_OUT, within } from "../../src/scenario/clock.ts";
import { readInvocation } from "../../src/suite/config/invocation.ts";
import { outlivesFile } from "../../src/suite/file/outliving.ts";
import { running } from "../../src/suite/run/test-context.ts";
import type { PlaywrightOptions } from "./options.ts";
import { makeResettable } from "./reset.ts";
import { openTab, type Tab } from "./tab.ts";

/** How long a page that may be hung gets to be reset. */
const RESET_MS = 3000;

/** A page that waits for a scenario, and the address that its links start from. */
interface Ready {
  readonly baseURL: string | undefined;
  readonly tab: Promise<Tab | undefined>;
}

/** The pages of one protocol that are ready for its next scenarios: new ones or, with `reuseContext`, used ones. */
export class Stock {
  readonly #ready: Ready[] = [];
  readonly #resets = new WeakMap<Tab, { baseURL?: string; run(): Promise<boolean> }>();
  #holders = 0;

  constructor(readonly options: PlaywrightOptions) {}

  hold(): void {
    this.#holders++;
  }

  async release(): Promise<void> {
    if (--this.#holders === 0 && !outlivesFile()) await this.#discard(this.#ready.splice(0));
  }

  /** The port on which an application would suit a page that is ready. */
  get port(): number | undefined {
    const address = this.#ready[0]?.baseURL;
    return address && this.options.app ? Number(new URL(address).port) : undefined;
  }

  /** A page with nothing in it but what `contextOptions` and `more` say. */
  async take(baseURL: string | undefined, more?: BrowserContextOptions): Promise<Tab> {
    const { storageState } = more ?? {};
    const cookies = typeof storageState === "object" && storageState.origins.length === 0
      ? storageState.cookies
      : undefined;
    if (storageState && !cookies) return this.#open(baseURL, more);
    const all = this.#ready.splice(0);
    this.#ready.push(...all.filter((one) => one.baseURL === baseURL));
    await this.#discard(all.filter((one) => one.baseURL !== baseURL));
    const ready = await this.#ready.shift()?.tab;
    const tab = ready?.page.isClosed() === false ? ready : await this.#open(baseURL);
    if (ready && tab !== ready) await ready.close().catch(() => {});
    if (cookies) await tab.page.context().addCookies(cookies);
    return tab;
  }

  /** Opens the next scenario's page while this one runs. */
  async prepare(present: string | undefined): Promise<void> {
    const { options } = this;
    const isLast = running()?.address?.file.unfinished === 1 && !outlivesFile();
    if (!this.#keeps || options.reuseContext || isLast || this.#ready.length > 0) return;
    // It would show as a second window, take up a place on a shared server, or gain nothing.
    const shown = readInvocation()?.headed ||
      (options.headless ?? options.launchOptions?.headless) === false;
    if (shown || options.connect || availableParallelism() < 2) return;
    const baseURL = options.app ? `http://127.0.0.1:${(await freePorts(1))[0]}/` : present;
    this.#ready.push({ baseURL, tab: this.#open(baseURL).catch(() => undefined) });
  }

  /** Closes a page or, where it is `sound` and can be reset, keeps it. */
  async giveBack(tab: Tab, sound: boolean): Promise<void> {
    const reset = sound && this.#keeps ? this.#resets.get(tab) : undefined;
    const done = reset && await within(reset.run(), RESET_MS).catch(() => false);
    if (!done || done === TIMED_OUT) return tab.close();
    tab.forget();
    this.#ready.push({ baseURL: reset.baseURL, tab: Promise.resolve(tab) });
  }

  /** Whether a page may outlast a scenario, or come before one. A recording would have to start and end with it. */
  get #keeps(): boolean {
    const { trace, contextOptions: { recordHar, recordVideo, storageState } = {} } = this.options;
    // A file of logins may change from one scenario to the next.
    return this.#holders > 0 && !trace && !recordHar && !recordVideo && !storageState;
  }

  async #open(baseURL: string | undefined, more?: BrowserContextOptions): Promise<Tab> {
    const { options } = this;
    const contextOptions = { baseURL, ...options.contextOptions, ...more };
    const tab = await openTab(options, contextOptions, options);
    if (options.reuseContext && (options.browserType ?? "chromium") === "chromium") {
      this.#resets.set(tab, { baseURL, run: makeResettable(tab.page, contextOptions) });
    }
    return tab;
  }

  async #discard(pages: readonly Ready[]): Promise<void> {
    await Promise.allSettled(pages.map(async ({ tab }) => (await tab)?.close()));
  }
}
