import { isFile } from "../../host/files.ts";
import { readContract } from "../../telemetry/contract/contract-file.ts";
import { contractsIn } from "../../telemetry/contract/contract-folder.ts";
import { readExport } from "../../telemetry/contract/export-file.ts";
import type { Contract } from "../../telemetry/contract/extract.ts";
import { TraceSorter } from "../../telemetry/contract/trace-sorter.ts";
import { ContractCheck, type ContractReport } from "../../telemetry/contract/verify.ts";
import { oneLine } from "../../text/escape.ts";
import { count } from "../../text/show.ts";
import { UserError } from "../../text/user-error.ts";
import type { Command } from "../arguments.ts";
import { existingPath, projectRoot } from "../project.ts";
import { terminalPaint } from "../terminal.ts";

/** How many violations are printed for each scenario. */
const SHOWN = 5;

export const command: Command = {
  usage: "aver telemetry verify --traces FILE [--contracts DIR]",
  about: "Checks that exported traces keep the promises in the contracts.",
  flags: {
    traces: {
      value: "FILE",
      repeats: true,
      help: "An export of OTLP, the Collector, Jaeger, Zipkin or Tempo. Repeatable",
    },
    contracts: {
      value: "PATH",
      help: "A contract, or their folder. The default is contracts, at the project's root",
    },
    "require-all": { help: "Fail where a scenario of a contract matches no trace" },
  },
  async run(args) {
    if (!args.has("traces") || args.positionals.length > 0) {
      throw new UserError("Name each export with --traces FILE.");
    }
    args.all("traces").forEach(existingPath);
    const contracts = findContracts(args.one("contracts"));
    const checks = contracts.map((contract) => new ContractCheck(contract, SHOWN));
    const sorter = new TraceSorter(contracts);
    let spansRead = 0;
    try {
      for (const path of args.all("traces")) {
        for await (const spans of readExport(path)) {
          spansRead += spans.length;
          for (const span of spans) sorter.add(span);
        }
      }
      for (const trace of sorter.traces()) for (const check of checks) check.add(trace);
    } finally {
      sorter.close();
    }
    const reports = checks.map((check) => check.report());
    console.log([`Read ${count(spansRead, "span")}.`, ...reports.map(describe)].join("\n\n"));
    const passes = (report: ContractReport) =>
      report.verified && !(args.has("require-all") && unchecked(report) > 0);
    return reports.every(passes) ? 0 : 1;
  },
};

function findContracts(given: string | undefined): Contract[] {
  const path = given ?? `${projectRoot()}/contracts`;
  const contracts = isFile(path) ? [readContract(path)] : contractsIn(path);
  if (contracts.length > 0) return contracts;
  throw new UserError(`There is no contract in ${path}. Write them with "aver telemetry extract".`);
}

function unchecked({ results }: ContractReport): number {
  return results.filter(({ tracesMatched }) => tracesMatched === 0).length;
}

function describe(report: ContractReport): string {
  const { domain, verified, totalViolations, results } = report;
  const paint = terminalPaint();
  const failure = totalViolations > 0
    ? count(totalViolations, "violation")
    : "no trace has the first span of any scenario, so nothing was checked";
  const success = unchecked(report) === 0
    ? paint.green("verified")
    : `partly checked: ${unchecked(report)} of ${
      count(results.length, "scenario")
    } matched no trace`;
  const lines = results.flatMap(({ testName, tracesMatched, violations }) => [
    `  ${violations.length > 0 ? "✗" : tracesMatched > 0 ? "✓" : "?"} ${testName}: ${
      tracesMatched > 0 ? count(tracesMatched, "trace") : "no trace, not checked"
    }`,
    ...violations.map(({ kind, traceId, message }) => `      ${kind} in ${traceId}: ${message}`),
  ]);
  return [
    `${paint.bold(oneLine(domain))}: ${verified ? success : paint.red(failure)}`,
    ...lines.map(oneLine),
  ].join("\n");
}
