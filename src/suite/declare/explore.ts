import { allOperations } from "../../domain/operation.ts";
import { type CallSite, errorAt, locate } from "../../scenario/call-site.ts";
import { attemptAll } from "../../scenario/errors.ts";
import { oneLine } from "../../text/escape.ts";
import { aName, checkOptions, checkValue } from "../../text/options.ts";
import { currentSpecFile } from "../file/spec-file.ts";
import { isChosen, lineup, plan, protocolsOf } from "../plan.ts";
import { noAdapter, type Subject } from "../subject.ts";
import { EXPLORE_RULES, type ExploreOptions } from "./explore-options.ts";
import { registerPlaceholder } from "./register.ts";
import { reading } from "./written.ts";

/** Registers the one test of an exploration. Its code, and fast-check, load only when it runs. */
export function registerExplore(
  subject: Subject,
  title: string,
  options: ExploreOptions,
  site: CallSite,
): void {
  checkValue("explore()", "the name", title, aName);
  checkOptions("explore()", options, EXPLORE_RULES);
  if (reading.into) return;
  const file = currentSpecFile();
  const { domains } = subject;
  const lineups = subject.lineups(file.folder);
  file.roster.meet(domains, lineups);
  file.roster.mention(options, site);
  if (lineups.length === 0) throw errorAt(site, noAdapter(domains[0]!));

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
  const { tags, features } = options;
  const status = mode === "skip" ? mode : undefined;
  const id = file.recorder?.test({
    name,
    domains: [domains[0]!.name],
    adapter: label,
    tags,
    features,
    status,
  }, locate(site));
  if (!status) file.expect([]);
  const test = {
    file,
    id,
    name,
    label,
    site,
    options,
    bindings,
    adapters: protocolsOf(all.bindings),
  };
  file.host.test({
    groups: file.scope.groups,
    name: `${own} [${oneLine(label)}]`,
    mode,
    sharesResources: file.sharesResources(bindings),
    site,
    run: () =>
      attemptAll([
        async () => (await import("../../explore/test.ts")).runSearch(test),
        () => file.finished(),
      ]),
  });
}
