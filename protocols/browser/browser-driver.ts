import type { Protocol, TestCompletion } from "../../src/domain/protocol.ts";
import type { TraceAttachment } from "../../src/domain/trace.ts";
import type { Server } from "../../src/host/runtime-types.ts";
import { serve } from "../../src/host/serve.ts";
import { withClues } from "../../src/scenario/clues.ts";
import { attemptAll, failAfter, withFrames } from "../../src/scenario/errors.ts";
import { running } from "../../src/suite/run/test-context.ts";
import { show } from "../../src/text/show.ts";
import { artifactsFolder } from "../playwright/artifacts.ts";
import type { BrowserOptions } from "../playwright/browser-options.ts";
import { type Lease, leaseBrowser } from "../playwright/pool.ts";
import { openTab, type Tab } from "../playwright/tab.ts";
import type { Order, Pick, Reply, Thrown } from "./channel.ts";
import { pack, unpack } from "./codec.ts";
import { loose, PAGE_MODULE, strict } from "./page.ts";
import { PROVIDED, type Script, scriptOf } from "./script.ts";

/** A browser and a server for one module's scenarios. */
export class Stage {
  private constructor(
    readonly options: BrowserOptions,
    readonly script: Script,
    readonly server: Server,
    readonly lease: Lease,
  ) {}

  static async open(url: string, options: BrowserOptions): Promise<Stage> {
    const [script, runtime] = await Promise.all([scriptOf(url), scriptOf(PAGE_MODULE)]);
    const files = filesOf(script, runtime);
    const lease = await leaseBrowser(options);
    const server = await serve(({ url }) => {
      const { pathname } = new URL(url);
      const headers = {
        "content-type": `text/${pathname === "/" ? "html" : "javascript"}; charset=utf-8`,
      };
      return new Response(files.get(pathname), {
        status: files.has(pathname) ? 200 : 404,
        headers,
      });
    });
    return new Stage(options, script, server, lease);
  }

  /** Opens a page with empty storage, and sets up the module's adapter in it. */
  async visit(domain: string, pick?: Pick): Promise<Visit> {
    const visit = new Visit(await openTab(this.options, {}), this.script);
    try {
      await visit.tab.page.goto(`http://127.0.0.1:${this.server.port}/`);
      visit.served = await visit.order({ type: "open", domain, pick }) as string[];
    } catch (error) {
      await failAfter(error, [() => visit.close()]);
    }
    return visit;
  }

  close(): Promise<void> {
    return attemptAll([() => this.lease.release(), () => this.server.stop()]);
  }
}

function filesOf(script: Script, runtime: Script): Map<string, string> {
  const imports = Object.fromEntries(
    Object.entries(PROVIDED).map(([name, kind]) => [name, `/${kind}.js`]),
  );
  const reexport = (kind: string, names: object) =>
    `import { ${kind} as all } from "/runtime.js"; export default all; export const { ${
      Object.keys(names)
    } } = all;`;
  return new Map([
    [
      "/",
      `<!doctype html><link rel="icon" href="data:,"><script type="importmap">${
        JSON.stringify({ imports })
      }</script><body>`,
    ],
    ["/module.js", script.code],
    ["/runtime.js", runtime.code],
    ["/loose.js", reexport("loose", loose)],
    ["/strict.js", reexport("strict", strict)],
  ]);
}

/** One scenario's page. */
export class Visit {
  /** The operations that the module's adapter has handlers for, each as its kind and name. */
  served: readonly string[] = [];
  #reported = 0;

  constructor(readonly tab: Tab, readonly script: Script) {}

  /** Has the page carry out an order. An error that the page left uncaught fails the scenario. */
  async order(order: Order): Promise<unknown> {
    const what = order.type === "step" ? `The payload of ${show(order.name)}: ` : "";
    const packed = JSON.stringify(pack(order, what));
    const reply = await this.tab.page.evaluate<Reply>(
      `import("/runtime.js").then(({ obey }) => obey(${packed}))`,
    );
    const uncaught = this.tab.errors.slice(this.#reported, this.#reported + 1).map((
      { name, message, stack },
    ) =>
      this.#revive({ name: name || "Error", message: `Uncaught in the page: ${message}`, stack })
    );
    this.#reported = this.tab.errors.length;
    const { session } = running() ?? {};
    for (const error of uncaught) throw session && !session.closed ? session.fault(error) : error;
    if ("thrown" in reply) throw this.#revive(reply.thrown);
    return unpack(reply.value);
  }

  /** Runs a hook of the module's own protocol. The trace, which may hold anything, stays here. */
  hook(type: keyof Protocol & `onTest${string}`, meta: object): Promise<unknown> {
    return this.order({
      type,
      meta: { ...meta, ..."trace" in meta && { trace: [], error: undefined } },
    });
  }

  async evidence(meta: TestCompletion): Promise<TraceAttachment[]> {
    const ours = await this.tab.evidence(artifactsFolder(undefined, meta));
    return [...ours, ...await this.hook("onTestFail", meta) as TraceAttachment[] | undefined ?? []];
  }

  close(): Promise<void> {
    return attemptAll([() => this.order({ type: "close" }), () => this.tab.close()]);
  }

  #revive({ name, message, stack, clues = {} }: Thrown): Error {
    const error = Object.defineProperty(new Error(message), "name", {
      value: name,
      writable: true,
      configurable: true,
    });
    const frames = (stack ?? "").split("\n").flatMap((frame) => {
      const [, line, column] = /^\s+at .*\/module\.js:(\d+):(\d+)/.exec(frame) ?? [];
      const place = line && this.script.sourceOf(Number(line), Number(column));
      return place ? frame.replace(/http:\S+:\d+/, () => place) : [];
    });
    return withClues(withFrames(error, frames), clues);
  }
}
