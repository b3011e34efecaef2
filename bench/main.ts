import { cpus } from "node:os";
import process from "node:process";
import { unknownName } from "../src/text/suggest.ts";
import { approvals } from "./approvals.ts";
import { browser } from "./browser.ts";
import { cucumber } from "./cucumber.ts";
import { explore } from "./explore/main.ts";
import { growth } from "./growth.ts";
import { overhead } from "./overhead.ts";
import { races } from "./races/main.ts";
import { reports } from "./reports.ts";
import { telemetry } from "./telemetry.ts";

const BENCHMARKS: Record<string, () => void | Promise<void>> = {
  overhead,
  cucumber,
  approvals,
  browser,
  telemetry,
  reports,
  growth,
  explore,
  races,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(unknownName("benchmark", unknown, Object.keys(BENCHMARKS)));

console.log(`${cpus().length} × ${cpus()[0]?.model}, ${process.platform}`);
for (const name of names) {
  console.log(`\n${name}`);
  await BENCHMARKS[name]!();
}
