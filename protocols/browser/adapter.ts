import { type Adapter, USE_DEFAULT } from "../../src/domain/adapter.ts";
import { bySection, defaultOf, type Domain, SECTION } from "../../src/domain/domain.ts";
import { type Operation, operationsOf } from "../../src/domain/operation.ts";
import { type Protocol, WRAPPED } from "../../src/domain/protocol.ts";
import type { BrowserOptions } from "../playwright/browser-options.ts";
import type { Stage, Visit } from "./browser-driver.ts";
import type { Pick } from "./channel.ts";

/**
 * Gives a maker of adapters that run in the module at `url`, and share its bundle and browser. This
 * file may be bundled for a page itself, so all that needs a host is behind the one `import()`.
 */
export function browserAdapters(
  domain: Domain,
  url: string,
  options: BrowserOptions,
): (pick?: () => Promise<Pick>) => Adapter {
  let stage: Stage | undefined;
  const base: Protocol<Visit> = {
    name: "browser",
    beforeAll: async () =>
      stage = await (await import("./browser-driver.ts")).Stage.open(url, options),
    afterAll: () => stage?.close(),
    setup: () => visit(),
    onTestStart: async (page, meta) => void await page.hook("onTestStart", meta),
    onTestFail: (page, meta) => page.evidence(meta),
    onTestEnd: async (page, meta) => void await page.hook("onTestEnd", meta),
    teardown: (page) => page.close(),
  };
  function visit(pick?: Pick): Promise<Visit> {
    if (!stage) {
      throw new Error(
        "inBrowser(): the protocol's beforeAll() has not run. A wrapper has to pass it on.",
      );
    }
    return stage.visit(domain.name, pick);
  }
  const forward =
    ({ kind, name, marker }: Operation) =>
    (page: Visit, payload: unknown, ...acting: [] | [unknown]) => {
      if (!page.served.includes(`${kind} ${name}`) && defaultOf(domain, kind, name)) {
        return USE_DEFAULT;
      }
      const givesResult = kind === "query" || marker.returns !== undefined;
      return page.order({
        type: "step",
        section: SECTION[kind],
        name,
        payload,
        givesResult,
        acting,
      });
    };
  const handlers = bySection((kind) =>
    Object.fromEntries([...operationsOf(domain)[kind]].map(([name, one]) => [name, forward(one)]))
  );
  return (pick) => ({
    domain,
    handlers,
    signIn: (page: Visit, actor) => page.order({ type: "signIn", actor }),
    protocol: pick ? { ...base, [WRAPPED]: base, setup: async () => visit(await pick()) } : base,
  });
}
