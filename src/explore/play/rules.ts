import type { Operation } from "../../domain/operation.ts";
import type { Protocol } from "../../domain/protocol.ts";
import { withNote } from "../../scenario/errors.ts";
import type { Binding } from "../../scenario/member.ts";
import { snapshot } from "../../scenario/snapshot.ts";
import type { ExploreOptions } from "../../suite/declare/explore-options.ts";
import { show } from "../../text/show.ts";
import { unknownName } from "../../text/suggest.ts";
import { isIdName } from "../values/kinship.ts";
import { visitResult } from "./results.ts";
import { Sight } from "./sight.ts";

type Normalizer = (result: unknown, name: string) => unknown;

/** What a search is asked to do. */
export interface Setting {
  /** The call, as errors name it. */
  readonly where: string;
  readonly name: string;
  readonly bindings: readonly Binding[];
  readonly options: ExploreOptions;
  readonly prepare: (protocol: Protocol) => Promise<unknown> | undefined;
}

/** How many of an operation's results are held against their normal form, to see what that hides. */
const RESULTS_EXAMINED = 200;

/** What all sequences of one search are played by. */
export class Rules {
  /** Milliseconds for one sequence on one adapter. */
  timeout: number;
  readonly invariants: ReadonlyArray<readonly [name: string, check: (steps: never) => unknown]>;
  /** The fields of results that `normalize` hides, and whose values so may differ between adapters. */
  readonly hidden: Set<string> = new Set();
  /** The operations that have given a result which their schema refuses, each with how. */
  readonly misfits: Map<string, string> = new Map();
  readonly sight: Sight = new Sight();
  /** The milliseconds spent waiting for servers to start or be reset. */
  waited = 0;
  readonly #normalizers: Normalizer | Readonly<Record<string, Normalizer | undefined>>;
  readonly #examined = new Map<Operation, number>();
  readonly #idNames = new Map<string, boolean>();

  constructor(readonly setting: Setting) {
    const { where, bindings, options: { normalize = {}, invariants = {}, timeout = 60_000 } } =
      setting;
    const { actions, queries } = bindings[0]!.domain.vocabulary;
    const names = Object.keys({ ...actions, ...queries });
    const stranger = typeof normalize === "object" &&
      Object.keys(normalize).find((key) => !names.includes(key));
    if (stranger) {
      throw new Error(`${where}, under "normalize": ${unknownName("operation", stranger, names)}`);
    }
    this.timeout = timeout;
    this.#normalizers = normalize;
    this.invariants = Array.isArray(invariants)
      ? invariants.map((check, at) => [check.name || `#${at + 1}`, check] as const)
      : Object.entries(invariants);
  }

  /** A result without what may rightly differ. */
  normalize(operation: Operation, result: unknown): unknown {
    const { name } = operation;
    const all = this.#normalizers;
    const own = typeof all === "function" ? all : Object.hasOwn(all, name) ? all[name] : undefined;
    if (!own) return result;
    // It gets a copy, since sorting in place is the natural thing to write.
    let normal: unknown;
    try {
      normal = own(snapshot(result), name);
    } catch (error) {
      throw withNote(
        error,
        `"normalize" threw that for a result of ${show(name)}: ${show(result, 200)}`,
      );
    }
    if (normal instanceof Promise) {
      throw new TypeError(
        `${this.setting.where}: "normalize" is async for ${
          show(name)
        }, which would make all results agree.`,
      );
    }
    // An action's whole result may be an id, and its acceptance is still compared.
    if (
      normal === undefined && result !== undefined && result !== null && operation.kind === "query"
    ) {
      throw new TypeError(
        `${this.setting.where}: "normalize" returned nothing for ${
          show(name)
        }, which would make all results agree.`,
      );
    }
    const examined = this.#examined.get(operation) ?? 0;
    if (examined < RESULTS_EXAMINED && this.#noteHidden(`${name}()`, result, normal)) {
      this.#examined.set(operation, examined + 1);
    }
    return normal;
  }

  /** Whether the numbers in a field of results are ids. */
  readonly isId = (field: string): boolean => {
    if (!this.#idNames.has(field)) {
      this.#idNames.set(field, !field.endsWith("#") && isIdName(field));
    }
    return this.#idNames.get(field)! || this.hidden.has(field);
  };

  /** Notes the fields whose values are gone from the normal form, and says whether there were any to look at. */
  #noteHidden(root: string, result: unknown, normal: unknown): boolean {
    const kept = new Set<unknown>();
    let any = false;
    const isData = (key: string) => !/^[a-z_$]+\d?$/i.test(key);
    visitResult(normal, root, isData, (field, value) => field.endsWith("#") || kept.add(value));
    visitResult(result, root, isData, (field, value) => {
      if (field.endsWith("#") || (typeof value !== "string" && typeof value !== "number")) return;
      any = true;
      if (!kept.has(value)) this.hidden.add(field);
    });
    return any;
  }
}
