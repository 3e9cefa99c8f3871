/** The workbench's markup and style. Its script is in page/. */

export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>smt workbench</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page/style.css">
<script type="module" src="page/main.js"></script>
<body></body>
</html>`;

export const STYLE = `
:root { color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff;
  --paper: #fff; --line: #8886; --accent: #2b6cb0; --faint: #5c5c5c; --error: #b3261e; --warning: #8a5200; --done: #1e7433 }
@media (prefers-color-scheme: dark) {
  :root { color: #eee; background: #161616; --paper: #161616; --accent: #7ab4f5; --faint: #b0b0b0; --error: #ff9d94; --warning: #f2c268; --done: #78d68f }
}
* { box-sizing: border-box }
[hidden] { display: none !important }
body { max-width: 70rem; margin: 0 auto; padding: 0 1rem; overflow-wrap: anywhere }
button, input, select, textarea { font: inherit; max-width: 100% }
button { font-size: .85rem; min-height: 1.6rem }
header, .bar, .filters, form { display: flex; flex-wrap: wrap; gap: .3rem 1rem; align-items: baseline; padding: .4rem 0 }
label { max-width: 100% }
h1 { margin: 0; font-size: 1.3rem }
h2 { margin: 0 auto 0 0; font-size: 1rem }
.bar, footer { background: var(--paper); z-index: 1 }
.bar { border-bottom: 1px solid var(--line) }
.bar p { flex-basis: 100%; margin: 0 }
footer { padding: .4rem 0; font-size: .8rem; color: var(--faint) }
#status { min-height: 1.45em; max-height: 6em; overflow: auto; white-space: pre-wrap; font-size: .9rem }
details { margin: .3rem 0 }
#pasted { width: 100% }
td { padding: .15rem .6rem .15rem 0; vertical-align: top; white-space: pre-wrap }
#segments { list-style: none; margin: 0; padding: 0 }
.more { display: block; margin: .6rem auto }
.segment { display: grid; grid-template-columns: minmax(0, 1fr); gap: .2rem 1rem; padding: .3rem .7rem .5rem;
  border-bottom: 1px solid var(--line); border-inline-start: 4px solid transparent }
.segment.confirmed { border-inline-start-color: var(--done) }
.segment.pending { border-inline-start: 4px dotted var(--warning) }
.segment.active { background: #8881; outline: 2px solid var(--accent); outline-offset: -1px }
.heading { display: flex; gap: .7rem; align-items: baseline; min-height: 1.6rem }
.heading button { margin-inline-start: auto }
.state { font-weight: 600 }
.confirmed .state, .finished .state { color: var(--done) }
.review .state, .pending .state, .warning { color: var(--warning) }
.error { color: var(--error) }
.warning, .error { font-size: .9rem }
.source, .match, .about { white-space: pre-wrap }
.brief { white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
.editor { display: grid }
.editor > * { grid-area: 1 / 1; margin: 0; padding: .15rem .4rem; border: 1px solid var(--line); border-radius: 4px;
  white-space: pre-wrap; overflow-wrap: anywhere; width: 100%; min-width: 0 }
.editor textarea { background: none; color: inherit; resize: none; overflow: hidden }
.typed { visibility: hidden }
.completion, .note { color: var(--faint) }
.note { font-size: .8rem }
.take, .chip { margin: .2rem .3rem 0 0; text-align: start }
.details { display: contents }
.wide { grid-column: 1 / -1 }
.word { display: inline-block; padding: 0 .2em; border-radius: 3px }
.word.lit { background: #ffd43b; color: #000 }
@media (min-width: 42rem) { .segment { grid-template-columns: repeat(2, minmax(0, 1fr)) } }
/* The bars stay in view only where they leave room to type. */
@media (min-width: 50rem) and (min-height: 36rem) {
  :root { scroll-padding: 7rem 0 4rem }
  .bar { position: sticky; top: 0 }
  footer { position: sticky; bottom: 0 }
}
`;
