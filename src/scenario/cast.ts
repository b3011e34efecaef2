import type { Adapter } from "../domain/adapter.ts";
import type { Domain } from "../domain/domain.ts";
import { type ActorSession, OPEN_SESSION, type Protocol } from "../domain/protocol.ts";
import { aName } from "../text/options.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { errorAt } from "./call-site.ts";
import { withNote } from "./errors.ts";
import type { Member, System } from "./member.ts";

/** A session that a scenario opened beside its own contexts. */
export interface Guest extends Pick<ActorSession, "onTestFail" | "close"> {
  readonly member: Member;
  /** What tells its evidence from the scenario's own. */
  readonly label: string;
}

/** What each adapter's actors were signed in with, by the instance that knows those logins. */
const logins = new WeakMap<object, Map<Adapter, Map<string, unknown>>>();

function entryOf<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

/** Throws where what `signIn` returned shows a failure. Playwright's responses have `status()`. */
function checkSignIn(result: unknown): void {
  if (result === false) throw new Error("signIn() returned false.");
  const response = Object(result);
  if (!("ok" in response && "headers" in response)) return;
  const status = typeof response.status === "function" ? response.status() : response.status;
  if (status >= 400) throw new Error(`signIn() was answered with a ${status}.`);
}

/** Why someone cannot act in a domain, if they cannot. */
export function objectionToActor({ name, actors }: Domain, actor: string): string | undefined {
  if (!aName[1](actor)) return `the actor must be ${aName[0]}.`;
  if (!actors) {
    return `domain ${show(name)} has no actors. Add actors: [${show(actor)}] to defineDomain().`;
  }
  return actors === true || actors.includes(actor)
    ? undefined
    : unknownName("actor", actor, actors);
}

/** Opens the sessions of a scenario's actors and of `givenVia`, each on its first step. */
export class Cast {
  /** What has been opened, oldest first. */
  readonly guests: Guest[] = [];
  /** The system that the protocol which is being set up has to join, in place of starting one. */
  offer: { readonly system: System; taken: boolean } | undefined;
  readonly #actors = new Map<Member, Map<string, Promise<Member>>>();
  readonly #vias = new Map<Member, Promise<Member>>();
  #joining: Promise<unknown> = Promise.resolve();
  #dismissed = false;

  constructor(readonly prepare?: (protocol: Protocol) => unknown) {}

  /** The member that takes a step of `home`'s, as an actor or through its `givenVia`. */
  async memberFor(home: Member, actor: string | undefined, via: boolean): Promise<Member> {
    const base = via ? await entryOf(this.#vias, home, () => this.#joinInTurn(home)) : home;
    if (actor === undefined) return base;
    return await entryOf(
      entryOf(this.#actors, base, () => new Map()),
      actor,
      () => this.#signIn(base, actor, via),
    );
  }

  /** Gives the guests to close, newest first. One that opens after this is closed at once. */
  dismiss(): Guest[] {
    this.#dismissed = true;
    return this.guests.splice(0).reverse();
  }

  async #admit(guest: Guest): Promise<void> {
    if (!this.#dismissed) return void this.guests.push(guest);
    await guest.close?.();
    throw new Error("The scenario ended before the session was open.");
  }

  /** One at a time, since there is one offer. */
  #joinInTurn(home: Member): Promise<Member> {
    const joined = this.#joining.then(() => this.#join(home));
    this.#joining = joined.catch(() => {});
    return joined;
  }

  async #join({ domain, system, adapter: { protocol: own, givenVia } }: Member): Promise<Member> {
    const adapter = givenVia!;
    const { protocol } = adapter;
    const cannot = (why: string) =>
      errorAt(
        undefined,
        `"givenVia" cannot reach the system of adapter ${show(own.name)}: ${why}. ` +
          `Both protocols have to be http() or playwright(), and the scenario's needs an "app", a "server" or a "baseUrl".`,
      );
    if (!system) throw cannot("that has no address");
    await this.prepare?.(protocol);
    const offer = this.offer = { system, taken: false };
    let ctx: unknown;
    try {
      ctx = await protocol.setup();
    } finally {
      this.offer = undefined;
    }
    const member = { domain, adapter, ctx, system };
    await this.#admit({
      member,
      label: `via ${protocol.name}`,
      onTestFail: (meta) => protocol.onTestFail?.(ctx, meta),
      close: () => protocol.teardown(ctx),
    });
    if (!offer.taken) throw cannot(`protocol ${show(protocol.name)} would set up another`);
    return member;
  }

  async #signIn(base: Member, actor: string, via: boolean): Promise<Member> {
    const { adapter, adapter: { protocol }, system } = base;
    const known = adapter.reuseSignIn
      ? entryOf(
        entryOf(logins, system?.instance ?? adapter, () => new Map()),
        adapter,
        () => new Map(),
      )
      : undefined;
    const saved = known?.get(actor);
    const session = await protocol[OPEN_SESSION]?.(base.ctx, actor, saved) ?? { context: base.ctx };
    const member = { ...base, ctx: session.context, actor };
    await this.#admit({
      member,
      label: via ? `${actor}, via ${protocol.name}` : actor,
      onTestFail: (meta) => session.onTestFail?.(meta),
      close: () => session.close?.(),
    });
    if (saved !== undefined || !adapter.signIn) return member;
    try {
      checkSignIn(await adapter.signIn(member.ctx, actor));
    } catch (error) {
      throw withNote(error, `Adapter ${show(protocol.name)} could not sign in ${show(actor)}.`);
    }
    const login = await session.signedIn?.();
    known?.set(actor, login);
    return member;
  }
}
