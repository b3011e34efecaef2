import * as z from "zod";
import { action, adapt, defineDomain, query, refusal, unit } from "../../mod.ts";

const id = z.object({ id: z.string().min(1) });

export const staff = defineDomain({
  name: "staff",
  actors: ["boss", "clerk"],
  actions: {
    hire: action({
      schema: z.object({ name: z.string().min(1) }),
      returns: z.object({ id: z.string(), desk: z.int() }),
      refusals: ["forbidden"],
    }),
    note: action({ schema: id.extend({ text: z.string() }), refusals: ["unknown"] }),
    dismiss: action({ schema: id, refusals: ["forbidden", "unknown"] }),
  },
  queries: { notes: query({ schema: id, refusals: ["unknown"] }) },
});

export const withoutIds = { hire: ({ desk }) => desk };

/** Its ids count up from `emp-${first}`. `faults` names what it gets wrong. */
export function office(name, { first = 1, faults = [], pause } = {}) {
  const refuse = (reason) => {
    throw refusal(reason);
  };
  const find = ({ people }, id) => people.get(id) ?? refuse("unknown");
  return adapt(staff, {
    protocol: { ...unit(() => ({ people: new Map(), hired: 0 })), name },
    actions: {
      async hire(state, _payload, { actor }) {
        await pause?.();
        if (actor !== "boss") refuse("forbidden");
        const id = `emp-${first + state.hired++}`;
        state.people.set(id, []);
        return { id, desk: faults.includes("desk") ? state.people.size : state.hired };
      },
      note(state, { id, text }) {
        const notes = find(state, id);
        notes.push(faults.includes("crash") && text === "" ? notes[99].length : text.length);
      },
      dismiss(state, { id }, { actor }) {
        if (actor !== "boss" && !faults.includes("permission")) {
          refuse(faults.includes("reason") ? "unknown" : "forbidden");
        }
        find(state, id);
        state.people.delete(id);
      },
    },
    queries: { notes: (state, { id }) => find(state, id) },
  });
}
