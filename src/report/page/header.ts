import { duration, h } from "./elements.ts";
import { run } from "./run.ts";

function switchTheme(): void {
  const { style } = document.documentElement;
  const dark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

function notices(kind: `ul.${string}`, texts: readonly string[]): HTMLElement | false {
  return texts.length > 0 && h(kind, {}, texts.map((text) => h("li", {}, text)));
}

/** The verdict, its reasons, and each adapter's totals. */
export function header(): HTMLElement {
  const facts = [
    run.startedAt &&
    new Date(run.startedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
    run.hosts.join(", "),
    run.shards > 1 && `${run.shards} shards`,
    run.ms > 0 && duration(run.ms),
    run.partial,
  ];
  const verdict = run.passed
    ? h("h1.pass", {}, "Passed")
    : h("h1.fail", {}, run.incomplete ? "Incomplete" : "Failed");
  const totals = run.groups.map(({ name, tally, counts }) => {
    const bars = Object.entries(counts).sort().reverse().map(([state, n]) =>
      h(`i.${state}`, { style: `flex: ${n}` })
    );
    return h("div.card", {}, h("h2", {}, name), h("p", {}, tally), h("div.bar", {}, bars));
  });
  return h(
    "header",
    {},
    h(
      "div.title",
      {},
      verdict,
      h("p", {}, "Aver · ", facts.filter(Boolean).join(" · ")),
      h("button", { onclick: switchTheme }, "Light / dark"),
    ),
    notices("ul.reasons", run.reasons),
    notices("ul.reasons.warnings", run.warnings.map((warning) => `Warning: ${warning}`)),
    h("div.totals", {}, totals),
  );
}
