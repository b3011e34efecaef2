import type { OperationRow, PlainRow, ScenarioRow, State } from "../html/data.ts";
import { detail } from "./detail.ts";
import { duration, feature, h, inWords, listing, mark, PAGE, paged, WORDS } from "./elements.ts";
import { run, type Scenario, scenarios } from "./run.ts";

/** What the reader has asked to see. */
export interface Wish {
  filter(row: Pick<ScenarioRow, "state" | "cells">): boolean;
  matches(text: string): boolean;
  /** The scenario that the address names. */
  readonly target?: Scenario;
}

export const FAILING: readonly State[] = ["fail", "disagree", "unfinished"];

function groupBy<T>(
  items: readonly T[],
  keysOf: (item: T) => Iterable<string>,
): Array<[string, T[]]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    for (const key of keysOf(item)) groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return [...groups];
}

/** The adapters under which a test is shown. A search that compares several is under each. */
function columnsOf({ search }: Scenario, adapter: string): string[] {
  return search ? adapter.split("+") : [adapter];
}

function row(scenario: Scenario, adapters: readonly string[]): HTMLElement {
  const { id, name, state, tags, cells, search } = scenario;
  const cell = (adapter: string) =>
    h(
      "span.cell",
      {},
      cells.filter(([name]) => columnsOf(scenario, name).includes(adapter)).map((
        [, state, ms],
      ) => [mark(state), h("span.time", {}, duration(ms))]),
    );
  const badge = (state === "disagree" || state === "flaky" || state === "known") &&
    h(`span.badge.${state}`, {}, WORDS[state]);
  const found = search &&
    h(
      "span.tag",
      {},
      search.findings === 0
        ? "search"
        : `${search.findings} finding${search.findings > 1 ? "s" : ""}`,
    );
  const title = h("span.name", {}, name, badge, found, tags?.map((tag) => h("span.tag", {}, tag)));
  const ontoggle = () => {
    if (element.open && element.children.length === 1) element.append(detail(scenario, adapters));
  };
  const element = h(
    `details.scenario.${state}`,
    { id, ontoggle },
    h("summary.row", {}, title, adapters.map(cell)),
  );
  return element;
}

function plainRow({ name, file, status, message }: PlainRow): HTMLElement {
  return h(
    `details.scenario.${status}`,
    {},
    h("summary.row", {}, h("span.name", {}, name), h("span.cell", {}, mark(status))),
    h("div.detail", {}, h("p.about", {}, h("code", {}, file)), message && listing(message)),
  );
}

function grid(title: string, adapters: readonly string[], rows: HTMLElement[]): HTMLElement {
  const head = h(
    "div.row.head",
    {},
    h("h2", {}, title),
    adapters.map((adapter) => h("span.cell", {}, adapter)),
  );
  return h("section.card", { style: `--adapters: ${adapters.length || 1}` }, head, rows);
}

function scenarioView({ filter, matches, target }: Wish): HTMLElement[] {
  const shown = scenarios.filter((one) => filter(one) && matches(one.text));
  const grids = groupBy(shown, ({ domain }) => [domain]).map(([domain, some]) => {
    const adapters = [
      ...new Set(some.flatMap((one) => one.cells.flatMap(([adapter]) => columnsOf(one, adapter)))),
    ];
    const far = target && some.indexOf(target) >= PAGE;
    const ordered = far ? [target, ...some.filter((one) => one !== target)] : some;
    return grid(domain, adapters, paged(ordered, (one) => row(one, adapters)));
  });
  const plain = run.plain
    .filter(({ name, file, status }) =>
      filter({ state: status, cells: [] }) && matches(`${name} ${file}`.toLowerCase())
    )
    .sort((a, b) => Number(b.status === "fail") - Number(a.status === "fail"));
  if (plain.length > 0) grids.push(grid("Plain tests", [], paged(plain, plainRow)));
  return grids.length > 0 ? grids : [h("p.empty", {}, "Nothing matches.")];
}

function requirementBadge(some: readonly Scenario[]): HTMLElement {
  const has = (...states: State[]) => some.some(({ state }) => states.includes(state));
  if (has(...FAILING)) return h("span.badge.fail", {}, "failing");
  if (has("known")) return h("span.badge.known", {}, "known bug");
  if (has("skip", "todo")) {
    return h("span.badge.todo", {}, has("pass", "flaky") ? "partly checked" : "not checked");
  }
  return has("flaky") ? h("span.badge.flaky", {}, "flaky") : h("span.badge.pass", {}, "met");
}

function requirementView({ matches }: Wish): HTMLElement[] {
  const all = groupBy(scenarios, ({ features }) => new Set(features))
    .filter(([text, some]) => matches(text.toLowerCase()) || some.some((one) => matches(one.text)));
  if (all.length === 0) {
    return [h("p.empty", {}, "No requirements. A scenario names them in its features option.")];
  }
  const link = ({ id, name, state }: Scenario) =>
    h("p", {}, mark(state), " ", h("a", { href: `#${id}` }, name));
  return paged(
    all,
    ([text, some]) =>
      h(
        "section.card.requirement",
        {},
        h("h2", {}, feature(text), requirementBadge(some)),
        paged(some, link, 0, 20),
      ),
  );
}

function operationRow(
  { kind, name, calls, refusals }: OperationRow,
  adapters: readonly string[],
): HTMLElement {
  const missed = calls.length === 0 && h("span.badge.fail", {}, "never called");
  const reasons = refusals.map(([reason, seen]) =>
    seen ? h("span.badge.pass", {}, reason) : h("span.badge.flaky", {}, `${reason}: never seen`)
  );
  return h(
    missed ? "tr.missed" : "tr",
    {},
    h(
      "th",
      { scope: "row" },
      inWords(name),
      h("span.tag", {}, kind),
      missed,
      reasons.length > 0 && h("div.note.reasons-of", {}, "Refusals", reasons),
    ),
    adapters.map((adapter) => h("td", {}, new Map(calls).get(adapter) ?? "–")),
  );
}

function coverageView({ matches }: Wish): HTMLElement[] {
  return run.coverage.map(({ name, percentage, adapters, operations }) => {
    const spans = new Map(run.telemetry).get(name);
    const head = h(
      "tr",
      {},
      h("th", {}, "Calls of each operation"),
      adapters.map((adapter) => h("th", { scope: "col" }, adapter)),
    );
    const rows = operations.filter((one) =>
      matches(`${name} ${one.name} ${inWords(one.name)}`.toLowerCase())
    )
      .map((one) => operationRow(one, adapters));
    const badge = h(
      percentage === 100 ? "span.badge.pass" : "span.badge.flaky",
      {},
      `${percentage}% called`,
    );
    return h(
      "section.card.coverage",
      {},
      h("h2", {}, name, badge),
      spans && h("p", {}, "Telemetry: ", spans),
      h("div.scroll", {}, h("table", {}, h("thead", {}, head), h("tbody", {}, rows))),
    );
  });
}

/** The page's tabs, by the name that its address has for each. */
export const VIEWS: ReadonlyMap<string, (wish: Wish) => HTMLElement[]> = new Map([
  ["scenarios", scenarioView],
  ["requirements", requirementView],
  ["coverage", coverageView],
]);
