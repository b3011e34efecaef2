import { isWindows } from "../../host/runtime.ts";
import type { Exploration } from "../../record/format.ts";
import { type CallSite, errorAt, locate } from "../../scenario/call-site.ts";
import { now } from "../../scenario/clock.ts";
import { attemptAll } from "../../scenario/errors.ts";
import { Session } from "../../scenario/session.ts";
import { indent, oneLine } from "../../text/escape.ts";
import { aName, checkOptions, checkValue } from "../../text/options.ts";
import { rerunCommand } from "../file/rerun.ts";
import { currentSpecFile } from "../file/spec-file.ts";
import { isChosen, lineup, plan } from "../plan.ts";
import { DEFAULT_TIMEOUT_MS } from "../run/execute.ts";
import { noAdapter, type Subject } from "../subject.ts";
import { EXPLORE_RULES, type ExploreOptions } from "./explore-options.ts";
import { registerPlaceholder } from "./register.ts";

/** Registers the one test of an exploration. Its code, and fast-check, load only when it runs. */
export function registerExploration(
  subject: Subject,
  title: string,
  options: ExploreOptions,
  site: CallSite,
): void {
  checkValue("explore()", "the name", title, aName);
  checkOptions("explore()", options, EXPLORE_RULES);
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
  const enough = Object.keys(options.invariants ?? {}).length > 0
    ? 1
    : Math.min(2, all.bindings.length);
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

  async function run(): Promise<void> {
    file.recorder?.start();
    const start = now();
    const rerun = () =>
      rerunCommand(
        file,
        `${name} [${label}]`,
        bindings.length < all.bindings.length
          ? bindings.map(({ adapter }) => adapter.protocol.name)
          : [],
      );
    const record = (error: unknown, exploration?: Exploration) => {
      const outcome = {
        session: new Session(),
        failures: error ? [{ phase: "body", error } as const] : [],
        durationMs: now() - start,
      };
      file.recorder?.result(outcome, { id: id!, attempts: 1, severalDomains: false, exploration });
      if (error) throw error;
    };
    const { explore } = await import("../../explore/explore.ts");
    const { failure, ...exploration } = await explore({
      name,
      bindings,
      options,
      prepare: (protocol) => file.resources.prepare(protocol, DEFAULT_TIMEOUT_MS),
      replay: (seed) =>
        `${isWindows ? `$env:AVER_SEED='${seed}';` : `AVER_SEED=${seed}`} ${rerun()}`,
    }).catch((error) => record(error) as never);
    const notes = [
      ...exploration.effort,
      ...exploration.warnings.map((warning) => `Warning: ${warning}`),
    ];
    if (!file.recorder && !exploration.finding) {
      console.log(`${name}, seed ${exploration.seed}\n${indent(notes.join("\n"))}`);
    }
    record(failure && errorAt(site, failure), exploration);
  }

  file.host.test({
    groups: file.scope.groups,
    name: `${own} [${oneLine(label)}]`,
    mode,
    sharesResources: file.sharesResources(bindings),
    site,
    run: () => attemptAll([run, () => file.finished()]),
  });
}
