import * as z from "zod";
import { action, adapt, defineDomain, query, unit } from "../../mod.ts";
import { demand, type Subject } from "./subject.ts";

const id = z.string().min(1).max(20);
const cents = z.int().min(1).max(100_000);

const domain = defineDomain({
  name: "bank",
  actions: {
    open: action({ schema: z.object({ id }) }),
    deposit: action({ schema: z.object({ account: id, cents }) }),
    withdraw: action({ schema: z.object({ account: id, cents }) }),
    transfer: action({ schema: z.object({ from: id, to: id, cents }) }),
    freeze: action({ schema: z.object({ account: id }) }),
    close: action({ schema: z.object({ account: id }) }),
  },
  queries: { balance: query({ schema: z.object({ of: id }) }) },
});

const faults = {
  "a transfer to the same account makes money": 4,
  "the whole balance cannot be withdrawn": 3,
  "a frozen account can still transfer": 5,
  "a refused transfer keeps the debit": 4,
  "a cached balance outlives a transfer in": 6,
  "the daily limit lets one cent more through": 3,
  "a reopened account is still frozen": 5,
};

/** Accounts with names that the caller chooses, and amounts that depend on each other. */
export const bank: Subject<keyof typeof faults> = {
  faults,
  adapter(fault) {
    const state = () => ({
      balances: new Map<string, number>(),
      frozen: new Set<string>(),
      cache: new Map<string, number>(),
      withdrawn: 0,
    });
    type State = ReturnType<typeof state>;
    const balanceOf = ({ balances }: State, account: string) => {
      demand(balances.has(account), "no such account");
      return balances.get(account)!;
    };
    const set = (bank: State, account: string, cents: number) => {
      bank.balances.set(account, cents);
      bank.cache.delete(account);
    };
    return adapt(domain, {
      protocol: unit(state),
      actions: {
        open(bank, { id }) {
          demand(!bank.balances.has(id), "the account exists");
          set(bank, id, 0);
        },
        deposit(bank, { account, cents }) {
          demand(!bank.frozen.has(account), "the account is frozen");
          set(bank, account, balanceOf(bank, account) + cents);
        },
        withdraw(bank, { account, cents }) {
          const left = balanceOf(bank, account) - cents;
          demand(!bank.frozen.has(account), "the account is frozen");
          demand(
            left >= (fault === "the whole balance cannot be withdrawn" ? 1 : 0),
            "too little money",
          );
          demand(
            bank.withdrawn + cents <=
              (fault === "the daily limit lets one cent more through" ? 751 : 750),
            "over the limit of 750",
          );
          bank.withdrawn += cents;
          set(bank, account, left);
        },
        transfer(bank, { from, to, cents }) {
          const left = balanceOf(bank, from) - cents;
          demand(
            !bank.frozen.has(from) || fault === "a frozen account can still transfer",
            "the account is frozen",
          );
          demand(left >= 0, "too little money");
          if (fault === "a refused transfer keeps the debit" && from !== to) set(bank, from, left);
          const before = balanceOf(bank, to);
          demand(!bank.frozen.has(to), "the receiver is frozen");
          if (from === to && fault !== "a transfer to the same account makes money") return;
          set(bank, from, left);
          if (fault === "a cached balance outlives a transfer in") {
            bank.balances.set(to, before + cents);
          } else set(bank, to, before + cents);
        },
        freeze(bank, { account }) {
          balanceOf(bank, account);
          bank.frozen.add(account);
        },
        close(bank, { account }) {
          demand(balanceOf(bank, account) === 0, "the account is not empty");
          bank.balances.delete(account);
          bank.cache.delete(account);
          if (fault !== "a reopened account is still frozen") bank.frozen.delete(account);
        },
      },
      queries: {
        balance: (bank, { of }) =>
          bank.cache.get(of) ?? bank.cache.set(of, balanceOf(bank, of)).get(of),
      },
    });
  },
};
