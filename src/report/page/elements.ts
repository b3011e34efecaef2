/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
import type { State } from "../html/data.ts";

/** What goes inside an element. All text goes in as text nodes, and what is absent is left out. */
export type Content = Node | string | number | false | undefined | readonly Content[];

type Attributes = Record<string, string | number | ((event: Event) => unknown)>;

const MARKS: Record<State, string> = {
  pass: "✓",
  fail: "✗",
  disagree: "≠",
  flaky: "↻",
  known: "!",
  skip: "–",
  todo: "○",
  unfinished: "…",
};

export const WORDS: Record<State, string> = {
  pass: "passed",
  fail: "failed",
  disagree: "adapters disagree",
  flaky: "flaky",
  known: "known bug",
  skip: "skipped",
  todo: "to do",
  unfinished: "unfinished",
};

/** Makes an element. `selector` is its tag, and then its classes after dots. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  selector: Tag | `${Tag}.${string}`,
  attributes?: Attributes,
  ...content: Content[]
): HTMLElementTagNameMap[Tag];
export function h(
  selector: string,
  attributes: Attributes = {},
  ...content: Content[]
): HTMLElement {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag!);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else element.setAttribute(name, String(value));
  }
  element.append(...nodesOf(content));
  return element;
}

function nodesOf(content: Content): Array<Node | string> {
  if (content instanceof Node) return [content];
  if (typeof content === "object") return content.flatMap(nodesOf);
  return content || content === 0 ? [String(content)] : [];
}

export function duration(ms: number | null): string {
  if (ms === null) return "";
  return ms < 1 ? "<1 ms" : ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export function mark(state: State): HTMLElement {
  return h(
    `span.mark.${state}`,
    { role: "img", "aria-label": WORDS[state], title: WORDS[state] },
    MARKS[state],
  );
}

/** A requirement, as a link where it is a web address. */
export function feature(text: string): Content {
  const isLink = /^https?:\/\/\S+$/i.test(text);
  return isLink ? h("a", { href: text, rel: "noreferrer", target: "_blank" }, text) : text;
}

/** `stockBook` as `stock book`. */
export function inWords(name: string): string {
  return name.replace(/[_-]+/g, " ").replace(
    /(?<=[a-z\d])[A-Z](?![A-Z])/g,
    (letter) => ` ${letter.toLowerCase()}`,
  );
}

/** Text as it was printed, with the lines of a baseline's diff in colour. */
export function listing(text: string): HTMLElement {
  const isDiff = /^- approved$/m.test(text);
  const kind = (line: string) => line[0] === "+" ? "ins" : line[0] === "-" ? "del" : "span";
  return h(
    "pre",
    { tabindex: 0 },
    isDiff ? text.split(/^/m).map((line) => h(kind(line), {}, line)) : text,
  );
}

export const PAGE = 100;

/** Draws only as many items as are asked for, which keeps a very large run quick. */
export function paged<T>(
  items: readonly T[],
  draw: (item: T) => HTMLElement,
  start = 0,
  size: number = PAGE,
): HTMLElement[] {
  const drawn = items.slice(start, start + size).map(draw);
  const left = items.length - start - size;
  if (left <= 0) return drawn;
  const more = h("button.more", {
    onclick() {
      const next = paged(items, draw, start + size, PAGE * 5);
      more.replaceWith(...next);
      next[0]?.querySelector<HTMLElement>("summary, a")?.focus();
    },
  }, `Show more (${left} left)`);
  return [...drawn, more];
}
