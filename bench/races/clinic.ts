import { Hono } from "hono";
import * as z from "zod";
import { action, adapt, defineDomain, query } from "../../mod.ts";
import { http } from "../../protocols/http/mod.ts";
import { demand } from "../explore/subject.ts";
import { KeyValues, Locks, type Subject, turn } from "./subject.ts";

const slotId = z.string();
const refusals = ["unknown", "taken", "free", "not-yours", "too-many", "exists"];

const domain = defineDomain({
  name: "clinic",
  actors: ["ann", "bob"],
  actions: {
    offer: action({
      schema: z.object({ hour: z.number().int().min(8).max(17) }),
      returns: z.object({ slotId }),
      refusals,
    }),
    withdraw: action({ schema: z.object({ slotId }), refusals }),
    book: action({ schema: z.object({ slotId }), refusals }),
    cancel: action({ schema: z.object({ slotId }), refusals }),
    move: action({ schema: z.object({ fromSlotId: slotId, toSlotId: slotId }), refusals }),
    annotate: action({ schema: z.object({ slotId, note: z.string().min(1).max(20) }), refusals }),
  },
  queries: { day: query<unknown[]>() },
});

interface Slot {
  readonly id: string;
  readonly hour: number;
  readonly notes: readonly string[];
  readonly patient?: string;
}

const FAULTS = [
  "a slot is booked twice",
  "one hour is offered twice",
  "a note revives a withdrawn slot",
  "a patient passes the limit of two",
  "a move locks only the slot that it leaves",
] as const;

function createApp(store: KeyValues<Slot>, has: (fault: typeof FAULTS[number]) => boolean): Hono {
  const locks = new Locks();
  const slot = async (id: string) => {
    const found = await store.get(id);
    demand(found, "unknown");
    return found;
  };
  const free = async (id: string) => {
    const found = await slot(id);
    demand(!found.patient, "taken");
    return found;
  };
  const own = async (id: string, patient: string) => {
    const found = await slot(id);
    demand(found.patient === patient, found.patient ? "not-yours" : "free");
    return found;
  };
  type Body = Record<"slotId" | "fromSlotId" | "toSlotId" | "note", string> & { hour: number };
  const routes: Record<string, (body: Body, patient: string) => Promise<unknown>> = {
    offer: ({ hour }) =>
      locks.hold(has("one hour is offered twice") ? [] : ["hours"], async () => {
        demand((await store.all()).every((one) => one.hour !== hour), "exists");
        const id = crypto.randomUUID();
        await store.put(id, { id, hour, notes: [] });
        return { slotId: id };
      }),
    withdraw: ({ slotId }) =>
      locks.hold([slotId], async () => store.remove((await free(slotId)).id)),
    book: ({ slotId }, patient) =>
      locks.hold([
        ...has("a patient passes the limit of two") ? [] : [`\0${patient}`],
        ...has("a slot is booked twice") ? [] : [slotId],
      ], async () => {
        const found = await free(slotId);
        demand((await store.all()).filter((one) => one.patient === patient).length < 2, "too-many");
        await store.put(slotId, { ...found, patient });
      }),
    cancel: ({ slotId }, patient) =>
      locks.hold(
        [slotId],
        async () => store.put(slotId, { ...await own(slotId, patient), patient: undefined }),
      ),
    move: ({ fromSlotId: from, toSlotId: to }, patient) =>
      locks.hold([
        `\0${patient}`,
        ...has("a move locks only the slot that it leaves") ? [from] : new Set([from, to].sort()),
      ], async () => {
        const [old, next] = [await own(from, patient), await free(to)];
        await store.put(to, { ...next, patient });
        await store.put(from, { ...old, patient: undefined });
      }),
    annotate: ({ slotId, note }) =>
      locks.hold(
        [has("a note revives a withdrawn slot") ? `notes ${slotId}` : slotId],
        async () => {
          const found = await slot(slotId);
          await store.put(slotId, { ...found, notes: [...found.notes, note] });
        },
      ),
  };
  return new Hono()
    .get("/day", async (c) => c.json((await store.all()).sort((a, b) => a.hour - b.hour)))
    .post(
      "/:name",
      async (c) =>
        c.json(
          await routes[c.req.param("name")]!(await c.req.json(), c.req.header("x-patient")!) ?? {},
        ),
    )
    .onError((error, c) => c.json({ reason: error.message }, 409));
}

/** Over HTTP, with actors and random ids, on storage that takes a turn of the event loop. */
export const clinic: Subject = {
  faults: FAULTS,
  options: {
    normalize: (result, name) =>
      name === "day" ? result.map(({ id: _id, ...rest }: Slot) => rest) : {},
  },
  adapter: (fault, wrap) =>
    adapt(domain, {
      protocol: http({
        app: () => createApp(wrap(new KeyValues<Slot>(turn)), (one) => one === fault),
      }),
      signIn: (api, actor) => api.headers.set("x-patient", actor),
      actions: {
        offer: (api, body) => api.post("/offer", body).json(),
        withdraw: (api, body) => api.post("/withdraw", body).orThrow(),
        book: (api, body) => api.post("/book", body).orThrow(),
        cancel: (api, body) => api.post("/cancel", body).orThrow(),
        move: (api, body) => api.post("/move", body).orThrow(),
        annotate: (api, body) => api.post("/annotate", body).orThrow(),
      },
      queries: { day: (api) => api.get("/day").json() },
    }),
};
