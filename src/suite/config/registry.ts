import { type Adapter, aDomain, anAdapter } from "../../domain/adapter.ts";
import { type Domain, sameButForDefaults, sameDomain } from "../../domain/domain.ts";
import { shared } from "../../host/shared.ts";
import { checkValue } from "../../text/options.ts";
import { show } from "../../text/show.ts";

/** The registry's content at one moment. */
export interface RegistrySnapshot {
  /** The adapters, in the order of their registration. */
  readonly adapters: readonly Adapter[];
  /** The domains, likewise. */
  readonly domains: readonly Domain[];
}

const EMPTY: RegistrySnapshot = { adapters: [], domains: [] };

// The content is replaced and never changed, so holding on to it keeps it as it was.
const registry = shared("registry", () => ({ content: EMPTY }));

/** The content itself, which is another object after every change. */
export function registryContent(): RegistrySnapshot {
  return registry.content;
}

/** Makes a domain known to {@linkcode getDomain}. Registering an adapter does this too. */
export function registerDomain(domain: Domain): void {
  checkValue("registerDomain()", "the argument", domain, aDomain);
  const { adapters, domains } = registry.content;
  if (getDomain(domain.name) === undefined) {
    registry.content = { adapters, domains: [...domains, domain] };
  }
}

/** All registered domains. */
export function getDomains(): Domain[] {
  return [...registry.content.domains];
}

/** The registered domain of this name. */
export function getDomain(name: string): Domain | undefined {
  return registry.content.domains.find((domain) => domain.name === name);
}

/** Makes an adapter available to the suites of its domain. */
export function registerAdapter(adapter: Adapter): void {
  checkValue("registerAdapter()", "the argument", adapter, anAdapter);
  const { domain, protocol } = adapter;
  const twin = registry.content.adapters
    .find((other) =>
      sameButForDefaults(other.domain, domain) && other.protocol.name === protocol.name
    );
  if (twin === adapter) return;
  if (twin) {
    throw new Error(
      `Domain ${show(domain.name)} has two adapters with the protocol name ` +
        `${show(protocol.name)}. Rename one: protocol: { ...protocol, name: "other" }.`,
    );
  }
  registerDomain(domain);
  registry.content = { ...registry.content, adapters: [...registry.content.adapters, adapter] };
}

/** All registered adapters. */
export function getAdapters(): Adapter[] {
  return [...registry.content.adapters];
}

/** The adapters of a domain or, where it has none, those of its nearest parent that has. */
export function findAdapters(domain: Domain): Adapter[] {
  const { adapters } = registry.content;
  let found = adapters.filter((adapter) => sameButForDefaults(adapter.domain, domain));
  if (found.length === 0) found = adapters.filter((adapter) => sameDomain(adapter.domain, domain));
  return found.length === 0 && domain.parent ? findAdapters(domain.parent) : found;
}

/** The first of {@linkcode findAdapters}. */
export function findAdapter(domain: Domain): Adapter | undefined {
  return findAdapters(domain)[0];
}

/** Empties the registry. */
export function resetRegistry(): void {
  registry.content = EMPTY;
}

/** The registry's content, for {@linkcode restoreRegistrySnapshot}. */
export function getRegistrySnapshot(): RegistrySnapshot {
  return { adapters: getAdapters(), domains: getDomains() };
}

/** Puts the registry back as it was. */
export function restoreRegistrySnapshot(snapshot: RegistrySnapshot): void {
  registry.content = { adapters: [...snapshot.adapters], domains: [...snapshot.domains] };
}

/** Runs `fn` with an empty registry, and restores the old one when it has returned or settled. */
export function withRegistry<T>(fn: () => T): T {
  const before = registry.content;
  const restore = () => void (registry.content = before);
  resetRegistry();
  let result: T | undefined;
  try {
    result = fn();
    return result instanceof Promise ? result.finally(restore) as T : result;
  } finally {
    if (!(result instanceof Promise)) restore();
  }
}
