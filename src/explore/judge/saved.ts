import { existsSync, rmSync } from "node:fs";
import { parse, stringify } from "devalue";
import * as z from "zod/mini";
import { allOperations, type Operation } from "../../domain/operation.ts";
import { shortPath } from "../../host/paths.ts";
import { readBytes } from "../../host/read.ts";
import { permits } from "../../host/runtime.ts";
import { stateFolder, writeAtomically } from "../../host/write.ts";
import { messageOf } from "../../scenario/errors.ts";
import { decodeText } from "../../text/decode.ts";
import { show } from "../../text/show.ts";
import { type Move, newMove, Ref, slotsOf } from "../play/move.ts";
import type { Vocabulary } from "../values/vocabulary.ts";

const VERSION = 1;

const FILE = z.object({
  version: z.literal(VERSION),
  cases: z.array(z.object({
    adapters: z.array(z.string()),
    at: z.optional(z.number()),
    /** Each payload is in devalue's form. A reference names its move by that one's place. */
    moves: z.array(
      z.object({
        kind: z.string(),
        name: z.string(),
        actor: z.optional(z.string()),
        payload: z.string(),
      }),
    ),
  })),
});

type Stored = z.infer<typeof FILE>["cases"][number];

/** A finding as it is kept for the next run. */
export interface Case {
  readonly adapters: readonly string[];
  readonly moves: readonly Move[];
  /** For a race, the place of the first of its two actions. */
  readonly at?: number;
}

/** Where a test keeps its findings. */
export interface Place {
  /** The project's folder, and the file's name without its ending. */
  readonly root: string;
  readonly name: string;
  /** The adapters that the test has where no filter leaves any out. */
  readonly adapters: readonly string[];
}

/** The findings of one test's last run, which its next replays first. */
export class SavedCases {
  readonly notes: string[] = [];
  /** The cases whose adapters or operations this run leaves out. They stay as they are. */
  #aside: Stored[] = [];

  readonly path: string | undefined;

  constructor(readonly place: Place | undefined, readonly vocabulary: Vocabulary) {
    this.path = place && `${place.root}/.aver/findings/${place.name}.json`;
  }

  /** The cases that this run can replay. One that no longer fits the domain is dropped, with a note. */
  load(): Case[] {
    const known = this.place?.adapters ?? [];
    const present = this.vocabulary.bindings.map(({ adapter }) => adapter.protocol.name);
    return this.#read().flatMap((stored) => {
      try {
        const stranger = stored.adapters.find((name) => !known.includes(name));
        if (stranger) throw new Error(`there is no adapter ${show(stranger)}`);
        const isLeftOut = ({ kind, name }: Stored["moves"][number]) => {
          const has = (all: readonly Operation[]) =>
            all.some((one) => one.kind === kind && one.name === name);
          return has(allOperations(this.vocabulary.bindings[0]!.domain)) &&
            !has(this.vocabulary.all);
        };
        if (
          stored.adapters.every((name) => present.includes(name)) && !stored.moves.some(isLeftOut)
        ) {
          return { ...stored, moves: this.#revive(stored) };
        }
        this.#aside.push(stored);
      } catch (error) {
        this.dropped(messageOf(error));
      }
      return [];
    });
  }

  dropped(why: string): void {
    this.notes.push(`A saved finding no longer fits, and was dropped: ${why}.`);
  }

  mended(): void {
    this.notes.push("A saved finding no longer shows, and was dropped.");
  }

  async save(cases: readonly Case[]): Promise<void> {
    const { path } = this;
    if (path === undefined || !permits({ name: "write", path })) return;
    const stored = [...this.#aside];
    for (const one of cases) {
      await store(one).then(
        (made) => stored.push(made),
        (error) => this.notes.push(`A finding could not be saved: ${messageOf(error)}`),
      );
    }
    if (stored.length === 0) return rmSync(path, { force: true });
    stateFolder(this.place!.root);
    writeAtomically(path, `${JSON.stringify({ version: VERSION, cases: stored }, null, 2)}\n`);
  }

  #read(): Stored[] {
    const { path } = this;
    if (path === undefined || !permits({ name: "read", path }) || !existsSync(path)) return [];
    const unreadable = (why: string) =>
      new Error(`Cannot replay the findings in ${shortPath(path)}: ${why}`);
    let json: unknown;
    try {
      json = JSON.parse(decodeText(readBytes(path)) ?? "");
    } catch { /* It is damaged, as said below. */ }
    if (Object(json).version > VERSION) {
      throw unreadable("a later Aver wrote it. Upgrade Aver, or delete the file.");
    }
    const parsed = FILE.safeParse(json);
    if (!parsed.success) throw unreadable("it is damaged. Delete it to go on without them.");
    return parsed.data.cases;
  }

  #revive(stored: Stored): Move[] {
    const { actors } = this.vocabulary.bindings[0]!.domain;
    const moves: Move[] = [];
    for (const { kind, name, actor, payload } of stored.moves) {
      const operation = this.vocabulary.all.find((one) => one.kind === kind && one.name === name);
      if (!operation) throw new Error(`${show(name)} is not among the operations`);
      if (actor !== undefined && actors !== true && !actors?.includes(actor)) {
        throw new Error(`${show(actor)} is no actor`);
      }
      moves.push(newMove(
        operation,
        parse(payload, {
          Ref: ([at, field, nth]) => new Ref(moves[at]!.id, field, nth),
          File: ([bytes, name, type]) => new File([bytes], name, { type, lastModified: 0 }),
        }),
        actor,
      ));
    }
    return moves;
  }
}

async function store({ adapters, at, moves }: Case): Promise<Stored> {
  const bytes = new Map<unknown, ArrayBuffer>();
  for (const { value } of moves.flatMap(slotsOf)) {
    if (value instanceof File) bytes.set(value, await value.arrayBuffer());
  }
  const reducers = {
    Ref: (value: unknown) =>
      value instanceof Ref &&
      [moves.findIndex(({ id }) => id === value.move), value.field, value.nth],
    File: (value: unknown) => value instanceof File && [bytes.get(value), value.name, value.type],
  };
  return {
    adapters: [...adapters],
    at,
    moves: moves.map(({ operation: { kind, name }, actor, payload }) => ({
      kind,
      name,
      actor,
      payload: stringify(payload, reducers),
    })),
  };
}
