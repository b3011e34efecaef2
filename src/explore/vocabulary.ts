import type fc from "fast-check";
import { serves } from "../domain/adapter.ts";
import { SECTION } from "../domain/domain.ts";
import { type Operation, operationsOf } from "../domain/operation.ts";
import type { Binding } from "../scenario/member.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import type { Dice } from "./dice.ts";
import { type Stock, stockOf } from "./fresh.ts";
import { build } from "./payload.ts";
import { accepts, Ungenerable, type ZodSchema } from "./zod.ts";

/** Which operations to explore, and payloads for those that need help. */
export interface Scope {
  readonly actions?: readonly string[];
  readonly queries?: readonly string[];
  readonly generators?: Readonly<Record<string, unknown>>;
}

/** The operations of an exploration, and the means to make their payloads. */
export class Vocabulary {
  readonly actions: Operation[];
  readonly queries: Operation[];
  /** The operations that take a payload, and have no schema to make one from. */
  readonly leftOut: Operation[] = [];
  readonly #stocks = new Map<ZodSchema, Stock>();
  readonly #examples = new Map<Operation, unknown>();

  constructor(readonly bindings: readonly Binding[], readonly scope: Scope, readonly dice: Dice) {
    const { action, query } = operationsOf(bindings[0]!.domain);
    const names = [...action.keys(), ...query.keys()];
    const stranger = Object.keys(scope.generators ?? {}).find((name) => !names.includes(name));
    if (stranger) {
      throw new Error(
        `explore(), under "generators": ${unknownName("operation", stranger, names)}`,
      );
    }
    this.actions = this.#select("action", action, scope.actions);
    this.queries = this.#select("query", query, scope.queries);
  }

  stock(schema: ZodSchema): Stock {
    return this.#stocks.get(schema) ??
      this.#stocks.set(schema, stockOf(schema, this.dice)).get(schema)!;
  }

  /** A payload that the operation's schema is known to accept. */
  example(operation: Operation): unknown {
    return this.#examples.get(operation);
  }

  hasGenerator({ name }: Operation): boolean {
    return Object.hasOwn(this.scope.generators ?? {}, name);
  }

  /** A payload from the user's generator for the operation. */
  generate({ name }: Operation): unknown {
    const generator = this.scope.generators![name];
    if (Array.isArray(generator) && generator.length > 0) return this.dice.pick(generator);
    if (typeof generator === "function") return generator(() => this.dice.fraction());
    if (typeof (generator as fc.Arbitrary<unknown> | null)?.generate === "function") {
      return this.dice.sample(generator as fc.Arbitrary<unknown>, 1)[0];
    }
    throw new TypeError(
      `explore(): the generator for ${
        show(name)
      } must be a fast-check arbitrary, a function or an array of payloads.`,
    );
  }

  #select(
    kind: string,
    all: ReadonlyMap<string, Operation>,
    wanted?: readonly string[],
  ): Operation[] {
    const unknown = wanted?.find((name) => !all.has(name));
    if (unknown) throw new Error(`explore(): ${unknownName(kind, unknown, all.keys())}`);
    return [...all.values()].filter((operation) => {
      const { name, marker: { schema } } = operation;
      if (wanted && !wanted.includes(name)) return false;
      const lacking = this.bindings.find(({ adapter }) => !serves(adapter, operation.kind, name));
      if (lacking) {
        throw cannot(
          operation,
          `adapter ${show(lacking.adapter.protocol.name)} has no handler for it`,
        );
      }
      if (this.hasGenerator(operation)) return true;
      if (schema) {
        return this.#examples.set(operation, this.#findExample(operation, schema as ZodSchema));
      }
      if (!this.#takesPayload(operation)) return true;
      if (wanted) {
        throw cannot(operation, `a handler takes a payload, and its marker has no "schema"`);
      }
      this.leftOut.push(operation);
    });
  }

  /** A marker's type is gone at run time, but its handlers show whether they want a payload. */
  #takesPayload({ kind, name }: Operation): boolean {
    return this.bindings.some(({ adapter }) => {
      const handler = adapter.handlers[SECTION[kind]][name]!;
      return handler.length > 1 ||
        /^[^(=]*\((?:\{[^}]*\}|[^,){]*)(,\s*[^\s)]|\.\.\.)|^[^(=]*\(\.\.\./.test(String(handler));
    });
  }

  #findExample(operation: Operation, schema: ZodSchema): unknown {
    let reason = "its schema refused every payload that was made for it";
    for (let tries = 0; tries < 300; tries++) {
      try {
        const payload = build(
          schema,
          this.dice,
          (leaf) =>
            this.dice.pick(this.stock(leaf)[this.dice.pick(["plain", "odd", "any"] as const)]),
        );
        if (accepts(schema, payload)) return payload;
      } catch (error) {
        if (!(error instanceof Ungenerable)) throw error;
        reason = error.message;
      }
    }
    throw cannot(operation, reason);
  }
}

function cannot({ name, kind }: Operation, reason: string): Error {
  return new Error(
    `Cannot explore ${show(name)}: ${reason}. Give it one of "generators", or leave it out of "${
      SECTION[kind]
    }".`,
  );
}
