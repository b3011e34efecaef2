import { readFileSync, writeFileSync } from "node:fs";
import { related } from "../domain/domain.ts";
import { relativeTo, workingDirectory } from "../host/paths.ts";
import { isWindows } from "../host/runtime.ts";
import type { Exploration } from "../record/format.ts";
import { type CallSite, errorAt, locate } from "../scenario/call-site.ts";
import { now } from "../scenario/clock.ts";
import { Session } from "../scenario/session.ts";
import { configuredSecrets } from "../suite/config/config.ts";
import { PROGRESS } from "../suite/config/invocation.ts";
import type { SearchTest } from "../suite/declare/search-test.ts";
import { type Written, writtenIn } from "../suite/declare/written.ts";
import { rerunCommand } from "../suite/file/rerun.ts";
import { protocolsOf } from "../suite/plan.ts";
import { DEFAULT_TIMEOUT_MS } from "../suite/run/execute.ts";
import { indent, oneLine } from "../text/escape.ts";
import { portableName } from "../text/file-name.ts";
import { count, show } from "../text/show.ts";
import { explore } from "./explore.ts";
import { type RaceRequest, races } from "./races/races.ts";
import { declaredIn } from "./search/learn-from.ts";

const PROGRESS_EVERY_MS = 250;

/** Runs a search as a test: it records what was done, and throws what was found. */
export async function runSearch(test: SearchTest): Promise<void> {
  const { file, id, name, site } = test;
  file.recorder?.start();
  const start = now();
  const record = (error: unknown, exploration?: Exploration) => {
    const failures = error ? [{ phase: "body", error } as const] : [];
    file.recorder?.result({ session: new Session(), failures, durationMs: now() - start }, {
      id: id!,
      attempts: 1,
      severalDomains: false,
      exploration,
    });
  };
  const { failure, ...exploration } = await requestOf(test).then(test.races ? races : explore)
    .catch((error) => {
      record(error);
      throw error;
    });
  const notes = [
    ...exploration.effort,
    ...exploration.warnings.map((warning) => `Warning: ${warning}`),
  ];
  if (!file.recorder) console.log(`${name}, seed ${exploration.seed}\n${indent(notes.join("\n"))}`);
  const error = failure && errorAt(site, failure);
  record(error, exploration);
  if (error) throw error;
}

async function requestOf(test: SearchTest): Promise<RaceRequest> {
  const { file, file: { invocation }, name, label, options, bindings, adapters, races } = test;
  const root = invocation?.root ?? workingDirectory();
  const rerun = () =>
    rerunCommand(
      file,
      `${name} [${label}]`,
      races ? [label] : bindings.length < adapters.length ? protocolsOf(bindings) : [],
    );
  let shown = 0;
  return {
    where: races ? "races()" : "explore()",
    body: races?.body,
    callee: races && calleeAt(test.site),
    name,
    bindings,
    options,
    written: races?.body ? [] : await scenariosFor(test),
    saved: {
      root,
      name: portableName(`${name} ${races ? `${label} ` : ""}${relativeTo(root, file.path)}`),
      adapters,
    },
    duration: invocation?.exploreFor,
    secrets: configuredSecrets(),
    prepare: (protocol) => file.resources.prepare(protocol, DEFAULT_TIMEOUT_MS),
    replay: (seed) => `${isWindows ? `$env:AVER_SEED='${seed}';` : `AVER_SEED=${seed}`} ${rerun()}`,
    progress: invocation?.exploreFor === undefined ? undefined : (end, done, findings) => {
      if (now() - shown < PROGRESS_EVERY_MS) return;
      shown = now();
      const left = count(Math.max(0, Math.round((end - shown) / 1000)), "second");
      writeFileSync(
        `${invocation.scratch}/${PROGRESS}`,
        oneLine(`${name}: ${left} left, ${done}, ${count(findings, "finding")}`),
      );
    },
  };
}

/** How a spec file calls `races`, so that what is pasted beside that call compiles. */
function calleeAt(site: CallSite): string | undefined {
  const { file, line } = locate(site) ?? {};
  try {
    const lines = readFileSync(file!.startsWith("file:") ? new URL(file!) : file!, "utf8").split(
      "\n",
    );
    return /^\s*((?:[\w$]+(?:\(.*?\))?\.)*races)\(/.exec(lines[line! - 1]!)?.[1];
  } catch { /* The plain name will do. */ }
}

async function scenariosFor(
  { file, options: { learnFrom = [] }, bindings }: SearchTest,
): Promise<Written[]> {
  const { domain } = bindings[0]!;
  const places = [learnFrom].flat();
  const others = places.length > 0
    ? writtenIn(await declaredIn(places, file.path), (one) => related(one, domain))
    : [];
  const all = [...writtenIn(file.declared, (one) => related(one, domain)), ...others];
  if (places.length > 0 && all.length === 0) {
    throw new Error(`"learnFrom" names no scenario of domain ${show(domain.name)}.`);
  }
  return all;
}
