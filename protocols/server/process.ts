import type { ChildProcess } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { toPath, workingDirectory } from "../../src/host/paths.ts";
import { freePorts } from "../../src/host/ports.ts";
import { isWindows, permissionError, permits } from "../../src/host/runtime.ts";
import { programSpawner } from "../../src/host/spawn.ts";
import { Watchdog } from "../../src/host/watchdog.ts";
import { within } from "../../src/scenario/clock.ts";
import { failAfter } from "../../src/scenario/errors.ts";
import { INVOCATION_VARIABLE, readInvocation } from "../../src/suite/config/invocation.ts";
import { commandLine, plainText } from "../../src/text/escape.ts";
import { anObject, checkValue } from "../../src/text/options.ts";
import { aCommand, type ServerOptions, type ServerPlace } from "./options.ts";

const KEPT_CHARACTERS = 64_000;

/** How long the last words of a process may take. A child of its own may hold the pipes for ever. */
const LAST_WORDS_MS = 100;

/** The process of a server, with its output. */
export class ServerProcess {
  /** How it ended, once it has. */
  ending: string | undefined;
  /** Resolves once it has ended, and its last output has come. */
  readonly ended: Promise<void>;
  onExit?: (ending: string) => unknown;
  #output = "";

  private constructor(
    readonly place: ServerPlace,
    readonly line: string,
    private readonly child: ChildProcess,
    private readonly watchdog: Watchdog,
  ) {
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding("utf8").on(
        "data",
        (text) => this.#output = (this.#output + text).slice(-KEPT_CHARACTERS),
      );
    }
    const closed = new Promise((resolve) => child.on("close", resolve));
    this.ended = new Promise<string>((resolve) => {
      child.on(
        "exit",
        (code, signal) => resolve(signal ? `was ended by ${signal}` : `exited with status ${code}`),
      );
      child.on(
        "error",
        (error) =>
          resolve(
            `could not be started: ${
              "code" in error && error.code === "ENOENT"
                ? "there is no such program"
                : error.message
            }`,
          ),
      );
    }).then(async (ending) => {
      this.ending = ending;
      this.onExit?.(ending);
      await within(closed, LAST_WORDS_MS);
    });
  }

  static async start(
    { command, env = {}, cwd = ".", stopTimeout = 5000 }: ServerOptions,
  ): Promise<ServerProcess> {
    if (!permits({ name: "run" }) || !permits({ name: "env" })) {
      throw permissionError(
        "start a server",
        "--allow-read --allow-write --allow-env --allow-net --allow-run",
      );
    }
    const invocation = readInvocation();
    const folder = resolve(invocation?.root ?? workingDirectory(), toPath(String(cwd)));
    if (!existsSync(folder)) {
      throw new Error(`server(): "cwd" is ${folder}, and there is no such folder.`);
    }
    const [port] = await freePorts(1);
    const watchdog = new Watchdog(stopTimeout, invocation?.scratch);
    try {
      const place = { port: port!, dir: watchdog.folder };
      const words = typeof command === "function" ? await command(place) : command;
      const variables = typeof env === "function" ? await env(place) : env;
      checkValue("server()", `what "command" returns`, words, aCommand);
      checkValue("server()", `what "env" returns`, variables, anObject);
      // Python holds its output back unless it goes to a terminal.
      const all = {
        PYTHONUNBUFFERED: "1",
        ...process.env,
        [INVOCATION_VARIABLE]: undefined,
        PORT: `${port}`,
        ...variables,
        ...watchdog.mark,
      };
      const spawn = await programSpawner();
      const child = spawn(words[0]!, words.slice(1), {
        cwd: folder,
        env: Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)),
        detached: !isWindows,
        // Some development servers quit when their input ends.
        stdio: "pipe",
      });
      if (child.pid) watchdog.guard(child.pid);
      return new ServerProcess(place, commandLine(words, isWindows), child, watchdog);
    } catch (error) {
      return failAfter(error, [() => watchdog.stop()]);
    }
  }

  /** What it has printed since `forgetOutput()`. */
  get output(): string {
    return plainText(this.#output);
  }

  forgetOutput(): void {
    this.#output = "";
  }

  /** Ends it and all that it started, and removes its folder. */
  async stop(): Promise<void> {
    await this.watchdog.stop();
    await within(this.ended, 10 * LAST_WORDS_MS);
    for (const stream of this.child.stdio) stream?.destroy();
  }
}
