import { type Adapter, aDomain, anAdapter } from "../domain/adapter.ts";
import { type Domain, related } from "../domain/domain.ts";
import type { Operation } from "../domain/operation.ts";
import type { TraceEntry } from "../domain/trace.ts";
import { isVitest } from "../host/vitest.ts";
import type { Binding, Member } from "../scenario/member.ts";
import type { Session } from "../scenario/session.ts";
import { createSteps } from "../scenario/steps.ts";
import { checkValue } from "../text/options.ts";
import { list, show } from "../text/show.ts";
import { autoloadConfig } from "./config/autoload.ts";
import {
  findAdapters,
  getAdapters,
  registryContent,
  type RegistrySnapshot,
} from "./config/registry.ts";
import { type Lineup, lineup } from "./plan.ts";

/** What a suite tests: its domains, the adapters that serve them, and what its bodies get. */
export interface Subject<Context = unknown> {
  readonly domains: readonly Domain[];
  /** Whether its adapters were passed to it, and so do not come from the registry. */
  readonly direct: boolean;
  /** Whether its bodies get each domain's steps under a name. */
  readonly named?: boolean;
  /** The operations that its scenarios have called. */
  readonly called: Set<Operation>;
  /** The trace of its latest scenario. */
  trace: TraceEntry[];
  /** The ways to run it as things stand. With a folder, it may load that folder's config. */
  lineups(folder?: string): Lineup[];
  context(members: readonly Member[], session: Session): Context;
}

function stepsOf(member: Member, session: Session) {
  return createSteps(member.domain, (call) => session.call(member, call));
}

function bind(where: string, domain: Domain, adapter: Adapter): Binding {
  checkValue(where, "the domain", domain, aDomain);
  checkValue(where, "the adapter", adapter, anAdapter);
  // An adapter of an extended domain serves all of its parent's vocabulary too.
  if (related(domain, adapter.domain)) return { domain, adapter };
  throw new TypeError(
    `${where}: the adapter implements ${show(adapter.domain.name)}, not ${show(domain.name)}.`,
  );
}

/** One domain, on one adapter or on all that are registered for it. */
export function oneDomain(domain: Domain, adapter?: Adapter): Subject {
  const direct = adapter === undefined ? undefined : [lineup([bind("suite()", domain, adapter)])];
  let found: { content: RegistrySnapshot; lineups: Lineup[] } | undefined;
  return {
    domains: [domain],
    direct: direct !== undefined,
    called: new Set(),
    trace: [],
    lineups(folder) {
      if (direct) return direct;
      if (found?.content === registryContent() && found.lineups.length > 0) return found.lineups;
      if (folder !== undefined && findAdapters(domain).length === 0) autoloadConfig(folder, true);
      const lineups = findAdapters(domain).map((adapter) => lineup([{ domain, adapter }]));
      found = { content: registryContent(), lineups };
      return lineups;
    },
    context: ([member], session) =>
      Object.assign(stepsOf(member!, session), { trace: () => [...session.trace] }),
  };
}

/** Several domains, each under a name and on its own adapter. */
export function severalDomains(pairs: Record<string, unknown>): Subject {
  const keys = Object.keys(pairs);
  if (keys.length === 0 || keys.includes("trace")) {
    throw new TypeError(`suite(): give one or more [domain, adapter] pairs, none named "trace".`);
  }
  const bindings = keys.map((key) => {
    const pair = pairs[key] as [Domain, Adapter];
    checkValue("suite()", show(key), pair, ["a [domain, adapter] pair", Array.isArray]);
    return bind(`suite(), under ${show(key)}`, ...pair);
  });
  const lineups = [lineup(bindings)];
  return {
    domains: bindings.map(({ domain }) => domain),
    direct: true,
    named: true,
    called: new Set(),
    trace: [],
    lineups: () => lineups,
    context: (members, session) => ({
      ...Object.fromEntries(keys.map((key, index) => [key, stepsOf(members[index]!, session)])),
      trace: () => [...session.trace],
    }),
  };
}

/** Says that a domain has no adapter, and what to do. */
export function noAdapter(domain: Domain): string {
  const served = new Set(getAdapters().map((adapter) => adapter.domain.name));
  return `No adapter is registered for domain ${show(domain.name)}. Add one to "adapters" in ` +
    `aver.config.ts, or pass it: suite(domain, adapter). Domains with adapters: ${list(served)}.` +
    (isVitest() && served.size === 0
      ? ` Vitest loads the config only where its own has test: { setupFiles: ["./aver.config.ts"] }.`
      : "");
}
