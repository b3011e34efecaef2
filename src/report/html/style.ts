/** The report's style sheet. */
export const STYLE: string = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f8, #101318);
  --card: light-dark(#ffffff, #191d24);
  --sunk: light-dark(#f5f6f8, #13171d);
  --line: light-dark(#e1e4ea, #2b313c);
  --ink: light-dark(#1b2029, #e7eaf0);
  --soft: light-dark(#5c6675, #9aa5b5);
  --link: light-dark(#2457c5, #8ab0ff);
  --green: light-dark(#12733f, #5ad08d);
  --red: light-dark(#c0262d, #ff8a8f);
  --violet: light-dark(#7537c9, #c5a2ff);
  --amber: light-dark(#8f5a00, #f2bd5c);
}
.pass, ins { --tone: var(--green); }
.fail, .unfinished, del { --tone: var(--red); }
.disagree, .parting { --tone: var(--violet); }
.flaky { --tone: var(--amber); }
.skip, .todo, .tag { --tone: var(--soft); }

* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 72rem; margin: 0 auto; padding: 2rem 1.25rem 4rem; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
h1, h2, h4, p, figure { margin: 0; }
h2 { font-size: 1rem; overflow-wrap: anywhere; }
a { color: var(--link); }
code, pre { font: 12.5px/1.5 ui-monospace, "DejaVu Sans Mono", monospace; overflow-wrap: anywhere; }
button, input { padding: .3rem .8rem; border: 1px solid var(--line); border-radius: 1rem; background: var(--card); color: inherit; font: inherit; font-size: .875rem; }
button, summary { cursor: pointer; }
:focus-visible { outline: 2px solid var(--link); outline-offset: -2px; }

.title { display: flex; flex-wrap: wrap; gap: .25rem 1rem; align-items: baseline; }
.title p { flex: 1; color: var(--soft); }
h1 { color: var(--tone); font-size: 2rem; letter-spacing: -.02em; }
.reasons { margin: 1rem 0 0; padding: .6rem 1rem .6rem 2rem; border-radius: .6rem; background: color-mix(in srgb, var(--red) 11%, transparent); white-space: pre-wrap; overflow-wrap: anywhere; }
.card { margin-top: 1rem; border: 1px solid var(--line); border-radius: .6rem; background: var(--card); overflow: hidden; }
.totals { display: grid; grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr)); column-gap: 1rem; }
.totals .card, .requirement, .coverage { padding: .8rem 1rem; }
.totals p, .coverage p, .empty { color: var(--soft); }
.empty { padding: 3rem; text-align: center; }
.bar { display: flex; gap: 2px; height: 6px; margin-top: .5rem; }
.bar i { min-width: 6px; border-radius: 3px; background: var(--tone); }

nav { display: flex; flex-wrap: wrap; gap: .75rem; margin-top: 1.75rem; }
.tabs { display: flex; flex: 1; gap: 1.25rem; }
.tabs a { padding: .25rem 0; color: var(--soft); font-weight: 600; text-decoration: none; }
.tabs [aria-current=true] { border-bottom: 2px solid var(--ink); color: var(--ink); }
input { width: 16rem; }
.filters { display: flex; flex-wrap: wrap; gap: .4rem; width: 100%; }
[aria-pressed=true] { --soft: var(--card); background: var(--ink); color: var(--card); }
.more { display: block; margin: .75rem auto; }

.row { display: grid; grid-template-columns: minmax(0, 1fr) repeat(var(--adapters), min(10rem, 60vw / var(--adapters))); align-items: center; padding: .5rem 1rem; }
.head { padding-block: .75rem; }
.head .cell, thead th { color: var(--soft); font-size: .8rem; font-weight: 600; overflow-wrap: anywhere; }
.scenario { border-top: 1px solid var(--line); }
.scenario:is(.fail, .disagree, .unfinished) > .row { box-shadow: inset 3px 0 var(--tone); }
.scenario > .row:hover { background: var(--sunk); }
.scenario[open] > .row .name { font-weight: 600; }
.name { padding-right: 1rem; overflow-wrap: anywhere; }
.cell { display: flex; flex-wrap: wrap; gap: 0 .4rem; align-items: center; padding-left: .5rem; }
.mark, .badge, .tag, ins, del { background: color-mix(in srgb, var(--tone) 14%, transparent); color: var(--tone); }
.mark { display: inline-block; width: 1.35rem; border-radius: 50%; font-size: .8rem; font-weight: 700; line-height: 1.35rem; text-align: center; }
.badge, .tag { margin: 0 .25rem 0 .5rem; padding: .1rem .5rem; border-radius: 1rem; font-size: .75rem; font-weight: 600; white-space: nowrap; }
.time, .note { color: var(--soft); font-size: .8rem; font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }

.detail { padding: .25rem 1rem 1rem; }
.about { display: flex; flex-wrap: wrap; gap: 0 1.25rem; align-items: baseline; margin-bottom: .5rem; color: var(--soft); font-size: .85rem; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .3rem .5rem; font-weight: 400; text-align: left; vertical-align: top; }
tbody tr { border-top: 1px solid var(--line); }
td { width: 10rem; }
.story th code { color: var(--soft); }
.word { display: inline-block; min-width: 3.4rem; }
.parting { background: color-mix(in srgb, var(--tone) 9%, transparent); }
.requirement p { margin-top: .35rem; }
.evidence { display: grid; grid-template-columns: minmax(0, 1fr); gap: .4rem; margin-top: 1rem; }
.evidence.fail h4 { color: var(--tone); }
.evidence summary, figcaption { color: var(--soft); font-size: .85rem; }
pre { max-height: 26rem; margin: 0; padding: .7rem .9rem; border-radius: .4rem; background: var(--sunk); overflow: auto; white-space: pre-wrap; }
ins, del { display: block; text-decoration: none; }
.pictures { display: flex; flex-wrap: wrap; gap: .75rem; }
figure { flex: 0 1 calc(33.3% - .5rem); }
figure.large { flex-basis: 100%; }
img { max-width: 100%; border: 1px solid var(--line); border-radius: .4rem; cursor: zoom-in; }
`;
