import * as z from "zod";
import { action, adapt, defineDomain, query, unit } from "../../mod.ts";
import { demand, type Subject } from "./subject.ts";

const ticket = z.object({ id: z.string() });

const domain = defineDomain({
  name: "tracker",
  actions: {
    file: action({
      schema: z.object({
        title: z.string().min(1).max(80),
        labels: z.array(z.enum(["bug", "idea", "chore"])).max(3).optional(),
      }),
    }),
    assign: action({ schema: ticket.extend({ to: z.email() }) }),
    move: action({
      schema: ticket.extend({ status: z.enum(["todo", "doing", "review", "done"]) }),
    }),
    block: action({ schema: ticket.extend({ by: z.string() }) }),
    archive: action({ schema: ticket }),
  },
  queries: { board: query(), workload: query({ schema: z.object({ person: z.email() }) }) },
});

const faults = {
  "the longest title loses a letter": 2,
  "a ticket can block itself": 2,
  "a blocked ticket can be finished": 6,
  "an archived ticket still counts as work": 4,
  "one ticket too many can be in progress": 8,
  "repeated labels are dropped": 2,
  "a ticket sent back from review loses its owner": 6,
};

interface Ticket {
  id: string;
  title: string;
  labels: string[];
  status: string;
  owner?: string;
  blockers: string[];
}

const NEXT: Record<string, string[]> = {
  todo: ["doing"],
  doing: ["todo", "review"],
  review: ["doing", "done"],
  done: [],
};

/** A workflow over ids that the system makes, and that only a query reveals. */
export const tracker: Subject<keyof typeof faults> = {
  faults,
  adapter(fault) {
    const state = () => ({ tickets: [] as Ticket[], archived: [] as Ticket[] });
    const find = ({ tickets }: ReturnType<typeof state>, id: string) => {
      const found = tickets.find((one) => one.id === id);
      demand(found, "no such ticket");
      return found;
    };
    return adapt(domain, {
      protocol: unit(state),
      actions: {
        file({ tickets, archived }, { title, labels = [] }) {
          tickets.push({
            id: `T-${(tickets.length + archived.length + 1) * 7919}`,
            title: fault === "the longest title loses a letter" ? title.slice(0, 79) : title,
            labels: fault === "repeated labels are dropped" ? [...new Set(labels)] : labels,
            status: "todo",
            blockers: [],
          });
        },
        assign: (board, { id, to }) => find(board, id).owner = to,
        move(board, { id, status }) {
          const ticket = find(board, id);
          demand(NEXT[ticket.status]!.includes(status), "that move is not allowed");
          const doing = board.tickets.filter((one) => one.status === "doing").length;
          demand(
            status !== "doing" ||
              doing < (fault === "one ticket too many can be in progress" ? 4 : 3),
            "too much is in progress",
          );
          const blocked = board.tickets.some((one) =>
            ticket.blockers.includes(one.id) && one.status !== "done"
          );
          demand(
            status !== "done" || !blocked || fault === "a blocked ticket can be finished",
            "the ticket is blocked",
          );
          if (
            ticket.status === "review" && status === "doing" &&
            fault === "a ticket sent back from review loses its owner"
          ) delete ticket.owner;
          ticket.status = status;
        },
        block(board, { id, by }) {
          demand(
            id !== by || fault === "a ticket can block itself",
            "a ticket cannot block itself",
          );
          find(board, id).blockers.push(find(board, by).id);
        },
        archive(board, { id }) {
          board.archived.push(...board.tickets.splice(board.tickets.indexOf(find(board, id)), 1));
        },
      },
      queries: {
        board: ({ tickets }) => tickets.map(({ blockers: _hidden, ...ticket }) => ticket),
        workload: ({ tickets, archived }, { person }) =>
          [...tickets, ...fault === "an archived ticket still counts as work" ? archived : []]
            .filter(({ owner }) => owner === person).length,
      },
    });
  },
};
