import type { Protocol } from "../domain/protocol.ts";
import { env } from "../host/runtime.ts";
import type { Exploration } from "../record/format.ts";
import { withNote } from "../scenario/errors.ts";
import type { Binding } from "../scenario/member.ts";
import { snapshot } from "../scenario/snapshot.ts";
import type { ExploreOptions } from "../suite/declare/explore-options.ts";
import { show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { effortOf, gapsOf, headlineOf, storyOf } from "./account.ts";
import { Dice } from "./dice.ts";
import { scenarioSource } from "./paste.ts";
import { play, type Rules } from "./play.ts";
import { type Discovery, Search } from "./search.ts";
import { Vocabulary } from "./vocabulary.ts";

/** What an exploration is asked to do. */
export interface Request {
  readonly name: string;
  readonly bindings: readonly Binding[];
  readonly options: ExploreOptions;
  prepare(protocol: Protocol): Promise<unknown> | undefined;
  /** The command that runs it again with this value of `AVER_SEED`. */
  replay(seed: string): string;
}

/** What it did, and why its test fails, where it does. */
export interface Conclusion extends Exploration {
  readonly failure?: string;
}

/** Searches for a sequence on which the adapters differ, or that breaks an invariant. */
export async function explore(request: Request): Promise<Conclusion> {
  const { options, replay } = request;
  const { seed, only } = seedOf(options);
  // The first adapter leads. The one that calls the code is the fastest, and likeliest to be right.
  const bindings = request.bindings.toSorted((a, b) =>
    Number(b.adapter.protocol.name === "unit") - Number(a.adapter.protocol.name === "unit")
  );
  const vocabulary = new Vocabulary(bindings, options, new Dice(seed));
  const rules = rulesOf(request);
  const { runs, maxSteps = 30, timeBudget = 20_000 } = options;
  const search = new Search(rules, vocabulary, { runs, maxSteps, timeBudget, only });
  const nothing = (reason: string) => ({
    seed,
    effort: effortOf(search),
    warnings: gapsOf(search),
    failure: `There was nothing to compare: ${reason}`,
  });
  if (bindings.length < 2 && rules.invariants.length === 0) {
    return nothing(`it needs two adapters, or "invariants".`);
  }
  if (vocabulary.actions.length === 0) {
    return nothing("it has no action that payloads can be made for.");
  }

  if (
    rules.invariants.length + vocabulary.queries.length === 0 &&
    vocabulary.leftOut.some(({ kind }) => kind === "query")
  ) {
    return nothing(
      `every query was left out for having no "schema". To compare refusals alone, pass "queries: []".`,
    );
  }

  const discovery = await search.run().catch((error) => {
    throw withNote(error, `Replay: ${replay(`${seed}`)}`);
  });
  const done = { seed, effort: effortOf(search), warnings: gapsOf(search) };
  if (discovery) {
    const finding = headlineOf(discovery);
    const token = `${seed}:${discovery.run}`;
    const sections = [
      finding,
      storyOf(discovery),
      await adviceOn(discovery, rules),
      `Seed: ${token}\nReplay: ${replay(token)}`,
    ];
    return { ...done, warnings: [], finding, failure: sections.join("\n\n") };
  }
  const tallies = (operations: typeof vocabulary.actions) =>
    operations.map((operation) => search.experience.of(operation));
  if (tallies(vocabulary.actions).every(({ accepted }) => accepted === 0)) {
    return nothing("no action was ever accepted.");
  }
  const seen = rules.invariants.length > 0 ||
    tallies(vocabulary.queries).some(({ accepted }) => accepted > 0) ||
    tallies(vocabulary.actions).some(({ accepted, tried }) => accepted < tried);
  return seen ? done : nothing("no query gave an answer, and no action was ever refused.");
}

function seedOf(
  { seed = Math.floor(Math.random() * 1e9) }: ExploreOptions,
): { seed: number; only?: number } {
  const given = env("AVER_SEED");
  if (given === undefined) return { seed };
  const [, number, run] = /^\s*(-?\d{1,15})(?::([1-9]\d{0,6}))?\s*$/.exec(given) ?? [];
  if (!number) {
    throw new Error(
      `AVER_SEED must be a whole number, or a seed that a finding printed, but is ${show(given)}.`,
    );
  }
  return { seed: Number(number), only: run ? Number(run) : undefined };
}

function rulesOf({ name, options, prepare, bindings }: Request): Rules {
  const { normalize = {}, invariants = {}, timeout = 60_000 } = options;
  const queries = Object.keys(bindings[0]!.domain.vocabulary.queries);
  const stranger = typeof normalize === "function"
    ? undefined
    : Object.keys(normalize).find((key) => !queries.includes(key));
  if (stranger) {
    throw new Error(`explore(), under "normalize": ${unknownName("query", stranger, queries)}`);
  }
  return {
    name,
    timeout,
    prepare,
    invariants: Array.isArray(invariants)
      ? invariants.map((check, at) => [check.name || `#${at + 1}`, check] as const)
      : Object.entries(invariants),
    normalize(result, query) {
      const own = typeof normalize === "function"
        ? normalize
        : (normalize as Record<string, (result: unknown, query: string) => unknown>)[query];
      if (!own) return result;
      // It gets a copy, since sorting in place is the natural thing to write.
      const normal = own(snapshot(result), query);
      if (normal !== undefined || result === undefined || result === null) return normal;
      throw new TypeError(
        `explore(): "normalize" returned nothing for ${
          show(query)
        }, which would make all results agree.`,
      );
    },
  };
}

async function adviceOn(discovery: Discovery, rules: Rules): Promise<string> {
  if (discovery.nondeterministic) {
    return `Hide ids, times and ordering with "normalize", see that each context starts empty, and let an action's handler wait for the background work that it starts.`;
  }
  const { moves, accounts: [{ binding }, other] } = discovery;
  const steady = await play(rules, binding, moves);
  const name = binding.adapter.protocol.name;
  const title = other
    ? `${moves.at(-1)!.operation.name} behaves as on ${name}`
    : `keeps ${steady.at(-1)?.broken?.name}`;
  return `As a scenario${other ? `, which expects what ${show(name)} did` : ""}:\n\n${
    scenarioSource(title, discovery, steady)
  }`;
}
