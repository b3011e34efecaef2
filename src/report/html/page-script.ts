/** The page's code for its header, filters, grids and keys. It follows the detail script. */
export const PAGE_SCRIPT: string = String.raw`
const run = JSON.parse(document.getElementById("overview").textContent);
const PAGE = 100;
const FILTERS = {
  All: () => true,
  Failing: ({ state }) => ["fail", "disagree", "unfinished"].includes(state),
  Disagreeing: ({ state }) => state === "disagree",
  Flaky: ({ cells }) => cells.some((cell) => cell[1] === "flaky"),
  Passing: ({ state }) => state === "pass",
  Skipped: ({ state }) => state === "skip" || state === "todo",
};
const view = { filter: "All", words: [] };

for (const [index, scenario] of run.scenarios.entries()) {
  const { name, domain, place, tags = [], features = [] } = scenario;
  Object.assign(scenario, { index, text: [name, domain, place, ...tags, ...features].join(" ").toLowerCase() });
}

function groupBy(items, keysOf) {
  const groups = new Map();
  for (const item of items) for (const key of keysOf(item)) groups.get(key)?.push(item) ?? groups.set(key, [item]);
  return [...groups];
}

// Only what is asked for is drawn, which keeps a very large run quick.
function paged(items, draw, start = 0, size = PAGE) {
  const left = items.length - start - size;
  const more = left > 0 && h("button.more", {
    onclick() {
      const next = paged(items, draw, start + size, PAGE * 5);
      more.replaceWith(...next);
      next[0].querySelector("summary, a")?.focus();
    },
  }, "Show more (" + left + " left)");
  return [...items.slice(start, start + size).map(draw), ...more ? [more] : []];
}

function row(scenario, adapters) {
  const cell = (adapter) => h("span.cell", {},
    scenario.cells.filter(([name]) => name === adapter).map(([, state, ms]) => [mark(state), h("span.time", {}, duration(ms))]));
  const ontoggle = ({ target }) => target.open && target.children.length === 1 && target.append(detail(scenario));
  const flagged = ["disagree", "flaky"].includes(scenario.state);
  return h("details.scenario." + scenario.state, { id: scenario.id, ontoggle },
    h("summary.row", {},
      h("span.name", {}, scenario.name,
        flagged && h("span.badge." + scenario.state, {}, WORDS[scenario.state]),
        (scenario.tags ?? []).map((tag) => h("span.tag", {}, tag))),
      adapters.map(cell)));
}

function matches(text) {
  return view.words.every((word) => text.includes(word));
}

function scenarios(target) {
  const shown = run.scenarios.filter((one) => FILTERS[view.filter](one) && matches(one.text));
  const grids = groupBy(shown, ({ domain }) => [domain]).map(([domain, some]) => {
    const adapters = [...new Set(some.flatMap(({ cells }) => cells.map(([adapter]) => adapter)))];
    const far = some.indexOf(target) >= PAGE;
    return h("section.card", { style: "--adapters: " + adapters.length },
      h("div.row.head", {}, h("h2", {}, domain), adapters.map((adapter) => h("span.cell", {}, adapter))),
      paged(far ? [target, ...some.filter((one) => one !== target)] : some, (one) => row(one, adapters)));
  });
  const plain = run.plain
    .filter(({ name, file, status }) => FILTERS[view.filter]({ state: status, cells: [] }) && matches((name + " " + file).toLowerCase()))
    .sort((a, b) => (b.status === "fail") - (a.status === "fail"));
  const plainRow = ({ name, file, status, message }) => h("details.scenario." + status, {},
    h("summary.row", {}, h("span.name", {}, name), h("span.cell", {}, mark(status))),
    h("div.detail", {}, h("p.about", {}, h("code", {}, file)), message && listing(message)));
  if (plain.length > 0) {
    grids.push(h("section.card", { style: "--adapters: 1" }, h("div.row.head", {}, h("h2", {}, "Plain tests")), paged(plain, plainRow)));
  }
  return grids.length > 0 ? grids : [h("p.empty", {}, "Nothing matches.")];
}

function requirements() {
  const stateOf = (some) => {
    const has = (...states) => some.some(({ state }) => states.includes(state));
    if (has("fail", "disagree", "unfinished")) return ["fail", "failing"];
    if (has("skip", "todo")) return ["todo", has("pass", "flaky") ? "partly checked" : "not checked"];
    return has("flaky") ? ["flaky", "flaky"] : ["pass", "met"];
  };
  const all = groupBy(run.scenarios, ({ features = [] }) => new Set(features))
    .filter(([text, some]) => matches(text.toLowerCase()) || some.some((one) => matches(one.text)));
  const draw = ([text, some]) => h("section.card.requirement", {},
    h("h2", {}, feature(text), h("span.badge." + stateOf(some)[0], {}, stateOf(some)[1])),
    paged(some, (one) => h("p", {}, mark(one.state), " ", h("a", { href: "#" + one.id }, one.name)), 0, 20));
  return all.length > 0 ? paged(all, draw) : [h("p.empty", {}, "No requirements. A scenario names them in its features option.")];
}

function coverage() {
  return run.coverage.map(({ name, percentage, adapters, operations }) => {
    const line = ({ kind, name, calls }) => h(calls.length > 0 ? "tr" : "tr.missed", {},
      h("th", { scope: "row" }, inWords(name), h("span.tag", {}, kind), calls.length === 0 && h("span.badge.fail", {}, "never called")),
      adapters.map((adapter) => h("td", {}, new Map(calls).get(adapter) ?? "–")));
    const spans = new Map(run.telemetry).get(name);
    return h("section.card.coverage", {},
      h("h2", {}, name, h("span.badge." + (percentage === 100 ? "pass" : "flaky"), {}, percentage + "% called")),
      spans && h("p", {}, "Telemetry: ", spans),
      h("div.scroll", {}, h("table", {},
        h("thead", {}, h("tr", {}, h("th", {}, "Calls of each operation"), adapters.map((adapter) => h("th", { scope: "col" }, adapter)))),
        h("tbody", {}, operations.filter((one) => matches((name + " " + one.name + " " + inWords(one.name)).toLowerCase())).map(line)))));
  });
}

const VIEWS = { scenarios, requirements, coverage };
const content = h("main");
const tabs = Object.keys(VIEWS).map((name) => h("a", { href: "#" + name }, name[0].toUpperCase() + name.slice(1)));
const search = h("input", {
  type: "search",
  placeholder: "Search (press /)",
  "aria-label": "Search",
  oninput() {
    view.words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    draw();
  },
});
const filters = Object.entries(FILTERS).map(([name, test]) => {
  const size = run.scenarios.filter(test).length;
  return h("button", { value: name, onclick: () => (view.filter = name, draw()) }, name, " ", h("span.time", {}, size));
});
const filterBar = h("div.filters", { role: "group", "aria-label": "Filter" }, filters);

function draw(target) {
  const hash = location.hash.slice(1);
  const name = Object.hasOwn(VIEWS, hash) ? hash : "scenarios";
  for (const tab of tabs) tab.setAttribute("aria-current", tab.hash === "#" + name);
  for (const button of filters) button.setAttribute("aria-pressed", button.value === view.filter);
  filterBar.hidden = name !== "scenarios";
  content.replaceChildren(...VIEWS[name](target));
}

function follow() {
  const target = run.scenarios.find(({ id }) => "#" + id === location.hash);
  if (target) [view.filter, view.words, search.value] = ["All", [], ""];
  draw(target);
  if (!target) return;
  const element = document.getElementById(target.id);
  element.open = true;
  element.firstChild.focus({ preventScroll: true });
  element.scrollIntoView({ block: "nearest" });
}

function switchTheme() {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const typing = event.target === search;
  const rows = [...content.querySelectorAll("summary.row")];
  const at = rows.indexOf(event.target.closest(".scenario")?.firstChild);
  const arrows = typing || rows.includes(event.target) ? { ArrowDown: 1, ArrowUp: -1 } : {};
  const move = { ...typing ? {} : { j: 1, k: -1 }, ...arrows }[event.key];
  if (move) rows[Math.max(0, at + move)]?.focus();
  else if (event.key === "/" && !typing) search.focus();
  else return;
  event.preventDefault();
});
addEventListener("hashchange", follow);

const facts = [
  new Date(run.startedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
  run.hosts.join(", "),
  run.shards > 1 && run.shards + " shards",
  run.ms > 0 && duration(run.ms),
  run.partial,
];
document.body.append(
  h("header", {},
    h("div.title", {},
      h("h1." + (run.passed ? "pass" : "fail"), {}, run.passed ? "Passed" : run.incomplete ? "Incomplete" : "Failed"),
      h("p", {}, "Aver · ", facts.filter(Boolean).join(" · ")),
      h("button", { onclick: switchTheme }, "Light / dark")),
    run.reasons.length > 0 && h("ul.reasons", {}, run.reasons.map((reason) => h("li", {}, reason))),
    h("div.totals", {}, run.groups.map(({ name, tally, counts }) =>
      h("div.card", {}, h("h2", {}, name), h("p", {}, tally),
        h("div.bar", {}, Object.entries(counts).sort().reverse().map(([state, n]) => h("i." + state, { style: "flex: " + n }))))))),
  h("nav", {}, h("div.tabs", {}, tabs), search, filterBar),
  content,
);
follow();
`;
