import type { Adapter } from "../../src/domain/adapter.ts";
import { globalValue } from "../../src/host/runtime.ts";
import type { Clues } from "../../src/scenario/clues.ts";

/** Which adapter a page is to use: a module's default export, or one that the module offers. */
export interface Pick {
  /** The number of the offer, in the order in which the module makes them. */
  readonly offer: number;
  /** Passed to that offer. */
  readonly argument: unknown;
}

/** Makes an adapter inside the page. */
export type Offer = (argument: never) => Adapter;

/** The global under which a page of `inBrowser` keeps the offers. Nowhere else has it. */
export const OFFERS: unique symbol = Symbol.for("aver.page.offers");

/** The list to add an offer to, where this code is running in such a page. */
export function offersOfPage(): Offer[] | undefined {
  return globalValue(OFFERS);
}

/** What the host asks of a page. */
export type Order =
  | { readonly type: "open"; readonly domain: string; readonly pick?: Pick }
  | {
    readonly type: "step";
    readonly section: keyof Adapter["handlers"];
    readonly name: string;
    readonly payload: unknown;
    readonly givesResult: boolean;
    /** The third argument, where the domain has actors. */
    readonly acting: readonly [] | readonly [unknown];
  }
  | { readonly type: "signIn"; readonly actor: string }
  | { readonly type: "onTestStart" | "onTestFail" | "onTestEnd"; readonly meta: unknown }
  | { readonly type: "close" };

/** An error, as it crosses from the page. */
export interface Thrown {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly clues?: Clues;
}

/** What a page answers: a packed value, or an error. */
export type Reply = { readonly value: string } | { readonly thrown: Thrown };
