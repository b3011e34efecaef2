import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { relative } from "node:path";
import { toPath, workingDirectory } from "../../host/paths.ts";
import { watchdogsDone } from "../../host/watchdog.ts";
import { stateFolder } from "../../host/write.ts";
import type { RunEvent, Selection } from "../../record/format.ts";
import {
  type Invocation,
  INVOCATION_VARIABLE,
  PROGRESS,
  SETUP_REQUEST,
} from "../../suite/config/invocation.ts";
import type { Project } from "../project.ts";
import type { Runner } from "../runners/runner.ts";
import { selfCommand } from "../self.ts";
import { showProgress } from "../terminal.ts";
import { Children, type Exit, signalled } from "./children.ts";
import { findExecutable } from "./choose-runner.ts";
import { mentionsGlobalSetup, type RunningSetup, startGlobalSetup } from "./global-setup.ts";

/** Which tests a host is to run, and how. */
export interface LaunchOptions {
  readonly project: Project;
  readonly runner: Runner;
  readonly selection: Selection;
  readonly shard?: RunEvent["shard"];
  /** The host's filter, where that is not the selection's. */
  readonly filter?: string;
  readonly parallel: boolean;
  readonly isolate: boolean;
  /** How many times each scenario runs. */
  readonly repeat?: number;
  readonly watch: boolean;
  readonly headed: boolean;
  /** The milliseconds that each exploration gets. */
  readonly exploreFor?: number;
  /** Whether what the tests receive becomes their baselines. */
  readonly approve: boolean;
  /** Whether steps record what a contract needs. */
  readonly samplesSpans?: boolean;
  readonly passed: readonly string[];
}

/** Where a launch works. */
export interface Launch {
  /** The folder into which the tests write their record. */
  readonly folder: string;
  /** Where the host is to write JUnit, and whether the user's own flag has told it so. */
  readonly junit: { readonly path: string; readonly asked: boolean };
  /** Called once the host has been started, for work that can overlap with it. */
  onStart?(scratch: string): void;
}

/** How the host ended, and what went wrong around it. */
export interface Ending extends Exit {
  readonly problems: readonly string[];
  /** The host's JUnit, where it wrote any, and the spec files that it started on. */
  readonly report?: string;
  readonly started: readonly string[];
}

/** Runs the host between the config's `globalSetup` and its teardown. */
export async function launch(
  options: LaunchOptions,
  { folder, junit, onStart }: Launch,
): Promise<Ending> {
  const { project: { root, config, files }, runner, selection, passed } = options;
  const executable = findExecutable(runner, root);
  const near = (path: string) => toPath(relative(workingDirectory(), path));
  const children = new Children();

  const scratch = mkdtempSync(`${stateFolder(root)}/scratch-`);
  let setup: RunningSetup | undefined;

  const runHost = (): Promise<Exit> => {
    const invocation: Invocation = {
      root,
      record: folder,
      selection,
      command: selfCommand(),
      runner: runner.name,
      stagesBaselines: options.approve,
      samplesSpans: options.samplesSpans === true,
      headed: options.headed,
      isolate: options.isolate,
      repeat: options.repeat,
      exploreFor: options.exploreFor,
      scratch,
      globalSetupDone: setup !== undefined,
    };
    const request = {
      ...options,
      root,
      scratch,
      files: files.map(near),
      config: config && near(config),
    };
    const args = runner.test({
      ...request,
      filter: options.filter ?? selection.filter,
      junit: junit.asked ? undefined : junit.path,
      passed,
    });
    const variables = {
      ...setup?.env,
      ...options.approve && { AVER_APPROVE: "1" },
      [INVOCATION_VARIABLE]: JSON.stringify(invocation),
    };
    const { exit } = children.start(executable, args, variables);
    onStart?.(scratch);
    return exit;
  };
  const setUpAndRun = async (path: string): Promise<Exit> => {
    setup = await startGlobalSetup(
      path,
      scratch,
      runner.importer?.(root),
      (script) =>
        children.start(executable, runner.script(script), {}, ["pipe", "inherit", "inherit"]),
    );
    return setup.env && !children.interrupted ? runHost() : { code: 1 };
  };

  const problems: string[] = [];
  const stopProgress = options.exploreFor ? showProgress(`${scratch}/${PROGRESS}`) : undefined;
  try {
    const setUpFirst = config !== undefined && (options.watch || mentionsGlobalSetup(config));
    let exit = await (setUpFirst ? setUpAndRun(config) : runHost());
    if (
      config && !setUpFirst && existsSync(`${folder}/${SETUP_REQUEST}`) && !children.interrupted
    ) {
      rmSync(`${folder}/${SETUP_REQUEST}`);
      exit = await setUpAndRun(config);
    }
    const report = existsSync(junit.path) ? readFileSync(junit.path, "utf8") : undefined;
    const started = runner.started(report ?? "", scratch);
    return {
      ...children.interrupted ? signalled(children.interrupted) : exit,
      problems,
      report,
      started,
    };
  } finally {
    stopProgress?.();
    await watchdogsDone(scratch);
    if (setup && !(await setup.stop() && setup.env)) {
      problems.push(
        setup.env
          ? "The teardown of globalSetup failed. Its error is printed above."
          : "Loading the config or running its globalSetup failed. It threw the error that is printed above, or ended its process.",
      );
    }
    children.release();
    rmSync(scratch, { recursive: true, force: true });
  }
}
