// Runs inside the page, where it carries out the host's orders on the user's adapter.
import { type Adapter, serves } from "../../src/domain/adapter.ts";
import { allOperations } from "../../src/domain/operation.ts";
import { type Clues, cluesOf, wordsIn } from "../../src/scenario/clues.ts";
import { attemptAll, toError } from "../../src/scenario/errors.ts";
import { evidentCrash } from "../../src/scenario/evident-crash.ts";
import { show } from "../../src/text/show.ts";
import { type Offer, OFFERS, type Order, type Reply } from "./channel.ts";
import { pack, unpack } from "./codec.ts";

export { loose, strict } from "./assert.ts";

/** Where this file is, for the bundler. */
export const PAGE_MODULE: string = import.meta.url;

let adapter: Adapter;
let ctx: unknown;
const cleanups: Array<() => unknown> = [];

/** Carries out one packed order. */
export async function obey(packed: string): Promise<Reply> {
  try {
    const order = unpack(packed) as Order;
    const value = await carryOut(order);
    return {
      value: pack(
        value,
        order.type === "step" ? `The result of ${show(order.name)}: result` : "A hook's result",
      ),
    };
  } catch (error) {
    const { name, message, stack } = toError(error);
    return { thrown: { name, message, stack, clues: allClues(error) } };
  }
}

/** All that the host needs to judge an error, whose own fields stay here. */
function allClues(error: unknown): Clues {
  const clues = cluesOf(error);
  const reasons = [...wordsIn(error, "reason", "code"), ...clues.reasons ?? []];
  try {
    reasons.push(...wordsIn({ reason: adapter.refusalOf?.(error) }, "reason"));
  } catch { /* It is then no refusal that the adapter knows. */ }
  return { ...clues, reasons, crash: evidentCrash(error) };
}

async function carryOut(order: Order): Promise<unknown> {
  switch (order.type) {
    case "open":
      return await open(order);
    case "step": {
      const handler = adapter.handlers[order.section][order.name];
      if (!handler) {
        throw new Error(
          `Cannot run ${show(order.name)}: the module's adapter has no handler for it.`,
        );
      }
      const result = await handler.call(
        adapter.handlers[order.section],
        ctx,
        order.payload,
        ...order.acting,
      );
      // No other result is anyone's business, but for an assertion's where it is `false`.
      return order.givesResult || result === false ? result : undefined;
    }
    case "signIn":
      return await adapter.signIn?.(ctx, order.actor) !== false;
    case "close":
      return await attemptAll(cleanups);
    default: {
      const result = await adapter.protocol[order.type]?.(ctx, order.meta as never);
      // An error that a step's timer is about to throw has to come before the scenario's end.
      if (order.type === "onTestEnd") await new Promise((resolve) => setTimeout(resolve));
      return order.type === "onTestFail" ? result : undefined;
    }
  }
}

/** Sets the module's adapter up, and gives the operations that it has handlers for. */
async function open({ domain, pick }: Extract<Order, { type: "open" }>): Promise<string[]> {
  const offers: Offer[] = [];
  Object.assign(globalThis, { [OFFERS]: offers });
  const address = new URL("/module.js", PAGE_MODULE).href;
  const exported = (await import(address)).default;
  adapter = pick ? offers[pick.offer]?.(pick.argument as never) : exported;
  if (!adapter?.handlers) {
    throw new TypeError(
      pick
        ? "The module did not call specify.browser() in the page as it did on the host."
        : `The module's default export must be an adapter, but is ${show(exported, 80)}.`,
    );
  }
  if (!pick && adapter.domain.name !== domain) {
    throw new TypeError(
      `The module's adapter implements ${show(adapter.domain.name)}, not ${show(domain)}.`,
    );
  }
  const { protocol } = adapter;
  await protocol.beforeAll?.();
  cleanups.unshift(() => protocol.afterAll?.());
  ctx = await protocol.setup();
  cleanups.unshift(() => protocol.teardown(ctx));
  return allOperations(adapter.domain).filter(({ kind, name }) => serves(adapter, kind, name)).map((
    { kind, name },
  ) => `${kind} ${name}`);
}
