import { join } from "node:path";
import { DatabaseSync, type SQLInputValue } from "node:sqlite";
import * as z from "zod";
import { action, adapt, defineDomain, query, refusal, unit } from "../../mod.ts";
import { project } from "../measure.ts";
import { Locks, type Subject, turn } from "./subject.ts";

const handle = z.string().min(1).max(12);
const threadId = z.number().int().positive();
const refusals = ["taken", "unknown", "closed", "voted", "stale"];

const domain = defineDomain({
  name: "forum",
  actions: {
    register: action({ schema: z.object({ handle }), refusals }),
    rename: action({ schema: z.object({ handle, newHandle: handle }), refusals }),
    start: action({ schema: z.object({ handle }), returns: z.object({ threadId }), refusals }),
    reply: action({ schema: z.object({ handle, threadId }), refusals }),
    upvote: action({ schema: z.object({ handle, threadId }), refusals }),
    closeThread: action({ schema: z.object({ threadId }), refusals }),
    deleteThread: action({ schema: z.object({ threadId }), refusals }),
  },
  queries: {
    members: query<unknown>(),
    thread: query({ schema: z.object({ threadId }), returns: z.unknown(), refusals }),
  },
});

const FAULTS = [
  "a handle is registered twice",
  "renaming takes its lock after the check",
  "a reply goes to a deleted thread",
  "a vote is lost",
] as const;

type Row = Record<string, SQLInputValue>;

let file: DatabaseSync | undefined;

/** One SQLite file, emptied, behind methods that each take a turn of the event loop. */
function openStore(): { all(sql: string, ...values: SQLInputValue[]): Promise<Row[]> } {
  const db = file ??= new DatabaseSync(join(project({}), "forum.db"));
  db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; BEGIN;
    CREATE TABLE IF NOT EXISTS members (id INTEGER PRIMARY KEY, handle TEXT);
    CREATE TABLE IF NOT EXISTS threads (id INTEGER PRIMARY KEY AUTOINCREMENT, score INTEGER, closed INTEGER);
    CREATE TABLE IF NOT EXISTS replies (thread INTEGER, member INTEGER);
    CREATE TABLE IF NOT EXISTS votes (thread INTEGER, member INTEGER, UNIQUE (thread, member));
    DELETE FROM members; DELETE FROM threads; DELETE FROM replies; DELETE FROM votes; DELETE FROM sqlite_sequence;
    COMMIT`);
  return {
    async all(sql, ...values) {
      await turn();
      return db.prepare(sql).all(...values) as Row[];
    },
  };
}

function createForum(db: ReturnType<typeof openStore>) {
  const one = async (reason: string, sql: string, ...values: SQLInputValue[]) => {
    const [row] = await db.all(sql, ...values);
    if (!row) throw refusal(reason);
    return row;
  };
  return {
    db,
    one,
    locks: new Locks(),
    member: async (handle: string) =>
      (await one("unknown", "SELECT id FROM members WHERE handle = ?", handle)).id!,
    unused: (handle: string) =>
      one("taken", "SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM members WHERE handle = ?)", handle),
    async open(id: number) {
      const thread = await one("unknown", "SELECT * FROM threads WHERE id = ?", id);
      if (thread.closed) throw refusal("closed");
      return thread;
    },
  };
}

/** In process, on a SQLite file, with ids that count up. Closing a thread locks optimistically. */
export const forum: Subject = {
  faults: FAULTS,
  options: {},
  adapter(fault, wrap) {
    const has = (one: typeof FAULTS[number]) => fault === one;
    return adapt(domain, {
      protocol: unit(() => createForum(wrap(openStore()))),
      actions: {
        register: ({ db, locks, unused }, { handle }) =>
          locks.hold(has("a handle is registered twice") ? [] : ["handles"], async () => {
            await unused(handle);
            await db.all("INSERT INTO members (handle) VALUES (?)", handle);
          }),
        async rename({ db, locks, unused, member }, { handle, newHandle }) {
          const early = has("renaming takes its lock after the check");
          if (early) await unused(newHandle);
          await locks.hold(["handles"], async () => {
            if (!early) await unused(newHandle);
            await db.all(
              "UPDATE members SET handle = ? WHERE id = ?",
              newHandle,
              await member(handle),
            );
          });
        },
        async start({ db, member }, { handle }) {
          await member(handle);
          const [row] = await db.all(
            "INSERT INTO threads (score, closed) VALUES (0, 0) RETURNING id",
          );
          return { threadId: Number(row!.id) };
        },
        reply: ({ db, locks, member, open }, { handle, threadId }) =>
          locks.hold(has("a reply goes to a deleted thread") ? [] : [`${threadId}`], async () => {
            await open(threadId);
            await db.all("INSERT INTO replies VALUES (?, ?)", threadId, await member(handle));
          }),
        upvote: ({ db, one, locks, member, open }, { handle, threadId }) =>
          locks.hold(has("a vote is lost") ? [] : [`${threadId}`], async () => {
            const { score } = await open(threadId);
            await one(
              "voted",
              "INSERT OR IGNORE INTO votes VALUES (?, ?) RETURNING 1",
              threadId,
              await member(handle),
            );
            await db.all("UPDATE threads SET score = ? WHERE id = ?", Number(score) + 1, threadId);
          }),
        async closeThread({ one, open }, { threadId }) {
          const { score } = await open(threadId);
          await one(
            "stale",
            "UPDATE threads SET closed = 1 WHERE id = ? AND score = ? AND NOT closed RETURNING 1",
            threadId,
            score!,
          );
        },
        deleteThread: ({ db, one, locks }, { threadId }) =>
          locks.hold([`${threadId}`], async () => {
            await one("unknown", "DELETE FROM threads WHERE id = ? RETURNING 1", threadId);
            await db.all("DELETE FROM replies WHERE thread = ?", threadId);
          }),
      },
      queries: {
        members: ({ db }) =>
          db.all(
            "SELECT handle, (SELECT count(*) FROM replies WHERE member = id) AS replies FROM members ORDER BY handle",
          ),
        thread: ({ one }, { threadId }) =>
          one("unknown", "SELECT score, closed FROM threads WHERE id = ?", threadId),
      },
    });
  },
};
