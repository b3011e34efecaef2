import { allOperations } from "../../domain/operation.ts";
import { isBrowser } from "../../domain/protocol.ts";
import type { Mode } from "../../host/host.ts";
import { type CallSite, errorAt, locate } from "../../scenario/call-site.ts";
import { attemptAll } from "../../scenario/errors.ts";
import { oneLine } from "../../text/escape.ts";
import { aFunction, aName, checkOptions, checkValue } from "../../text/options.ts";
import { show } from "../../text/show.ts";
import { findLostLine } from "../file/lost-line.ts";
import { currentSpecFile, type SpecFile } from "../file/spec-file.ts";
import { isChosen, type Lineup, lineup, plan, protocolsOf } from "../plan.ts";
import { noAdapter, type Subject } from "../subject.ts";
import { EXPLORE_RULES, type ExploreOptions, type RaceBody } from "./explore-options.ts";
import { registerPlaceholder } from "./register.ts";
import type { SearchTest } from "./search-test.ts";
import { reading } from "./written.ts";

/** Checks a search's call, and gives its file and its adapters, unless the file is only being read. */
function enter(
  where: string,
  subject: Subject,
  title: string,
  options: ExploreOptions,
  site: CallSite,
): { file: SpecFile; lineups: readonly Lineup[] } | undefined {
  checkValue(where, "the name", title, aName);
  checkOptions(where, options, EXPLORE_RULES);
  if (reading.into) return undefined;
  const file = currentSpecFile();
  const lineups = subject.lineups(file.folder);
  file.roster.meet(subject.domains, lineups);
  file.roster.mention(options, site);
  if (lineups.length === 0) throw errorAt(site, noAdapter(subject.domains[0]!));
  return { file, lineups };
}

/** Registers the one test of an exploration. */
export function registerExplore(
  subject: Subject,
  title: string,
  options: ExploreOptions,
  site: CallSite,
): void {
  const { file, lineups = [] } = enter("explore()", subject, title, options, site) ?? {};
  if (!file) return;
  const { domains } = subject;
  // Named after all its adapters, so that a filter does not rename it.
  const all = lineup(
    lineups.filter((one) => isChosen(one, options.adapters)).flatMap((one) => one.bindings),
  );
  const { own, full: name } = file.names.claim(file.scope.groups, title, [all]);
  const planned = plan(domains, lineups, options, file.selection);
  const bindings = planned.flatMap((one) => one.bindings);
  const judgesAlone = Object.keys(options.invariants ?? {}).length > 0 ||
    allOperations(domains[0]!).some(({ marker }) => marker.refusals);
  const enough = judgesAlone ? 1 : Math.min(2, all.bindings.length);
  const mode = bindings.length === 0 || bindings.length < enough ? "skip" : file.scope.mode;
  if (planned.length === 0 || mode === "skip") registerPlaceholder(file, own, planned.length === 0);
  if (planned.length === 0) return;

  const label = all.label || planned[0]!.label;
  register(subject, own, mode, {
    file,
    name,
    label,
    site,
    options,
    bindings,
    adapters: protocolsOf(all.bindings),
  });
}

/** Registers a search for races, or the one race that `body` has, as a test for each adapter. */
export function registerRaces(
  subject: Subject,
  title: string,
  options: ExploreOptions,
  body: RaceBody<never> | undefined,
  site: CallSite,
): void {
  if (body !== undefined) checkValue("races()", "the body", body, aFunction);
  const { file, lineups = [] } = enter("races()", subject, title, options, site) ?? {};
  if (!file) return;
  const { domains, domains: [domain] } = subject;
  const inBrowser = ({ bindings }: Lineup) => isBrowser(bindings[0]!.adapter.protocol);
  const able = lineups.filter((one) =>
    options.adapters?.length ? isChosen(one, options.adapters) : !inBrowser(one)
  );
  if (able.length === 0 && !options.adapters?.length) {
    throw errorAt(
      site,
      `races() leaves a browser out unless it is named. Pass adapters: [${
        show(lineups[0]!.label)
      }].`,
    );
  }
  const { actors = [] } = domain!;
  if (able.some(inBrowser) && actors !== true && actors.length < 2) {
    throw errorAt(
      site,
      `races() in a browser needs two actors, each with a page. Add "actors" to domain ${
        show(domain!.name)
      }.`,
    );
  }
  const adapters = options.adapters?.length ? options.adapters : able.map(({ label }) => label);
  const planned = plan(domains, lineups, { ...options, adapters }, file.selection);
  const { own, full: name } = file.names.claim(file.scope.groups, title, lineups);
  if (planned.every(({ skipped }) => skipped)) registerPlaceholder(file, own, planned.length === 0);
  // Whatever the filter, so that a seed gives the same search. Any other adapter might start a server.
  const guides = body
    ? []
    : able.filter(({ label }) => label === "unit").flatMap(({ bindings }) => bindings);
  for (const { label, bindings, skipped } of planned) {
    register(subject, own, skipped ? "skip" : file.scope.mode, {
      file,
      name,
      label,
      site,
      options,
      races: { body },
      bindings: label === "unit" ? bindings : [...bindings, ...guides],
      adapters: [label],
    });
  }
}

/** A search's code, and fast-check, load only when it runs. */
function register({ domains }: Subject, own: string, mode: Mode, test: SearchTest): void {
  const { file, name, label, site, bindings, options: { tags, features } } = test;
  const status = mode === "skip" ? mode : undefined;
  const id = file.recorder?.test({
    name,
    domains: [domains[0]!.name],
    adapter: label,
    tags,
    features,
    status,
  }, locate(site) ?? findLostLine(file.path, own, file.scope.groups));
  if (!status) file.expect([]);
  file.host.test({
    groups: file.scope.groups,
    name: `${own} [${oneLine(label)}]`,
    mode,
    sharesResources: test.races !== undefined || file.sharesResources(bindings),
    site,
    run: () =>
      attemptAll([
        async () => (await import("../../explore/test.ts")).runSearch({ ...test, id }),
        () => file.finished(),
      ]),
  });
}
