import { errorAt } from "../../src/scenario/call-site.ts";
import { now, sleep, TIMED_OUT, within } from "../../src/scenario/clock.ts";
import { withClues } from "../../src/scenario/clues.ts";
import { failAfter, messageOf } from "../../src/scenario/errors.ts";
import { indent } from "../../src/text/escape.ts";
import type { ServerInstance, ServerOptions } from "./options.ts";
import { probe } from "./probe.ts";
import { ServerProcess } from "./process.ts";

const POLL_MS = 20;
const SHOWN_LINES = 40;
const TIMEOUT_MS = 60_000;

/** Another process may take a free port before the server does. */
const PORT_TAKEN = /EADDRINUSE|(address|port \d*) ?(is )?(already )?in use/i;
const PORT_TRIES = 3;

/** One instance of a server, from when it is ready. */
export class Instance {
  baseUrl: string;
  #listened = false;

  private constructor(readonly options: ServerOptions, readonly process: ServerProcess) {
    this.baseUrl = `http://127.0.0.1:${process.place.port}`;
  }

  static async start(
    options: ServerOptions,
    onTimeOut: (error: Error) => Error,
    tries = PORT_TRIES,
  ): Promise<Instance> {
    const instance = new Instance(options, await ServerProcess.start(options));
    const { process } = instance;
    try {
      await instance.#untilReady(onTimeOut);
      return instance;
    } catch (error) {
      if (!process.ending || tries === 1 || !PORT_TAKEN.test(process.output)) {
        return failAfter(error, [() => process.stop()]);
      }
      await process.stop();
      return Instance.start(options, onTimeOut, tries - 1);
    }
  }

  /** The last of what it has printed. */
  get lastOutput(): string {
    const lines = this.process.output.trimEnd().split("\n");
    const left = lines.length - SHOWN_LINES;
    return [
      ...left > 0 ? ["…"] : [],
      ...lines.slice(-SHOWN_LINES).map((line) => line.slice(0, 1000)),
    ].join("\n");
  }

  /** An error that says what the server did, with its command and its last output. */
  error(what: string, advice = ""): Error {
    const output = this.lastOutput
      ? `Its last output:\n${indent(this.lastOutput)}`
      : "It printed nothing.";
    const error = errorAt(
      undefined,
      `The server ${what}.${advice}\nCommand: ${this.process.line}\n${output}`,
    );
    return withClues(error, { crash: `the server ${what}` });
  }

  /** What has become of it, if it is no longer there. A wrapper such as npm outlives its server. */
  async death(): Promise<string | undefined> {
    const { process } = this;
    if (!process.ending && await probe(this.baseUrl)) return undefined;
    await within(process.ended, 500);
    return process.ending ?? "stopped listening";
  }

  /** Whether it answers as it did when it became ready. */
  async answers(): Promise<boolean> {
    return this.options.ready instanceof RegExp || await this.#objection().then((why) => !why);
  }

  /** Makes it fit for another scenario. */
  async reset(): Promise<void> {
    const { reset, timeout = TIMEOUT_MS } = this.options;
    const why = reset && await this.#call(reset, timeout);
    if (why) throw this.error(`could not be reset: "reset" ${why}`);
  }

  async #untilReady(onTimeOut: (error: Error) => Error): Promise<void> {
    const { process, options: { timeout = TIMEOUT_MS } } = this;
    const deadline = now() + timeout;
    for (let why = "it gave no answer";; await sleep(POLL_MS)) {
      const asked = await within(
        Promise.race([this.#objection(), process.ended]),
        deadline - now(),
      );
      if (process.ending) {
        await process.ended;
        throw this.error(
          process.ending + (process.ending.startsWith("could not") ? "" : " before it was ready"),
        );
      }
      if (asked === undefined) break;
      if (asked !== TIMED_OUT) why = asked;
      if (now() >= deadline || asked === TIMED_OUT) {
        const advice = this.#listened
          ? ""
          : ` It has to take its port from PORT, or from a "command" function.`;
        throw onTimeOut(this.error(`was not ready after ${timeout} ms: ${why}`, advice));
      }
    }
  }

  /** Why it is not ready, or nothing where it is. */
  async #objection(): Promise<string | undefined> {
    const { ready = "/", timeout = TIMEOUT_MS } = this.options;
    if (!await this.#findAddress()) return `nothing listens on port ${this.process.place.port}`;
    if (ready instanceof RegExp) {
      return this.process.output.search(ready) < 0
        ? `its output does not match ${ready}`
        : undefined;
    }
    if (typeof ready === "function") {
      return await this.#call(ready, timeout).then((why) => why && `"ready" ${why}`);
    }
    const status = await probe(this.baseUrl, ready);
    if (status === undefined) return `GET ${ready} got no answer`;
    return Number(status) < 500 ? undefined : `GET ${ready} was answered with a ${status}`;
  }

  /** A server that listens on "localhost" may do so on IPv6 alone. */
  async #findAddress(): Promise<boolean> {
    for (const host of this.#listened ? [] : ["127.0.0.1", "[::1]"]) {
      const address = `http://${host}:${this.process.place.port}`;
      if (!await probe(address)) continue;
      [this.baseUrl, this.#listened] = [address, true];
      break;
    }
    return this.#listened;
  }

  /** Calls one of the user's functions, and says how it failed, if it did. */
  async #call(
    hook: (instance: ServerInstance) => unknown,
    timeout: number,
  ): Promise<string | undefined> {
    try {
      const result = await within(
        (async () => await hook({ ...this.process.place, baseUrl: this.baseUrl }))(),
        timeout,
      );
      if (result === TIMED_OUT) return `took over ${timeout} ms`;
      if (!(result instanceof Response)) return result === false ? "returned false" : undefined;
      if (!result.bodyUsed) await within(result.arrayBuffer(), timeout);
      return result.status >= 400 ? `was answered with a ${result.status}` : undefined;
    } catch (error) {
      return `threw: ${messageOf(error).replace(/\.$/, "")}`;
    }
  }
}
