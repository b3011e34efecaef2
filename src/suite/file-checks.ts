import type { Domain } from "../domain/domain.ts";
import { allOperations, type Operation } from "../domain/operation.ts";
import type { Selection } from "../record/format.ts";
import { type CallSite, errorAt } from "../scenario/call-site.ts";
import { list, show } from "../text/show.ts";
import { unknownName } from "../text/suggest.ts";
import { coverageOf } from "./coverage.ts";

/** The names that a test process has met. */
export interface KnownNames {
  readonly adapters: ReadonlySet<string>;
  readonly domains: ReadonlySet<string>;
}

/** An error for each name in `AVER_ADAPTER` or `AVER_DOMAIN` that selects nothing. */
export function unknownSelections(selection: Selection, known: KnownNames): Error[] {
  const check = (
    what: string,
    variable: string,
    wanted: readonly string[],
    valid: ReadonlySet<string>,
  ) =>
    wanted.filter((name) => !valid.has(name))
      .map((name) => errorAt(undefined, `${variable}: ${unknownName(what, name, valid)}`));
  return [
    ...check("adapter", "AVER_ADAPTER", selection.adapters, known.adapters),
    ...check("domain", "AVER_DOMAIN", selection.domains, known.domains),
  ];
}

/** An error for each name in a scenario's `adapters` option that no adapter has. */
export function unknownAdapterOptions(
  mentions: ReadonlyMap<string, CallSite>,
  known: KnownNames,
): Error[] {
  return [...mentions].filter(([name]) => !known.adapters.has(name)).map(([name, site]) =>
    errorAt(site, `A scenario's "adapters" option: ${unknownName("adapter", name, known.adapters)}`)
  );
}

/** An error for each domain of which one file's scenarios called too little. */
export function coverageShortfalls(
  domains: Iterable<Domain>,
  called: ReadonlySet<Operation>,
  minimum: number,
): Error[] {
  return [...domains].flatMap((domain) => {
    const all = allOperations(domain);
    const missed = all.filter((operation) => !called.has(operation));
    if ((all.length - missed.length) * 100 >= minimum * all.length) return [];
    return errorAt(
      undefined,
      `This file covers ${coverageOf(domain, called).percentage}% of the vocabulary of ` +
        `${show(domain.name)}, below the minimum of ${minimum}%. ` +
        `Never called: ${list(missed.map(({ name }) => name))}. ` +
        `A bare runner counts coverage for each file. To count it across all files, use "aver run".`,
    );
  });
}
