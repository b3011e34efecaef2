import { type Mode, PLACEHOLDER } from "../../host/host.ts";
import { envFlag } from "../../host/runtime.ts";
import { errorAt, locate } from "../../scenario/call-site.ts";
import { oneLine } from "../../text/escape.ts";
import { aFunction, checkValue } from "../../text/options.ts";
import { show } from "../../text/show.ts";
import { findLostLine } from "../file/lost-line.ts";
import { currentSpecFile, type SpecFile } from "../file/spec-file.ts";
import { plan } from "../plan.ts";
import { executeTest } from "../run/execute.ts";
import { running } from "../run/test-context.ts";
import type { Subject } from "../subject.ts";
import type { Declaration } from "./test.ts";
import { reading } from "./written.ts";

/** A scenario's mode inside a group's. Not running wins over `only`. */
function nest(outer: Mode, inner: Mode): Mode {
  return inner === "run" || (outer === "skip" && inner === "only") ? outer : inner;
}

/** Opens a group on the host, and declares `body`'s scenarios inside it. */
export function registerGroup(title: string, mode: Mode, body: () => void): void {
  const file = reading.into ?? currentSpecFile();
  const name = oneLine(title);
  const outer = file.scope;
  const scope = { outer, groups: [...outer.groups, name], mode: nest(outer.mode, mode), hooks: [] };
  const enter = () => {
    const before = file.scope;
    file.scope = scope;
    try {
      body();
    } finally {
      file.scope = before;
    }
  };
  if (reading.into) enter();
  else currentSpecFile().host.group(name, enter);
}

/** Has a suite's scenarios in the present group, wherever they stand in it, start with `run`. */
export function registerHook(subject: Subject, run: (steps: unknown) => unknown): void {
  checkValue("beforeEach()", "the argument", run, aFunction);
  if (running()?.scenario && !reading.into) {
    throw new Error("beforeEach() was called inside a scenario. Put it beside test().");
  }
  (reading.into ?? currentSpecFile()).scope.hooks.push({ owner: subject, run });
}

/** Registers a scenario with the host, once for each adapter that it is to run on. */
export function registerScenario(subject: Subject, declaration: Declaration<unknown>): void {
  const into = reading.into ?? currentSpecFile();
  into.declared.push({ subject, declaration, scope: into.scope });
  if (reading.into) return;
  const { options, site } = declaration;
  const { domains } = subject;
  const file = currentSpecFile();
  const { scope, scope: { groups } } = file;
  const wanted = nest(file.scope.mode, declaration.mode);
  if (wanted === "only" && envFlag("CI")) {
    throw errorAt(
      site,
      `${show(declaration.name)} is marked ".only", which CI refuses. Remove it.`,
    );
  }
  const lineups = subject.lineups(file.folder);
  file.roster.meet(domains, lineups);
  file.roster.mention(options, site);

  const planned = plan(domains, lineups, options, file.selection);
  // Claimed for every adapter, chosen or not, so that a filter never changes a name.
  const { own, full: name } = file.names.claim(
    groups,
    declaration.name,
    lineups.length > 0 ? lineups : planned,
  );
  if (planned.every(({ skipped }) => skipped)) registerPlaceholder(file, own, planned.length === 0);
  for (const { label, bindings, skipped } of planned) {
    const mode = skipped && wanted !== "todo" ? "skip" : wanted;
    const status = mode === "skip" || mode === "todo" ? mode : undefined;
    const id = file.recorder?.test({
      name,
      domains: domains.map((domain) => domain.name),
      adapter: label,
      tags: options.tags,
      features: options.features,
      status,
    }, locate(site) ?? findLostLine(file.path, declaration.name, groups));
    if (!status) file.expect(domains);
    const test = { file, subject, declaration, scope, name, groups, own, label, bindings, id };
    file.host.test({
      groups,
      name: `${own} [${oneLine(label)}]`,
      mode,
      sharesResources: file.sharesResources(bindings),
      pure: declaration.pure,
      site,
      run: executeTest.bind(undefined, test),
    });
  }
}

/** Gives a runner that needs one a test in place of a scenario that is skipped or `absent`. */
export function registerPlaceholder(file: SpecFile, name: string, absent: boolean): void {
  if (!file.host.needsTests) return;
  // One that runs brings the hook in which a mistyped name fails the file.
  const mode = file.roster.unknownNames().length > 0 ? "run" : "skip";
  if (mode === "skip" && !absent) return;
  file.host.test({
    groups: file.scope.groups,
    name: name + PLACEHOLDER,
    mode,
    sharesResources: false,

    run: () => Promise.resolve(),
  });
}
