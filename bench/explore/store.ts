import * as z from "zod";
import { action, adapt, defineDomain, query, unit } from "../../mod.ts";
import { demand, type Subject } from "./subject.ts";

const key = z.string().min(1).max(50);

const domain = defineDomain({
  name: "store",
  actions: {
    put: action({
      schema: z.object({
        key,
        value: z.union([z.string(), z.number(), z.boolean()]),
        seconds: z.int().min(1).max(3600).optional(),
      }),
    }),
    remove: action({ schema: z.object({ key }) }),
    rename: action({ schema: z.object({ source: key, target: key }) }),
    wait: action({ schema: z.object({ seconds: z.int().min(1).max(3600) }) }),
  },
  queries: {
    get: query({ schema: z.object({ key }) }),
    keys: query({ schema: z.object({ limit: z.int().min(0).max(20).default(20) }) }),
  },
});

const faults = {
  "a key is not encoded in its URL": 2,
  "a key is decoded twice": 2,
  "keys ignore letter case": 2,
  "a value of 0 or false reads as missing": 2,
  "an entry lives one second too long": 3,
  "a rename onto itself loses the entry": 3,
  "a limit of 0 means no limit": 2,
  "the sixth key evicts the first": 7,
};

/** Keys that pass through a URL, and entries that expire. */
export const store: Subject<keyof typeof faults> = {
  faults,
  adapter(fault) {
    const state = () => ({ now: 0, entries: new Map<string, { value: unknown; until: number }>() });
    const routed = (key: string) => {
      if (fault === "a key is not encoded in its URL") return key.split(/[/?#]/)[0]!;
      if (fault === "a key is decoded twice") {
        return key.replace(
          /%[\da-f]{2}/gi,
          (code) => String.fromCharCode(parseInt(code.slice(1), 16)),
        );
      }
      return fault === "keys ignore letter case" ? key.toLowerCase() : key;
    };
    return adapt(domain, {
      protocol: unit(state),
      actions: {
        put({ now, entries }, { key, value, seconds = Infinity }) {
          entries.set(routed(key), {
            value,
            until: now + seconds + (fault === "an entry lives one second too long" ? 1 : 0),
          });
          if (entries.size > 5 && fault === "the sixth key evicts the first") {
            entries.delete([...entries.keys()][0]!);
          }
        },
        remove: ({ entries }, { key }) => demand(entries.delete(routed(key)), "no such key"),
        rename({ entries }, { source, target }) {
          const entry = entries.get(routed(source));
          demand(entry, "no such key");
          if (source === target && fault !== "a rename onto itself loses the entry") return;
          entries.set(routed(target), entry).delete(routed(source));
        },
        wait(store, { seconds }) {
          store.now += seconds;
          for (const [key, { until }] of store.entries) {
            if (until <= store.now) store.entries.delete(key);
          }
        },
      },
      queries: {
        get({ entries }, { key }) {
          const value = entries.get(routed(key))?.value ?? null;
          return fault === "a value of 0 or false reads as missing" &&
              (value === 0 || value === false)
            ? null
            : value;
        },
        keys: ({ entries }, { limit }) =>
          [...entries.keys()].slice(
            0,
            limit || (fault === "a limit of 0 means no limit" ? Infinity : 0),
          ),
      },
    });
  },
};
