import { type ChildProcess, spawn, type StdioOptions } from "node:child_process";
import { constants } from "node:os";
import process from "node:process";
import { isWindows } from "../../host/runtime.ts";
import type { Executable } from "./choose-runner.ts";

/** How a process ended. A signal gives the status that a shell would: 128 and its number. */
export interface Exit {
  readonly code: number;
  readonly signal?: string;
}

/** A running process. */
export interface Child {
  readonly process: ChildProcess;
  readonly exit: Promise<Exit>;
}

const SIGNALS: readonly NodeJS.Signals[] = isWindows ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP"];

/** The exit that stands for a signal. */
export function signalled(signal: NodeJS.Signals): Exit {
  return { code: 128 + constants.signals[signal], signal };
}

/** Starts processes, and outlives a first Ctrl-C so that they can be cleaned up after. */
export class Children {
  /** The first signal that this command received. */
  interrupted: NodeJS.Signals | undefined;
  readonly #running = new Set<ChildProcess>();
  readonly #listeners = SIGNALS.map((signal) => [signal, () => this.#pass(signal)] as const);
  #interruptedAt = 0;
  #sawSignal = false;

  constructor() {
    for (const [signal, listener] of this.#listeners) process.on(signal, listener);
  }

  start(
    { path, env }: Executable,
    args: readonly string[],
    variables: Readonly<Record<string, string | undefined>>,
    stdio: StdioOptions = "inherit",
  ): Child {
    const entries = Object.entries({ ...process.env, ...env, ...variables });
    const child = spawn(path, args, {
      stdio,
      env: Object.fromEntries(entries.filter(([, value]) => value !== undefined)),
    });
    this.#running.add(child);
    const exit = new Promise<Exit>((resolve, reject) => {
      child.on("error", reject);
      child.on("exit", (code, signal) => {
        const exit = signal ? signalled(signal) : { code: code ?? 1 };
        this.#sawSignal ||= exit.code > 128;
        resolve(exit);
      });
    }).finally(() => this.#running.delete(child));
    return { process: child, exit };
  }

  /** Gives signals their usual effect again, unless one has ended the run. */
  release(): void {
    // This command's own copy of that signal may still be on its way, and must not cost the summary.
    if (this.interrupted || this.#sawSignal) return;
    for (const [signal, listener] of this.#listeners) process.off(signal, listener);
  }

  #pass(signal: NodeJS.Signals): void {
    // A launcher such as npx passes on the signal that the terminal also sent: that is one Ctrl-C.
    const again = this.interrupted !== undefined && Date.now() - this.#interruptedAt > 500;
    if (!this.interrupted) [this.interrupted, this.#interruptedAt] = [signal, Date.now()];
    // The Windows console tells every process itself, and any signal that is sent there kills.
    if (isWindows && !again) return;
    // Not child.kill(): Deno would then report the signal as the exit, even where it was ignored.
    for (const { pid } of this.#running) {
      try {
        process.kill(pid!, again ? "SIGKILL" : signal);
      } catch { /* It has just ended. */ }
    }
  }
}
