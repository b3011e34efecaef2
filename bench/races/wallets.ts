import * as z from "zod";
import { action, adapt, defineDomain, query, unit } from "../../mod.ts";
import { demand } from "../explore/subject.ts";
import { KeyValues, Locks, type Subject } from "./subject.ts";

const owner = z.string().min(1).max(20);
const cents = z.number().int().min(1).max(10_000);

const domain = defineDomain({
  name: "wallets",
  actions: {
    open: action({ schema: z.object({ owner }) }),
    topUp: action({ schema: z.object({ owner, cents }) }),
    spend: action({ schema: z.object({ owner, cents }) }),
    send: action({ schema: z.object({ from: owner, to: owner, cents }) }),
    issueVoucher: action({ schema: z.object({ code: z.string().min(1).max(8), cents }) }),
    redeem: action({ schema: z.object({ owner, code: z.string().min(1).max(8) }) }),
    close: action({ schema: z.object({ owner }) }),
  },
  queries: { balance: query({ schema: z.object({ owner }), returns: z.number() }) },
});

const FAULTS = [
  "a top-up is lost",
  "the balance is checked before the lock",
  "a payment locks the sender first",
  "a voucher is redeemed twice",
  "closing takes no lock",
] as const;

/** In process, on storage that takes only microtasks, with no declared refusals. */
export const wallets: Subject = {
  faults: FAULTS,
  options: {},
  adapter(fault, wrap) {
    const has = (one: typeof FAULTS[number]) => fault === one;
    const protocol = unit(() => {
      const store = wrap(new KeyValues<number>(() => {}));
      const balance = async (owner: string) => {
        const cents = await store.get(`wallet ${owner}`);
        demand(cents !== undefined, "no such wallet");
        return cents;
      };
      const add = async (owner: string, cents: number) =>
        store.put(`wallet ${owner}`, await balance(owner) + cents);
      const cover = async (owner: string, cents: number) =>
        demand(await balance(owner) >= cents, "too little money");
      return { store, locks: new Locks(), balance, add, cover };
    });
    return adapt(domain, {
      protocol,
      actions: {
        open: ({ store, locks }, { owner }) =>
          locks.hold([owner], async () => {
            demand(await store.get(`wallet ${owner}`) === undefined, "it is open already");
            await store.put(`wallet ${owner}`, 0);
          }),
        topUp: ({ locks, add }, { owner, cents }) =>
          locks.hold(has("a top-up is lost") ? [] : [owner], () => add(owner, cents)),
        async spend({ locks, add, cover }, { owner, cents }) {
          const early = has("the balance is checked before the lock");
          if (early) await cover(owner, cents);
          await locks.hold([owner], async () => {
            if (!early) await cover(owner, cents);
            await add(owner, -cents);
          });
        },
        async send({ locks, add, cover, balance }, { from, to, cents }) {
          demand(from !== to, "it is the same wallet");
          const [first, second] = has("a payment locks the sender first")
            ? [from, to]
            : [from, to].sort();
          await locks.hold([first!], async () => {
            await balance(first!);
            await locks.hold([second!], async () => {
              await balance(to);
              await cover(from, cents);
              await add(from, -cents);
              await add(to, cents);
            });
          });
        },
        issueVoucher: ({ store, locks }, { code, cents }) =>
          locks.hold([`\0${code}`], async () => {
            demand(await store.get(`voucher ${code}`) === undefined, "the code is taken");
            await store.put(`voucher ${code}`, cents);
          }),
        redeem: ({ store, locks, add }, { owner, code }) =>
          locks.hold(
            has("a voucher is redeemed twice") ? [owner] : [`\0${code}`, owner],
            async () => {
              const cents = await store.get(`voucher ${code}`);
              demand(cents, "no such voucher");
              await add(owner, cents);
              await store.put(`voucher ${code}`, 0);
            },
          ),
        close: ({ store, locks, balance }, { owner }) =>
          locks.hold(has("closing takes no lock") ? [] : [owner], async () => {
            demand(await balance(owner) === 0, "it is not empty");
            await store.remove(`wallet ${owner}`);
          }),
      },
      queries: { balance: ({ balance }, { owner }) => balance(owner) },
    });
  },
};
