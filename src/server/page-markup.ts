/** The workbench's markup and style. Its script is in page/. */

export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>smt workbench</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page/style.css">
<script type="module" src="page/main.js"></script>
<header>
  <h1>smt</h1>
  <label>Languages <select id="pair"></select></label>
  <label id="key-field" hidden>API key <input id="key" type="password" autocomplete="off"></label>
  <label>Open a file <input id="file" type="file"></label>
  <span id="count"></span>
  <button id="download" disabled>Download</button>
  <p id="status" role="status"></p>
</header>
<details id="paste" open>
  <summary>Paste text</summary>
  <textarea id="pasted" dir="auto" rows="5" aria-label="Text to translate"></textarea>
  <button id="start">Translate</button>
</details>
<main id="segments"></main>
<footer>Enter confirms · Tab takes the completion · Esc hides it · Shift+Enter breaks the line ·
  Alt+↑ ↓ move · Alt+1 takes the draft · Alt+2 the match</footer>
</html>`;

export const STYLE = `
:root { color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; --line: #8884; --accent: #2b6cb0 }
body { max-width: 70rem; margin: 0 auto 4rem; padding: 0 1rem }
header, footer { position: sticky; background: Canvas; z-index: 1 }
header { top: 0; display: flex; flex-wrap: wrap; gap: .3rem 1.2rem; align-items: baseline; padding: .6rem 0; border-bottom: 1px solid var(--line) }
footer { bottom: 0; padding: .4rem 0; font-size: .8rem; color: GrayText }
h1 { margin: 0; font-size: 1.3rem }
#count { margin-inline-start: auto }
#status { flex-basis: 100%; margin: 0; min-height: 1.45em; white-space: pre-wrap }
#status.failed, .warning { color: #c0392b }
#paste { margin: .6rem 0 }
#pasted { width: 100%; box-sizing: border-box; font: inherit }
.segment { display: grid; grid-template-columns: 1fr 1fr; gap: .4rem 1rem; padding: .5rem .7rem; scroll-margin: 7rem 0 10rem;
  border-bottom: 1px solid var(--line); border-inline-start: 4px solid transparent }
.segment.confirmed { border-inline-start-color: #2f9e44 }
.segment.active { background: #8881; border-inline-start-color: var(--accent) }
.source, .match { white-space: pre-wrap; overflow-wrap: anywhere; min-width: 0 }
.editor { display: grid; align-self: start; min-width: 0 }
.editor > * { grid-area: 1 / 1; font: inherit; margin: 0; padding: .15rem .4rem; border: 1px solid var(--line); border-radius: 4px;
  white-space: pre-wrap; overflow-wrap: anywhere; box-sizing: border-box; width: 100% }
.editor textarea { background: none; resize: none; overflow: hidden }
.typed { visibility: hidden }
.completion, .note { color: GrayText }
.note { font-size: .8rem }
.details { display: contents }
.details .note, .warning { grid-column: 1 / -1 }
.word { display: inline-block; padding: 0 .2em; border-radius: 3px }
.word.lit { background: #ffd43b; color: #000 }
`;
