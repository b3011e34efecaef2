import type { BrowserContextOptions, Page } from "playwright";
import type { ActorSession, TestCompletion } from "../../src/domain/protocol.ts";
import type { TraceAttachment } from "../../src/domain/trace.ts";
import { within } from "../../src/scenario/clock.ts";
import { attemptAll, failAfter, withFrames } from "../../src/scenario/errors.ts";
import type { Session } from "../../src/scenario/session.ts";
import { currentSession, isJoining } from "../../src/suite/run/current-session.ts";
import { running } from "../../src/suite/run/test-context.ts";
import { traceparentIn } from "../../src/suite/run/traceparent.ts";
import { portableName } from "../../src/text/file-name.ts";
import { type OpenTarget, openTarget } from "../app.ts";
import { artifactsFolder } from "./artifacts.ts";
import { watchForCrashes } from "./crashes.ts";
import { followLogin, type Login, resumeLogin, secretsOf } from "./login.ts";
import type { Stock } from "./stock.ts";
import type { Tab } from "./tab.ts";
import { sendTraceparent } from "./traceparent.ts";

/** How long a page that may be hung gets to throw what its timers are about to. */
const LAST_ERRORS_MS = 1000;

/** One scenario's pages, its own and each actor's, on one system. */
export class Visit {
  /** Where the scenario's own page stood when its body began. Actors start there. */
  startUrl = "about:blank";
  readonly #tabs = new Map<string | undefined, Tab>();
  /** What stops the sending of traces, for each page. */
  readonly #stops = new Map<Tab, () => unknown>();
  #failed = false;

  private constructor(
    readonly stock: Stock,
    readonly session: Session | undefined,
    readonly target: OpenTarget | undefined,
    readonly joins: boolean,
  ) {}

  static async open(stock: Stock): Promise<Visit> {
    const { options } = stock;
    const [session, joins] = [currentSession(), isJoining()];
    const target = joins || "app" in options || "baseUrl" in options || "server" in options
      ? await openTarget(
        "playwright()",
        options,
        () => session && traceparentIn(session),
        stock.port,
      )
      : undefined;
    const visit = new Visit(stock, session, target, joins);
    await visit.#openTab(undefined, {}).catch((error) =>
      failAfter(error, [() => target?.stop?.()])
    );
    if (!joins) await stock.prepare(visit.#baseURL);
    return visit;
  }

  get #baseURL(): string | undefined {
    return this.target && `${this.target.baseUrl}/`;
  }

  get page(): Page {
    return this.#tabs.get(undefined)!.page;
  }

  /** The page of the actor whose step is calling or, between steps, of the last one to act. */
  get activePage(): Page {
    const step = running()?.step ?? this.session?.steps.findLast(({ entry }) => !entry.via);
    return this.#tabs.get(step?.entry.actor)?.page ?? this.page;
  }

  async openFor(actor: string, saved: Login | undefined): Promise<ActorSession<Page>> {
    const tab = await this.#openTab(actor, saved ? { storageState: saved.storageState } : {});
    const readLogin = followLogin(tab.page);
    const conceal = (login: Login) => (this.session?.secrets.push(...secretsOf(login)), login);
    try {
      if (saved) await resumeLogin(tab.page, conceal(saved));
      else if (this.startUrl.startsWith("http")) await tab.page.goto(this.startUrl);
    } catch (error) {
      await failAfter(error, [tab.close]);
    }
    return {
      context: tab.page,
      signedIn: () => readLogin().then(conceal),
      onTestFail: (meta) => {
        this.#failed = true;
        return tab.evidence(`${this.#folder(meta)}/${portableName(actor)}`);
      },
      close: () => this.#giveBack(tab),
    };
  }

  async evidence(meta: TestCompletion): Promise<TraceAttachment[]> {
    this.#failed = true;
    const unused = this.#tabs.size > 1 && !meta.trace.some(({ actor, via }) => !actor && !via);
    return [
      ...unused ? [] : await this.#tabs.get(undefined)!.evidence(this.#folder(meta)),
      ...await this.target?.evidence?.() ?? [],
    ];
  }

  close(): Promise<void> {
    return attemptAll([
      () => this.#giveBack(this.#tabs.get(undefined)!),
      () => this.target?.stop?.(),
    ]);
  }

  async #giveBack(tab: Tab): Promise<void> {
    let sound = this.stock.options.reuseContext === true && !this.#failed &&
      !this.session?.abandoned;
    try {
      if (sound) await this.#stops.get(tab)?.();
    } catch {
      sound = false;
    }
    await this.stock.giveBack(tab, sound);
  }

  #folder(meta: TestCompletion): string {
    return artifactsFolder(this.stock.options.artifactsDir, meta) + (this.joins ? "/via" : "");
  }

  async #openTab(actor: string | undefined, more: BrowserContextOptions): Promise<Tab> {
    const { stock, stock: { options }, session } = this;
    const tab = await stock.take(this.#baseURL, more);
    const baseURL = options.contextOptions?.baseURL ?? this.#baseURL;
    const context = tab.page.context();
    // Below the scenario's time-out, so that Playwright's own account of what it waited for is shown.
    context.setDefaultTimeout(options.timeout ?? 10_000);
    this.#tabs.set(actor, tab);
    if (!session) return tab;
    watchForCrashes(context, (why) => session.witness(why));
    if (options.pageErrors === "fail") failOnPageErrors(tab, session, actor);
    if ((!options.app || this.joins) && baseURL) {
      const stop = await sendTraceparent(tab.page, baseURL, () => traceparentIn(session)).catch((
        error,
      ) => failAfter(error, [tab.close]));
      this.#stops.set(tab, stop);
    }
    return tab;
  }
}

function failOnPageErrors({ page }: Tab, session: Session, actor: string | undefined): void {
  let first: Error | undefined;
  page.context().on("weberror", (event) => {
    const { name, message, stack = "" } = event.error();
    const error = new Error(
      `Uncaught in the page${actor ? ` of ${actor}` : ""}: ${name ? `${name}: ` : ""}${message}`,
    );
    session.witness(error.message);
    first ??= session.fault(
      withFrames(error, stack.split("\n").filter((line) => /^\s+at /.test(line))),
    );
  });
  session.finalChecks.push(async () => {
    await within(
      page.evaluate("new Promise((done) => setTimeout(done))").catch(() => {}),
      LAST_ERRORS_MS,
    );
    if (first) throw first;
  });
}
