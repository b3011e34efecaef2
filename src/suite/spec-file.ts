import type { Domain } from "../domain/domain.ts";
import type { Operation } from "../domain/operation.ts";
import { requireHost } from "../host/detect.ts";
import { type FileEnd, watchFileEnd } from "../host/file-end.ts";
import { appendText } from "../host/files.ts";
import { type Host, type Mode, SEPARATOR } from "../host/host.ts";
import { folderOf, shortPath } from "../host/paths.ts";
import { isWindows } from "../host/runtime.ts";
import { shared } from "../host/shared.ts";
import type { Selection } from "../record/format.ts";
import type { CallSite } from "../scenario/call-site.ts";
import { combine, messageOf } from "../scenario/errors.ts";
import type { Binding } from "../scenario/session.ts";
import { commandLine, literalPattern, oneLine } from "../text/escape.ts";
import { autoloadConfig } from "./autoload.ts";
import { type AverConfig, currentConfig } from "./config.ts";
import type { TestOptions } from "./declare.ts";
import { coverageShortfalls, unknownAdapterOptions, unknownSelections } from "./file-checks.ts";
import { type Invocation, readInvocation, selectionFromEnv, SETUP_REQUEST } from "./invocation.ts";
import { telemetryMode } from "./observe.ts";
import { type Lineup, protocolsOf } from "./plan.ts";
import { Recorder } from "./recorder.ts";
import { findAdapters, getDomains } from "./registry.ts";
import { Resources, sharesResources } from "./resources.ts";

const state = shared("spec-file", () => ({
  current: undefined as SpecFile | undefined,
}));

/** The spec file that is loading or running. */
export function currentSpecFile(): SpecFile {
  const host = requireHost();
  const path = host.currentFile();
  if (state.current?.path === path && !state.current.ended) return state.current;
  autoloadConfig(folderOf(path), false);
  return state.current = new SpecFile(host, path);
}

/** What one spec file's scenarios have in common, from its first declaration to its end. */
export class SpecFile {
  readonly invocation: Invocation | undefined = readInvocation();
  readonly selection: Selection = this.invocation?.selection ?? selectionFromEnv();
  readonly recorder: Recorder | undefined;
  readonly called: Set<Operation> = new Set();
  /** The groups around the scenario that is being declared, and the mode that they impose. */
  scope: { readonly groups: readonly string[]; readonly mode: Mode } = { groups: [], mode: "run" };
  readonly #end: FileEnd;
  /** The protocols that each scenario's name has been claimed for. */
  readonly #names = new Map<string, readonly Lineup[]>();
  readonly #met = new Set<readonly Lineup[]>();
  readonly #known = { adapters: new Set<string>(), domains: new Set<string>() };
  readonly #mentionedAdapters = new Map<string, CallSite>();
  readonly #exercised = new Set<Domain>();
  #resources: Resources | undefined;
  #problems: unknown[] = [];
  #namesChecked = false;
  #unfinished = 0;

  constructor(readonly host: Host, readonly path: string) {
    telemetryMode();
    const { invocation } = this;
    if (invocation && this.config.globalSetup && !invocation.globalSetupDone) {
      if (invocation.record) appendText(`${invocation.record}/${SETUP_REQUEST}`, "\n");
      throw new Error("The config has a globalSetup, so the run has to start again after it.");
    }
    this.recorder = invocation?.record === undefined
      ? undefined
      : new Recorder(invocation.record, invocation.root, path, this.config.coverage.minPercentage);
    this.#meetRegistry();
    this.#end = watchFileEnd(host);
    this.#end.onHook = () => this.#settle();
  }

  get folder(): string {
    return folderOf(this.path);
  }

  get config(): AverConfig {
    return currentConfig();
  }

  /** What the file's scenarios share. Under `aver run`, `globalSetup` is the command's. */
  get resources(): Resources {
    return this.#resources ??= new Resources(this.invocation ? undefined : this.config.globalSetup);
  }

  /** Whether the runner has called the last of this file's hooks. */
  get ended(): boolean {
    return this.#end.hooks === 0;
  }

