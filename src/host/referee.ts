import { shared } from "./shared.ts";

/** A call of a method that `interleave()` has wrapped. */
export interface StoreCall {
  /** The way to the method, such as `users.findOne`. */
  readonly name: string;
  readonly args: readonly unknown[];
  /** Whether it is written as `async`, and so can be put off without its caller noticing. */
  readonly isAsync: boolean;
  run(): unknown;
}

/** What stores, clients and servers tell while two actions race, so that it can hold either back. */
export interface Referee {
  /** Makes a store's call, now or once it is its action's turn. */
  call(call: StoreCall): unknown;
  /** A request is leaving for an application that Aver serves. It carries the ticket, if there is one. */
  depart(): string | undefined;
  /** A request with a ticket is there, body and all. It is served when the referee says. */
  arrive<T>(ticket: string, serve: () => Promise<T>): Promise<T>;
}

/** The header that has a request's ticket. */
export const TICKET = "x-aver-race";

/** It is `on` throughout a test of `races`, and has a referee while a pair runs. */
export const racing: { on?: boolean; referee?: Referee } = shared("racing", () => ({}));
