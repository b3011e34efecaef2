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
import type { PlaywrightOptions } from "./options.ts";
import { openTab, type Tab } from "./tab.ts";
import { sendTraceparent } from "./traceparent.ts";

/** How long a page that may be hung gets to throw what its timers are about to. */
const LAST_ERRORS_MS = 1000;

/** One scenario's pages, its own and each actor's, on one system. */
export class Visit {
  /** Where the scenario's own page stood when its body began. Actors start there. */
  startUrl = "about:blank";
  readonly #tabs = new Map<string | undefined, Tab>();

  private constructor(
    readonly options: PlaywrightOptions,
    readonly session: Session | undefined,
    readonly target: OpenTarget | undefined,
    readonly joins: boolean,
  ) {}

  static async open(options: PlaywrightOptions): Promise<Visit> {
    const [session, joins] = [currentSession(), isJoining()];
    const target = joins || "app" in options || "baseUrl" in options || "server" in options
      ? await openTarget("playwright()", options, () => session && traceparentIn(session))
      : undefined;
    const visit = new Visit(options, session, target, joins);
    await visit.#openTab(undefined, {}).catch((error) =>
      failAfter(error, [() => target?.stop?.()])
    );
    return visit;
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
      onTestFail: (meta) => tab.evidence(`${this.#folder(meta)}/${portableName(actor)}`),
      close: tab.close,
    };
  }

  async evidence(meta: TestCompletion): Promise<TraceAttachment[]> {
    const unused = this.#tabs.size > 1 && !meta.trace.some(({ actor, via }) => !actor && !via);
    return [
      ...unused ? [] : await this.#tabs.get(undefined)!.evidence(this.#folder(meta)),
      ...await this.target?.evidence?.() ?? [],
    ];
  }

  close(): Promise<void> {
    return attemptAll([this.#tabs.get(undefined)!.close, () => this.target?.stop?.()]);
  }

  #folder(meta: TestCompletion): string {
    return artifactsFolder(this.options.artifactsDir, meta) + (this.joins ? "/via" : "");
  }

  async #openTab(actor: string | undefined, more: BrowserContextOptions): Promise<Tab> {
    const { options, session, target } = this;
    const contextOptions = {
      ...target && { baseURL: `${target.baseUrl}/` },
      ...options.contextOptions,
      ...more,
    };
    const tab = await openTab(options, contextOptions, options);
    const context = tab.page.context();
    // Below the scenario's time-out, so that Playwright's own account of what it waited for is shown.
    context.setDefaultTimeout(options.timeout ?? 10_000);
    this.#tabs.set(actor, tab);
    if (!session) return tab;
    watchForCrashes(context, (why) => session.witness(why));
    if (options.pageErrors === "fail") failOnPageErrors(tab, session, actor);
    if ((!options.app || this.joins) && contextOptions.baseURL) {
      await sendTraceparent(tab.page, contextOptions.baseURL, () => traceparentIn(session))
        .catch((error) => failAfter(error, [tab.close]));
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