  /** Notes a suite's domains and adapters, whether or not any of its scenarios is selected. */
  meet(domains: readonly Domain[], lineups: readonly Lineup[]): void {
    if (this.#met.has(lineups)) return;
    this.#met.add(lineups);
    for (const { label, bindings } of lineups) {
      for (const name of [label, ...protocolsOf(bindings)]) this.#known.adapters.add(name);
    }
    for (const domain of domains) {
      this.#known.domains.add(domain.name);
      const bindings = lineups.flatMap((one) => one.bindings).filter((b) => b.domain === domain);
      const collecting = bindings.filter(({ adapter }) => adapter.protocol.telemetry);
      this.recorder?.domain(domain, protocolsOf(bindings), protocolsOf(collecting));
    }
  }

  /** Notes a scenario's tags, and the adapters that it names, to be checked once all are known. */
  mention({ adapters = [], tags }: Pick<TestOptions, "adapters" | "tags">, site: CallSite): void {
    for (const name of adapters) this.#mentionedAdapters.set(name, site);
    if (tags) this.recorder?.tags(tags);
  }

  /** Whether a test on these adapters may leave something open for later ones. */
  sharesResources(bindings: readonly Binding[]): boolean {
    return this.resources.globalSetup !== undefined ||
      bindings.some(({ adapter }) => sharesResources(adapter.protocol));
  }

  /** Gives `name`, numbered where the present group has it already for one of these adapters. */
  claimName(name: string, lineups: readonly Lineup[]): { own: string; full: string } {
    for (let n = 1;; n++) {
      const own = oneLine(n === 1 ? name : `${name} (${n})`);
      const full = this.scope.groups.length > 0 ? [...this.scope.groups, own].join(SEPARATOR) : own;
      const taken = this.#names.get(full);
      if (taken?.some((a) => lineups.some((b) => a.label === b.label))) continue;
      this.#names.set(full, taken ? [...taken, ...lineups] : lineups);
      return { own, full };
    }
  }

  /** Whether a variable or an option names an adapter or a domain that is not known so far. */
  hasUnknownNames(): boolean {
    return this.#unknownNames().length > 0;
  }

  /** Notes a test that is meant to run. */
  expect(domains: readonly Domain[]): void {
    this.#unfinished++;
    for (const domain of domains) this.#exercised.add(domain);
  }

  /** Notes that such a test has run. If no hook is left to end the file, this does. */
  finished(): Promise<void> | undefined {
    this.#unfinished--;
    return this.ended ? this.#settle() : undefined;
  }

  /** Fails the file with an error that came too late for its test. */
  readonly report = (error: unknown): void => {
    if (this.ended) void Promise.reject(error);
    else this.#problems.push(error);
  };

  /** The command that runs just the test with this title. */
  rerunCommand(title: string, adapters: readonly string[]): string {
    const titles = [...this.#names].flatMap(([name, all]) =>
      all.map((one) => `${name} [${one.label}]`)
    );
    const ambiguous = titles.some((other) => other !== title && other.includes(title));
    const filter = ambiguous ? `/^${literalPattern(title)}$/` : title;
    const file = shortPath(this.path);
    if (!this.invocation) return commandLine(this.host.command(file, filter), isWindows);
    const { command, runner } = this.invocation;
    const adapter = adapters.flatMap((name) => ["--adapter", name]);
    const named = filter.startsWith("-") ? [`--filter=${filter}`] : ["--filter", filter];
    return commandLine(
      [...command, "run", file, ...adapter, ...named, "--runner", runner],
      isWindows,
    );
  }

  #meetRegistry(): void {
    for (const domain of getDomains()) {
      const lineups = findAdapters(domain)
        .map((adapter) => ({ label: adapter.protocol.name, bindings: [{ domain, adapter }] }));
      this.meet([domain], lineups);
    }
  }

  async #settle(): Promise<void> {
    await this.resources.stop().catch((error) => this.#problems.push(error));
    const problems = [...this.#problems.splice(0), ...this.#checkNames(), ...this.#checkCoverage()];
    // After a hook has thrown, Bun calls no other.
    this.recorder?.end(
      problems.map(messageOf),
      this.ended || (problems.length > 0 && this.#unfinished === 0),
    );
    if (problems.length > 0) throw combine(problems);
  }

  #checkNames(): Error[] {
    if (this.#namesChecked) return [];
    this.#namesChecked = true;
    this.#meetRegistry();
    return this.#unknownNames();
  }

  #unknownNames(): Error[] {
    return [
      ...(this.recorder ? [] : unknownSelections(this.selection, this.#known)),
      ...unknownAdapterOptions(this.#mentionedAdapters, this.#known),
    ];
  }

  #checkCoverage(): Error[] {
    const filtered = this.selection.adapters.length > 0 || this.#unfinished > 0;
    if (this.invocation || filtered) return [];
    const domains = [...this.#exercised];
    this.#exercised.clear();
    return coverageShortfalls(domains, this.called, this.config.coverage.minPercentage);
  }
}
