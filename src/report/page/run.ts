import type { Detail, Overview, ScenarioRow } from "../html/data.ts";

/** A scenario, with its place among the details and the text that a search looks in. */
export interface Scenario extends ScenarioRow {
  readonly index: number;
  readonly text: string;
}

const textOf = (id: string) => document.getElementById(id)?.textContent ?? "";

export const run: Overview = JSON.parse(textOf("overview"));

export const scenarios: Scenario[] = run.scenarios.map((scenario, index) => {
  const { name, domain, place, tags = [], features = [] } = scenario;
  const text = [name, domain, place, ...tags, ...features].join(" ").toLowerCase();
  return Object.assign(scenario, { index, text });
});

let details: string[] | undefined;

export function detailOf({ index }: Scenario): Detail {
  details ??= textOf("details").split("\n");
  return JSON.parse(details[index]!);
}
