import type { Domain } from "../../domain/domain.ts";
import type { Selection } from "../../record/format.ts";
import { type CallSite, errorAt } from "../../scenario/call-site.ts";
import { unknownName } from "../../text/suggest.ts";
import { findAdapters, getDomains } from "../config/registry.ts";
import { type Choosing, type Lineup, protocolsOf } from "../plan.ts";
import type { Recorder } from "./recorder.ts";

/** The domains and adapters that one spec file has met, and the names that were asked for. */
export class Roster {
  readonly #met = new Set<readonly Lineup[]>();
  readonly #adapters = new Set<string>();
  readonly #domains = new Set<string>();
  readonly #mentioned = new Map<string, CallSite>();

  constructor(readonly selection: Selection, readonly recorder: Recorder | undefined) {}

  /** Notes a suite's domains and adapters, whether or not any of its scenarios is selected. */
  meet(domains: readonly Domain[], lineups: readonly Lineup[]): void {
    if (this.#met.has(lineups)) return;
    this.#met.add(lineups);
    for (const { label, bindings } of lineups) {
      for (const name of [label, ...protocolsOf(bindings)]) this.#adapters.add(name);
    }
    for (const domain of domains) {
      this.#domains.add(domain.name);
      const bindings = lineups.flatMap((one) => one.bindings).filter((b) => b.domain === domain);
      const collecting = bindings.filter(({ adapter }) => adapter.protocol.telemetry);
      this.recorder?.domain(domain, protocolsOf(bindings), protocolsOf(collecting));
    }
  }

  /** Notes all that is registered. */
  meetRegistry(): void {
    for (const domain of getDomains()) {
      const lineups = findAdapters(domain)
        .map((adapter) => ({ label: adapter.protocol.name, bindings: [{ domain, adapter }] }));
      this.meet([domain], lineups);
    }
  }

  /** Notes a scenario's tags, and the adapters that it names, to be checked once all are known. */
  mention({ adapters = [], tags }: Choosing, site: CallSite): void {
    for (const name of adapters) this.#mentioned.set(name, site);
    if (tags) this.recorder?.tags(tags);
  }

  /** An error for each name, in a variable or an option, that nothing met so far has. */
  unknownNames(): Error[] {
    const check = (where: string, what: "adapter" | "domain", name: string, site?: CallSite) => {
      const known = what === "adapter" ? this.#adapters : this.#domains;
      return known.has(name) ? [] : errorAt(site, `${where}: ${unknownName(what, name, known)}`);
    };
    // A recorded run holds its selection against all files together.
    const { adapters = [], domains = [] } = this.recorder ? {} : this.selection;
    return [
      ...adapters.flatMap((name) => check("AVER_ADAPTER", "adapter", name)),
      ...domains.flatMap((name) => check("AVER_DOMAIN", "domain", name)),
      ...[...this.#mentioned].flatMap(([name, site]) =>
        check(`A scenario's "adapters" option`, "adapter", name, site)
      ),
    ];
  }
}
