// The report's page. `npm run page` bundles this folder into ../html/assets.ts.
import { h } from "./elements.ts";
import { header } from "./header.ts";
import { type Scenario, scenarios } from "./run.ts";
import { FAILING, VIEWS, type Wish } from "./views.ts";

const FILTERS: Record<string, Wish["filter"]> = {
  All: () => true,
  Failing: ({ state }) => FAILING.includes(state),
  Disagreeing: ({ state }) => state === "disagree",
  Flaky: ({ cells }) => cells.some((cell) => cell[1] === "flaky"),
  Passing: ({ state }) => state === "pass",
  Skipped: ({ state }) => state === "skip" || state === "todo",
};

let chosen = "All";

const content = h("main");
const tabs = [...VIEWS.keys()].map((name) =>
  h("a", { href: `#${name}` }, name[0]!.toUpperCase() + name.slice(1))
);
const search = h("input", {
  type: "search",
  placeholder: "Search (press /)",
  "aria-label": "Search",
  oninput: () => draw(),
});
const filters = Object.entries(FILTERS).map(([name, test]) => {
  const size = h("span.time", {}, scenarios.filter(test).length);
  return h("button", { value: name, onclick: () => (chosen = name, draw()) }, name, " ", size);
});
const filterBar = h("div.filters", { role: "group", "aria-label": "Filter" }, filters);

function draw(target?: Scenario): void {
  const hash = location.hash.slice(1);
  const name = VIEWS.has(hash) ? hash : "scenarios";
  for (const tab of tabs) tab.setAttribute("aria-current", String(tab.hash === `#${name}`));
  for (const button of filters) {
    button.setAttribute("aria-pressed", String(button.value === chosen));
  }
  filterBar.hidden = name !== "scenarios";
  const words = search.value.toLowerCase().split(/\s+/);
  const matches = (text: string) => words.every((word) => text.includes(word));
  content.replaceChildren(...VIEWS.get(name)!({ filter: FILTERS[chosen]!, matches, target }));
}

function followAddress(): void {
  const target = scenarios.find(({ id }) => `#${id}` === location.hash);
  if (target) [chosen, search.value] = ["All", ""];
  draw(target);
  const element = target && document.getElementById(target.id);
  element?.setAttribute("open", "");
  element?.querySelector("summary")?.focus({ preventScroll: true });
  element?.scrollIntoView({ block: "nearest" });
}

function onKey(event: KeyboardEvent): void {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || !(target instanceof HTMLElement)) return;
  const typing = target === search;
  const rows = [...content.querySelectorAll<HTMLElement>("summary.row")];
  const at = rows.findIndex((row) => row.parentElement?.contains(target));
  const moves: Record<string, number> = {
    ...!typing && { j: 1, k: -1 },
    ...(typing || rows.includes(target)) && { ArrowDown: 1, ArrowUp: -1 },
  };
  if (moves[key]) rows[Math.max(0, at + moves[key])]?.focus();
  else if (key === "/" && !typing) search.focus();
  else return;
  event.preventDefault();
}

document.addEventListener("keydown", onKey);
addEventListener("hashchange", followAddress);
document.body.append(header(), h("nav", {}, h("div.tabs", {}, tabs), search, filterBar), content);
followAddress();
