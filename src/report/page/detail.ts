import type { AdapterOutcome, Detail, Sentence, StepCell } from "../html/data.ts";
import { type Content, duration, feature, h, inWords, listing, mark } from "./elements.ts";
import { detailOf, type Scenario } from "./run.ts";

/** One scenario unfolded: its story, under the grid's `columns`, and each adapter's evidence. */
export function detail(scenario: Scenario, columns: readonly string[]): HTMLElement {
  const parsed = detailOf(scenario);
  const adapters = scenario.cells.map(([adapter]) => adapter);
  const about = h(
    "p.about",
    {},
    h("code", {}, scenario.place),
    scenario.features?.map((text) => h("span", {}, "Covers: ", feature(text))),
    h("a", { href: `#${scenario.id}` }, "Link to this scenario"),
  );
  return h(
    "div.detail",
    {},
    about,
    story(columns, adapters, parsed),
    parsed.outcomes.map((outcome, at) => evidence(adapters[at]!, outcome)),
  );
}

function word({ category }: Sentence, previous?: Sentence): HTMLElement {
  const text = category === previous?.category
    ? "And"
    : category[0]!.toUpperCase() + category.slice(1);
  return h("b.word", {}, text);
}

function call({ domain, actor, name, payload = "" }: Sentence): Content {
  const fields = /^\{ .* \}$/s.test(payload) ? payload.slice(2, -2) : payload;
  return [
    domain && h("span.tag", {}, domain),
    actor && h("span.actor", {}, actor),
    actor && " ",
    inWords(name),
    " ",
    fields && h("code", {}, fields),
  ];
}

function stepCell(
  step: StepCell | undefined,
  sentences: readonly Sentence[],
  shown: number,
): HTMLElement {
  if (!step) return h("td");
  const [own, ms, { status, result, error, span, refusal, via, inner = [] } = {}] = step;
  return h(
    "td",
    {},
    mark(status ?? "pass"),
    " ",
    h("span.time", {}, duration(ms)),
    via && h("span.tag", {}, `via ${via}`),
    own !== shown && h("div.note", {}, call(sentences[own]!)),
    result !== undefined && h("div.note", {}, "→ ", h("code", {}, result)),
    refusal !== undefined && h("div.note", {}, h("span.refusal", {}, "refused"), " ", refusal),
    inner.length > 0 &&
      h(
        "details.note",
        status ? { open: "" } : {},
        h("summary", {}, `${inner.length} inside`),
        h("code.inner", {}, inner.join("\n")),
      ),
    error && h("div.note", {}, error),
    span && h("div.note", {}, span.mismatch ? "✗ span " : "✓ span ", span.name),
  );
}

function story(
  columns: readonly string[],
  adapters: readonly string[],
  { outcomes, sentences, partsAt }: Detail,
): Content {
  const longest = outcomes.reduce((a, b) => b.steps.length > a.steps.length ? b : a).steps;
  if (longest.length === 0) return undefined;
  const told = longest.map(([shown]) => sentences[shown]!);
  const rows = longest.map(([shown], at) => {
    const parting = at === partsAt && h("span.badge.disagree", {}, "they part here");
    return h(
      parting ? "tr.parting" : "tr",
      {},
      h("th", { scope: "row" }, word(told[at]!, told[at - 1]), " ", call(told[at]!), parting),
      columns.map((name) =>
        stepCell(outcomes[adapters.indexOf(name)]?.steps[at], sentences, shown)
      ),
    );
  });
  const head = h(
    "tr",
    {},
    h("th", {}, "Step"),
    columns.map((name) => h("th", { scope: "col" }, adapters.includes(name) && name)),
  );
  return h("div.scroll", {}, h("table.story", {}, h("thead", {}, head), h("tbody", {}, rows)));
}

function folded(name: string, text: string, open = false): HTMLElement {
  return h("details", open ? { open: "" } : {}, h("summary", {}, name), listing(text));
}

/** A search's failure, finding by finding: what it is, its steps, and the code to paste. */
function findings(failure: string): HTMLElement[] {
  const [told = "", ...replays] = failure.split(/^(?=Seed: .*\nReplay: )/m);
  const blocks = told.split(/^(?=Finding \d+ of \d+: )/m).map((text) => {
    const [, title, steps = "", label, code = ""] =
      /^(.*)\n*([^]*?)(?:\n\n(As a (?:scenario|regression test).*):\n\n([^]*))?$/.exec(
        text.trimEnd(),
      )!;
    return h(
      "div.finding",
      {},
      h("p", {}, title),
      steps && listing(steps),
      label && folded(label, code),
    );
  });
  return [...blocks, ...replays.length > 0 ? [folded("Replay", replays.join(""))] : []];
}

function picture(name: string, src: string): HTMLElement {
  const onclick = () => figure.classList.toggle("large");
  const figure: HTMLElement = h(
    "figure",
    {},
    h("img", { src, alt: name, onclick }),
    h("figcaption", {}, name),
  );
  return figure;
}

function evidence(adapter: string, outcome: AdapterOutcome): Content {
  const {
    failure,
    knownBug,
    stack,
    rerun,
    attempts = 1,
    attachments = [],
    steps,
    exploration,
    repeats,
  } = outcome;
  const mismatches = steps.flatMap((step) => step[2]?.span?.mismatch || []).filter((text) =>
    !failure?.includes(text)
  );
  const flaky = !failure && attempts > 1;
  if (
    !failure && !knownBug && !flaky && !exploration && mismatches.length + attachments.length === 0
  ) {
    return undefined;
  }
  const images = attachments.filter(({ url }) => url?.startsWith("data:image/"));
  const others = attachments.filter((one) => !images.includes(one));
  return h(
    failure ? "section.evidence.fail" : "section.evidence",
    {},
    h("h4", {}, "On ", adapter),
    flaky && h("p", {}, `Flaky: it passed only on attempt ${attempts}.`),
    failure && repeats && h("p", {}, `It failed ${repeats.failed} of ${repeats.runs} times.`),
    failure && (exploration ? findings(failure) : listing(failure)),
    knownBug && folded("Known bug", knownBug, true),
    exploration && folded("What was checked", exploration, true),
    mismatches.map((text) => folded("Span check", text, true)),
    h("div.pictures", {}, images.map(({ name, url }) => picture(name, url!))),
    others.map(({ name, text = "", url, file = "" }) =>
      url ? h("p", {}, h("a", { href: url, download: file }, name)) : folded(name, text, !file)
    ),
    stack && folded("Stack", stack),
    rerun && folded("Rerun", rerun),
  );
}
