/** The page's code for one scenario's story and evidence. All text goes in as text nodes. */
export const DETAIL_SCRIPT: string = String.raw`
const MARKS = { pass: "✓", fail: "✗", disagree: "≠", flaky: "↻", skip: "–", todo: "○", unfinished: "…" };
const WORDS = {
  pass: "passed", fail: "failed", disagree: "adapters disagree", flaky: "flaky",
  skip: "skipped", todo: "to do", unfinished: "unfinished",
};

function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...children.flat(2).filter((child) => child || child === 0));
  return element;
}

function duration(ms) {
  if (ms === null || ms === undefined) return "";
  return ms < 1 ? "<1 ms" : ms < 1000 ? Math.round(ms) + " ms" : (ms / 1000).toFixed(1) + " s";
}

function mark(state) {
  return h("span.mark." + state, { role: "img", "aria-label": WORDS[state], title: WORDS[state] }, MARKS[state]);
}

function feature(text) {
  const isLink = /^https?:\/\/\S+$/i.test(text);
  return isLink ? h("a", { href: text, rel: "noreferrer", target: "_blank" }, text) : text;
}

function inWords(name) {
  return name.replace(/[_-]+/g, " ").replace(/(?<=[a-z\d])[A-Z](?![A-Z])/g, (letter) => " " + letter.toLowerCase());
}

function sentence([category, domain, name, payload], previous) {
  const word = category === previous ? "And" : category[0].toUpperCase() + category.slice(1);
  const fields = /^\{ .* \}$/s.test(payload) ? payload.slice(2, -2) : payload;
  return [h("b.word", {}, word), " ", domain && h("span.tag", {}, domain), inWords(name), " ", fields && h("code", {}, fields)];
}

function stepCell(step, sentences, shown) {
  if (!step) return h("td");
  const [own, ms, { status = "pass", result, error, span } = {}] = step;
  return h("td", {},
    mark(status), " ", h("span.time", {}, duration(ms)),
    own !== shown && h("div.note", {}, sentence(sentences[own]).slice(2)),
    result !== undefined && h("div.note", {}, "→ ", h("code", {}, result)),
    error && h("div.note", {}, error),
    span && h("div.note", {}, span.mismatch ? "✗ span " : "✓ span ", span.name),
  );
}

function story(scenario, { outcomes, sentences, partsAt }) {
  const longest = outcomes.reduce((a, b) => b.steps.length > a.steps.length ? b : a).steps;
  if (longest.length === 0) return undefined;
  const rows = longest.map(([shown], at) =>
    h(at === partsAt ? "tr.parting" : "tr", {},
      h("th", { scope: "row" },
        sentence(sentences[shown], sentences[longest[at - 1]?.[0]]?.[0]),
        at === partsAt && h("span.badge.disagree", {}, "they part here")),
      outcomes.map(({ steps }) => stepCell(steps[at], sentences, shown)),
    ));
  const head = h("tr", {}, h("th", {}, "Step"), scenario.cells.map(([adapter]) => h("th", { scope: "col" }, adapter)));
  return h("div.scroll", {}, h("table.story", {}, h("thead", {}, head), h("tbody", {}, rows)));
}

function listing(text) {
  const isDiff = /^- approved$/m.test(text);
  const kind = (line) => !isDiff ? "span" : line[0] === "+" ? "ins" : line[0] === "-" ? "del" : "span";
  return h("pre", { tabindex: 0 }, isDiff ? text.split(/^/m).map((line) => h(kind(line), {}, line)) : text);
}

function evidence([adapter], { failure, stack, rerun, attempts, attachments = [], steps, exploration }) {
  const mismatches = steps.map((step) => step[2]?.span?.mismatch).filter((text) => text && !failure?.includes(text));
  const flaky = !failure && attempts > 1;
  if (!failure && !flaky && !exploration && mismatches.length + attachments.length === 0) return undefined;
  const isImage = ({ url }) => url?.startsWith("data:image/");
  const folded = (name, text, open) => h("details", open ? { open: "" } : {}, h("summary", {}, name), listing(text));
  return h(failure ? "section.evidence.fail" : "section.evidence", {},
    h("h4", {}, "On ", adapter),
    flaky && h("p", {}, "Flaky: it passed only on attempt " + attempts + "."),
    failure && listing(failure),
    exploration && folded("Exploration", exploration, true),
    mismatches.map((text) => folded("Span check", text, true)),
    h("div.pictures", {}, attachments.filter(isImage).map(({ name, url }) =>
      h("figure", {},
        h("img", { src: url, alt: name, onclick: (event) => event.target.parentNode.classList.toggle("large") }),
        h("figcaption", {}, name)))),
    attachments.filter((one) => !isImage(one)).map(({ name, text, url, file }) =>
      url ? h("p", {}, h("a", { href: url, download: file }, name)) : folded(name, text, !file)),
    stack && folded("Stack", stack),
    rerun && folded("Rerun", rerun),
  );
}

let detailLines;

function detail(scenario) {
  detailLines ??= document.getElementById("details").textContent.split("\n");
  const parsed = JSON.parse(detailLines[scenario.index]);
  return h("div.detail", {},
    h("p.about", {},
      h("code", {}, scenario.place),
      (scenario.features ?? []).map((text) => h("span", {}, "Covers: ", feature(text))),
      h("a", { href: "#" + scenario.id }, "Link to this scenario")),
    story(scenario, parsed),
    parsed.outcomes.map((outcome, at) => evidence(scenario.cells[at], outcome)),
  );
}
`;
