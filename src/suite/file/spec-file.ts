import type { Domain } from "../../domain/domain.ts";
import { requireHost } from "../../host/detect.ts";
import { refuseEarlyExit } from "../../host/early-exit.ts";
import { type FileEnd, watchFileEnd } from "../../host/file-end.ts";
import { appendText } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { folderOf, shortPath } from "../../host/paths.ts";
import { shared } from "../../host/shared.ts";
import type { Selection } from "../../record/format.ts";
import { combine, messageOf } from "../../scenario/errors.ts";
import type { Binding } from "../../scenario/member.ts";
import { autoloadConfig } from "../config/autoload.ts";
import { type AverConfig, currentConfig } from "../config/config.ts";
import {
  type Invocation,
  readInvocation,
  selectionFromEnv,
  SETUP_REQUEST,
} from "../config/invocation.ts";
import { telemetryMode } from "../config/telemetry.ts";
import { FileCoverage } from "./file-coverage.ts";
import { Recorder } from "./recorder.ts";
import { Resources, sharesResources } from "./resources.ts";
import { Roster } from "./roster.ts";
import type { Declared, Scope } from "./scope.ts";
import { TestNames } from "./test-names.ts";

const state = shared<{ current?: SpecFile }>("spec-file", () => ({}));

/** The spec file that is loading or running. */
export function currentSpecFile(): SpecFile {
  const host = requireHost();
  const path = host.currentFile();
  if (state.current?.path === path && !state.current.ended) return state.current;
  autoloadConfig(folderOf(path), false);
  return state.current = new SpecFile(host, path);
}

/** The life of one spec file, from its first declaration to the checks at its end. */
export class SpecFile {
  readonly invocation: Invocation | undefined = readInvocation();
  readonly selection: Selection = this.invocation?.selection ?? selectionFromEnv();
  readonly recorder: Recorder | undefined;
  readonly roster: Roster;
  readonly names: TestNames = new TestNames();
  readonly coverage: FileCoverage = new FileCoverage();
  /** Where the scenario that is being declared stands. */
  scope: Scope = { groups: [], mode: "run", hooks: [] };
  /** All its scenarios, selected or not, for a search to learn from. */
  readonly declared: Declared[] = [];
  readonly #end: FileEnd;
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
    this.roster = new Roster(this.selection, this.recorder);
    this.roster.meetRegistry();
    this.#end = watchFileEnd(host);
    this.#end.onHook = () => this.#settle();
    refuseEarlyExit(() =>
      this.#unfinished > 0 && !this.ended && host.currentFile() === path
        ? `exit() was called before the scenarios of ${
          shortPath(path)
        } had ended, so the run is incomplete.`
        : undefined
    );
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

  /** How many of its tests have yet to end. */
  get unfinished(): number {
    return this.#unfinished;
  }

  /** Whether a test on these adapters may leave something open for later ones. */
  sharesResources(bindings: readonly Binding[]): boolean {
    return this.resources.globalSetup !== undefined ||
      bindings.some(({ adapter }) =>
        [adapter, adapter.givenVia].some((one) => one && sharesResources(one.protocol))
      );
  }

  /** Notes a test that is meant to run. */
  expect(domains: readonly Domain[]): void {
    this.#unfinished++;
    for (const domain of domains) this.coverage.domains.add(domain);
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
    this.roster.meetRegistry();
    return this.roster.unknownNames();
  }

  #checkCoverage(): Error[] {
    const filtered = this.selection.adapters.length > 0 || this.#unfinished > 0;
    if (this.invocation || filtered) return [];
    return this.coverage.takeShortfalls(this.config.coverage.minPercentage);
  }
}
