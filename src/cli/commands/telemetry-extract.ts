import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { shortPath, toPath } from "../../host/paths.ts";
import { writeAtomically } from "../../host/write.ts";
import type { JudgedRun } from "../../report/verdict.ts";
import { contractFileName, readContract } from "../../telemetry/contract/contract-file.ts";
import { type ContractEntry, contractOf, entryOf } from "../../telemetry/contract/extract.ts";
import { groupBy } from "../../text/group.ts";
import { count, list } from "../../text/show.ts";
import type { Command } from "../arguments.ts";
import { RUN_FLAGS, runOptions } from "../run/options.ts";
import { runAndSumUp } from "../run/sum-up.ts";

export const command: Command = {
  usage: "aver telemetry extract [paths] [flags] [-- flags for the host]",
  about: "Runs the tests and, if they pass, writes the spans that each domain's scenarios declare.",
  flags: {
    ...RUN_FLAGS,
    contracts: {
      value: "DIR",
      help: "The contracts' folder. The default is contracts, at the project's root",
    },
  },
  async run(args) {
    const options = runOptions(args);
    const run = await runAndSumUp({ ...options, samplesSpans: true }, false);
    const status = run.verdict.exitStatus;
    const mismatched = run.tests.some(({ result, status }) =>
      status !== "known" && result?.steps.some(({ span }) => span?.mismatch)
    );
    if (status !== 0 || mismatched) {
      console.error(
        `No contract was written, because ${
          status !== 0 ? "the run failed" : "some spans are not as declared"
        }.`,
      );
      return status || 1;
    }
    const unverified = unverifiedDomains(run);
    if (unverified.length > 0) {
      console.error(
        `No contract was written, because no span of ${list(unverified)} was verified. ` +
          `Run on an adapter whose protocol has a "telemetry" collector, with AVER_TELEMETRY_MODE not off.`,
      );
      return 1;
    }
    const folder = toPath(resolve(args.one("contracts") ?? `${options.project.root}/contracts`));
    const written = run.domains.filter(({ name }) =>
      writeContract(run, name, `${folder}/${contractFileName(name)}`)
    );
    if (written.length === 0) {
      console.error(
        "No contract was written, because no scenario has a step that declares a span.",
      );
    }
    return written.length > 0 ? 0 : 1;
  },
};

/** The domains whose steps declared spans, of which none was looked for. */
function unverifiedDomains({ tests }: JudgedRun): string[] {
  const steps = tests.flatMap(({ domains, result }) =>
    result?.steps.filter(({ sample, status, refusal }) =>
      sample && !status && refusal === undefined
    )
      .map(({ domain = domains[0]!, span }) => ({ domain, span })) ?? []
  );
  return [...groupBy(steps, ({ domain }) => domain)].filter(([, all]) =>
    !all.some(({ span }) => span)
  )
    .map(([domain]) => domain);
}

/** Writes a domain's contract, unless it has none, and says whether it did. */
function writeContract(run: JudgedRun, domain: string, path: string): boolean {
  const tests = run.tests.filter(({ domains }) => domains.includes(domain));
  const fresh = tests.flatMap(({ name, result, status }): ContractEntry[] => {
    if (status === "known") return [];
    const steps = result?.steps.filter((step) =>
      (step.domain ?? domain) === domain && !step.status && step.refusal === undefined
    );
    return steps ? [entryOf(name, steps.flatMap(({ sample }) => sample ?? []))] : [];
  });
  // What this run did not see keeps its entry: a skipped scenario, or any that a filter left out.
  const [seen, known] = [
    new Set(fresh.map(({ testName }) => testName)),
    new Set(tests.map(({ name }) => name)),
  ];
  const unseen = ({ testName }: ContractEntry) =>
    !seen.has(testName) && (run.verdict.partial !== undefined || known.has(testName));
  const old = existsSync(path) ? readContract(path).entries : undefined;
  const contract = contractOf(domain, [...fresh, ...old?.filter(unseen) ?? []]);
  if (!old && contract.entries.length === 0) return false;
  writeAtomically(path, `${JSON.stringify(contract, null, 2)}\n`);
  console.log(
    `Wrote ${shortPath(path)}: ${count(contract.entries.length, "scenario")}.`,
  );
  return true;
}
