import type fc from "fast-check";
import { delegates, serves } from "../../domain/adapter.ts";
import { defaultOf, SECTION } from "../../domain/domain.ts";
import { type Operation, operationsOf } from "../../domain/operation.ts";
import type { Schema } from "../../domain/schema.ts";
import { messageOf } from "../../scenario/errors.ts";
import type { Binding } from "../../scenario/member.ts";
import { writerOf } from "../../scenario/serving.ts";
import { show } from "../../text/show.ts";
import { unknownName } from "../../text/suggest.ts";
import { build } from "./build.ts";
import { Dice } from "./dice.ts";
import { shapeOfJsonSchema } from "./json-schema.ts";
import { accepts, type Leaf, type Shape, Ungenerable } from "./shape.ts";
import { type Stock, stockOf } from "./stock.ts";
import { shapeOfZod, type ZodSchema } from "./zod.ts";

/** Which operations to use, and payloads for those that need help. */
export interface Scope {
  readonly actions?: readonly string[];
  readonly queries?: readonly string[];
  readonly generators?: Readonly<Record<string, unknown>>;
}

const EXAMPLE_TRIES = 300;
const SURVEYED = 40;

/** The operations of a search, and the means to make their payloads. */
export class Vocabulary {
  readonly actions: Operation[];
  readonly queries: Operation[];
  /** The operations that take a payload, and have no schema to make one from. */
  readonly leftOut: Operation[] = [];
  /** Each field's leaf, or for a union's one of them. */
  readonly leaves: Map<string, Leaf> = new Map();
  readonly #stocks = new Map<Leaf, Stock>();
  readonly #shapes = new Map<Operation, Shape>();
  readonly #examples = new Map<Operation, unknown>();
  readonly #dice: Dice;

  /** `where` names the call in errors. */
  constructor(
    readonly where: string,
    readonly bindings: readonly Binding[],
    readonly scope: Scope,
    seed: number,
  ) {
    this.#dice = new Dice(seed);
    const { action, query } = operationsOf(bindings[0]!.domain);
    const names = [...action.keys(), ...query.keys()];
    const stranger = Object.keys(scope.generators ?? {}).find((name) => !names.includes(name));
    if (stranger) {
      throw new Error(`${where}, under "generators": ${unknownName("operation", stranger, names)}`);
    }
    this.actions = this.#select("action", action, scope.actions);
    this.queries = this.#select("query", query, scope.queries);
  }

  get all(): Operation[] {
    return [...this.actions, ...this.queries];
  }

  stock(leaf: Leaf): Stock {
    return this.#stocks.get(leaf) ?? this.#stocks.set(leaf, stockOf(leaf, this.#dice)).get(leaf)!;
  }

  /** The shape of an operation's payload, unless it has none or a generator makes it. */
  shapeOf(operation: Operation): Shape | undefined {
    return this.#shapes.get(operation);
  }

  /** A payload that needs nothing before it, from the user's generator or one that the schema accepts. */
  example(operation: Operation, dice: Dice): unknown {
    if (!this.hasGenerator(operation)) return this.#examples.get(operation);
    const generator = this.scope.generators![operation.name];
    if (Array.isArray(generator) && generator.length > 0) return dice.pick(generator);
    if (typeof generator === "function") return generator(() => dice.fraction());
    if (typeof Object(generator).generate === "function") {
      return dice.sample(generator as fc.Arbitrary<unknown>, 1)[0];
    }
    throw new TypeError(
      `${this.where}: the generator for ${
        show(operation.name)
      } must be a fast-check arbitrary, a function or an array of payloads.`,
    );
  }

  hasGenerator({ name }: Operation): boolean {
    return Object.hasOwn(this.scope.generators ?? {}, name);
  }

