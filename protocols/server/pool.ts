import { shared } from "../../src/host/shared.ts";
import { attemptAll, combine } from "../../src/scenario/errors.ts";
import type { Session } from "../../src/scenario/session.ts";
import { muffle } from "../../src/scenario/watched.ts";
import { outlivesFile } from "../../src/suite/file/outliving.ts";
import { running } from "../../src/suite/run/test-context.ts";
import { show } from "../../src/text/show.ts";
import type { OpenTarget, SystemSource } from "../app.ts";
import { Instance } from "./instance.ts";
import type { ServerOptions } from "./options.ts";

/** One scenario's hold on an instance, which several of its protocols may share. */
interface Lease {
  readonly instance: Promise<Instance>;
  users: number;
  failed?: boolean;
}

/** An instance that waits for its next scenario. It is `suspect` where its last one failed. */
interface Idle {
  readonly instance: Instance;
  readonly suspect?: boolean;
  readonly scenario?: string;
}

/** The pools that keep an instance for a later spec file, the longest idle first. */
const lingering = shared("lingering-servers", () => new Set<Pool>());
const MAX_LINGERING = 3;

/** The instances of one server. None serves two scenarios at once. */
export class Pool implements SystemSource {
  readonly #idle: Idle[] = [];
  readonly #leases = new Map<object, Lease>();
  readonly #stopping: Array<Promise<void>> = [];
  /** The deaths that came when a scenario had passed already. They fail the file. */
  readonly #deaths: Error[] = [];
  /** The error of a start that timed out, which a file's other scenarios need not wait for again. */
  #neverReady: Error | undefined;
  #holders = 0;
  #lingers = false;

  constructor(readonly options: ServerOptions) {}

  hold(): void {
    if (this.#holders++ === 0) this.#neverReady = undefined;
    lingering.delete(this);
  }

  async release(): Promise<void> {
    if (--this.#holders > 0) return;
    await this.#stopped();
    for (const kept of this.#idle.splice(0)) {
      if (await this.#survives(kept)) this.#idle.push(kept);
    }
    if (this.#lingers && this.#idle.length > 0) lingering.add(this);
    else await this.#drain();
    const [oldest] = lingering;
    if (lingering.size > MAX_LINGERING) await oldest!.#drain();
    if (this.#deaths.length > 0) throw combine(this.#deaths.splice(0));
  }

  async open(session: Session | undefined): Promise<OpenTarget> {
    const scenario = running()?.scenario?.name;
    this.#lingers = outlivesFile() && scenario !== undefined;
    const owner = session ?? {};
    const lease = this.#leases.get(owner) ?? { instance: this.#take(), users: 0 };
    const first = lease.users++ === 0;
    this.#leases.set(owner, lease);
    const instance = await (session?.offTheClock(lease.instance) ?? lease.instance).catch(
      (error) => {
        this.#leases.delete(owner);
        throw error;
      },
    );
    if (first && session) this.#watch(instance, session, () => this.#leases.get(owner) === lease);
    return {
      baseUrl: instance.baseUrl,
      instance,
      evidence: async () => {
        if (lease.failed) return [];
        lease.failed = true;
        const death = await instance.death();
        const text = [instance.lastOutput, death && `(The server ${death}.)`].filter(Boolean).join(
          "\n",
        );
        return text ? [{ name: "Server output", text }] : [];
      },
      stop: async () => {
        if (--lease.users > 0) return;
        this.#leases.delete(owner);
        if (this.options.per === "scenario" || session?.abandoned) this.#stop(instance);
        else this.#idle.push({ instance, suspect: lease.failed, scenario });
        if (this.#holders === 0) await this.#drain();
      },
    };
  }

  /** A death fails the scenario that it came in, even where no step was left to notice it. */
  #watch(instance: Instance, session: Session, held: () => boolean): void {
    instance.process.onExit = (ending) => held() && session.witness(`the server ${ending}`);
    session.finalChecks.push(async () => {
      const death = await instance.death();
      if (death) throw instance.error(`${death} during the scenario`);
    });
  }

  async #take(): Promise<Instance> {
    for (let kept; (kept = this.#idle.pop());) {
      const { instance, suspect } = kept;
      if (!await this.#survives(kept)) continue;
      try {
        // A failure may have left it hung, and that must not fail all the scenarios after it.
        if (!suspect || await instance.answers()) {
          await instance.reset();
          instance.process.forgetOutput();
          return instance;
        }
      } catch (error) {
        if (!await this.#survives(kept)) continue;
        this.#stop(instance);
        throw error;
      }
      this.#stop(instance);
    }
    // The old one may hold more than its port, such as a container's name.
    await this.#stopped();
    if (this.#neverReady && this.#holders > 0) throw this.#neverReady;
    const instance = await Instance.start(this.options, (error) => this.#neverReady = error);
    instance.process.forgetOutput();
    return instance;
  }

  /** Whether an idle instance is still there. What is left of one that is not is stopped. */
  async #survives({ instance, suspect, scenario }: Idle): Promise<boolean> {
    const death = await instance.death();
    if (!death) return true;
    const last = scenario === undefined ? "its last scenario" : show(scenario);
    if (!suspect) this.#deaths.push(instance.error(`${death} after ${last} had ended`));
    this.#stop(instance);
    return false;
  }

  #stop({ process }: Instance): void {
    this.#stopping.push(muffle(process.stop()));
  }

  #stopped(): Promise<void> {
    return attemptAll(this.#stopping.splice(0).map((stopping) => () => stopping));
  }

  #drain(): Promise<void> {
    lingering.delete(this);
    for (const { instance } of this.#idle.splice(0)) this.#stop(instance);
    return this.#stopped();
  }
}
