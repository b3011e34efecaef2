import type { Adapter } from "../domain/adapter.ts";
import type { Domain } from "../domain/domain.ts";

/** A running application, which any number of protocols and actors can reach. */
export interface System {
  readonly baseUrl: string;
  /** Whether Aver has started it, so that no proxy or stub is meant to stand before it. */
  readonly own?: boolean;
  /** The same object for as long as the application keeps its logins. */
  readonly instance: object;
  /** Where it runs elsewhere: opens two connections, so that two requests can leave at once. */
  warm?(): Promise<unknown>;
}

/** A domain, and the adapter that serves it in one scenario. */
export interface Binding {
  readonly domain: Domain;
  readonly adapter: Adapter;
}

/** A binding whose protocol has been set up. */
export interface Member extends Binding {
  readonly ctx: unknown;
  /** The system that its protocol started or found, if that has an address. */
  readonly system?: System;
  /** Whose session it is. */
  readonly actor?: string;
}