  #select(
    kind: string,
    all: ReadonlyMap<string, Operation>,
    wanted?: readonly string[],
  ): Operation[] {
    const unknown = wanted?.find((name) => !all.has(name));
    if (unknown) throw new Error(`${this.where}: ${unknownName(kind, unknown, all.keys())}`);
    return [...all.values()].filter((operation) => {
      const { kind, name, marker: { schema } } = operation;
      if (wanted && !wanted.includes(name)) return false;
      const lacking = this.bindings.find((one) =>
        !serves(one.adapter, kind, name) && !writerOf(one, kind, name)
      );
      if (lacking) {
        throw cannot(
          operation,
          `adapter ${show(lacking.adapter.protocol.name)} has no handler for it`,
        );
      }
      if (this.hasGenerator(operation)) return true;
      if (schema) this.#survey(operation, schema);
      if (schema || !this.#takesPayload(operation)) return true;
      if (wanted) {
        throw cannot(operation, `a handler takes a payload, and its marker has no "schema"`);
      }
      this.leftOut.push(operation);
    });
  }

  /** A marker's type is gone at run time, but its handlers show whether they want a payload. */
  #takesPayload({ kind, name }: Operation): boolean {
    return this.bindings.some(({ adapter, domain }) => {
      const { handlers } = delegates(adapter, kind, name) ? adapter.givenVia! : adapter;
      const handler = handlers[SECTION[kind]][name] ?? defaultOf(domain, kind, name)!;
      // One that names its payload only to get at the actor says so with an underscore.
      if (domain.actors && /^[^(=]*\((?:\{[^}]*\}|[^,){]*),\s*_\w*\s*,/.test(String(handler))) {
        return false;
      }
      return handler.length > 1 ||
        /^[^(=]*\((?:\{[^}]*\}|[^,){]*)(,\s*[^\s)]|\.\.\.)|^[^(=]*\(\.\.\./.test(String(handler));
    });
  }

  /** Makes payloads at random, to meet the operation's fields and to find one that its schema accepts. */
  #survey(operation: Operation, schema: Schema): void {
    const [dice, shape] = [this.#dice, readShape(schema)];
    this.#shapes.set(operation, shape);
    let reason = "its schema refused every payload that was made for it";
    for (
      let tries = 0;
      tries < (this.#examples.has(operation) ? SURVEYED : EXAMPLE_TRIES);
      tries++
    ) {
      const leaf = (leaf: Leaf, field: string) => {
        if (!this.leaves.has(field) || this.leaves.get(field)!.values) this.leaves.set(field, leaf);
        return dice.pick(
          this.stock(
            leaf,
          )[tries < SURVEYED ? "plain" : dice.pick(["plain", "odd", "any"] as const)],
        );
      };
      try {
        const payload = build(shape, { dice, leaf, departs: () => true }, operation.name);
        if (accepts(schema, payload)) this.#examples.set(operation, payload);
      } catch (error) {
        if (!(error instanceof Ungenerable)) throw error;
        reason = error.message;
      }
    }
    if (!this.#examples.has(operation)) throw cannot(operation, reason);
  }
}

function readShape(schema: Schema): Shape {
  if ("_zod" in schema) return shapeOfZod(schema as ZodSchema);
  const { jsonSchema, vendor } = Object(schema["~standard"]);
  if (!jsonSchema) {
    const advice = vendor === "valibot"
      ? ", which toStandardJsonSchema() from @valibot/to-json-schema makes of it"
      : "";
    return {
      kind: "impossible",
      why: `its schema is neither of zod 4 nor a Standard JSON Schema${advice}`,
    };
  }
  try {
    // Checks that JSON Schema cannot express are left out, since the schema itself has the last word.
    const libraryOptions = { errorMode: "ignore", fallback: ({ base }: { base: unknown }) => base };
    return shapeOfJsonSchema(jsonSchema.input({ target: "draft-2020-12", libraryOptions }));
  } catch (error) {
    return { kind: "impossible", why: `its schema gives no JSON Schema (${messageOf(error)})` };
  }
}

function cannot({ name, kind }: Operation, reason: string): Error {
  return new Error(
    `Cannot explore ${show(name)}: ${reason}. Give it one of "generators", or leave it out of "${
      SECTION[kind]
    }".`,
  );
}
