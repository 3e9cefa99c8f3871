/** The style and the script of the evaluation report. Neither holds any of the user's text. */

export const STYLE = `
:root { color-scheme: light dark; }
body { font: 15px/1.45 system-ui, sans-serif; margin: 2rem auto; padding: 0 1.5rem; max-width: 78rem; }
h1 { font-size: 1.5rem; margin-bottom: 0; }
h1, h1 + p { overflow-wrap: anywhere; }
h2 { font-size: 1.05rem; margin: 1.2rem 0 0.5rem; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.6rem; border-bottom: 1px solid #8883; text-align: left; vertical-align: baseline; }
.overview { display: grid; gap: 0 2.5rem; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); }
.overview th { white-space: nowrap; }
.overview td:nth-child(2), #sentences :is(td, th):is(:first-child, :nth-child(n + 4)) { text-align: right; }
.overview td:nth-child(3), .aside { font-size: 0.87em; opacity: 0.75; overflow-wrap: anywhere; }
svg text { font-size: 12px; fill: currentColor; }
.grid { stroke: #8884; }
.chrf { color: #2f74d0; }
.bleu { color: #c2571a; }
circle { fill: currentColor; }
polyline { fill: none; stroke: currentColor; stroke-width: 2; }
.bleu polyline { stroke-dasharray: 6 3; }
nav { display: flex; flex-wrap: wrap; gap: 0.6rem; align-items: center; position: sticky; top: 0; z-index: 1;
  padding: 0.5rem 0; background: Canvas; }
input, select, button { font: inherit; }
#search { flex: 1; }
th button { border: 0; padding: 0; background: none; color: inherit; cursor: pointer; white-space: nowrap; }
[aria-sort=ascending] button::after { content: ' ▲'; }
[aria-sort=descending] button::after { content: ' ▼'; }
#sentences td:nth-child(2) { width: 100%; overflow-wrap: anywhere; }
.aside div { display: flex; }
.aside b { flex: 0 0 5.6em; font-weight: normal; font-style: italic; }
del, ins { white-space: pre-wrap; border-radius: 2px; }
del { background: #e5484d44; }
ins { background: #30a46c44; }
del + ins { margin-left: 0.2em; }
.warning { font-size: 0.87em; margin: 0.15rem 0; padding-left: 0.5em; border-left: 3px solid #e0a000; }
.origin { font-size: 0.8em; margin-left: 0.6em; padding: 0 0.4em; border: 1px solid #8888; border-radius: 4px; }
`;

/** The page's script. Only a page of rows is ever in the document, and text enters it only as text nodes. */
export const SCRIPT = `
const PAGE_SIZE = 100;
const byId = (id) => document.getElementById(id);
const fold = (text) => text.normalize('NFC').toLowerCase();
const count = (number) => number.toLocaleString('en-US');
const sentences = JSON.parse(byId('data').textContent);
const categories = [...byId('category').options].map((option) => option.value);
const headers = [...document.querySelectorAll('th[data-key]')];
for (const sentence of sentences) {
  sentence.rank = categories.indexOf(sentence.category);
  const messages = sentence.warnings.map(({ message }) => message);
  sentence.searched = fold([...Object.values(sentence.texts), ...messages].join('\\n'));
}
let shown = sentences;
let first = 0;
let sortKey = 'line';
let direction = 1;

function element(tag, children, properties) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children) node.append(child);
  return node;
}

function drawRow({ line, steps, texts, labels, warnings, category, words, keystrokes, bleu, chrf, ter }) {
  const marks = steps.flatMap(([kept, deleted, inserted]) =>
    [kept, deleted && element('del', [deleted]), inserted && element('ins', [inserted])].filter(Boolean));
  const asides = Object.entries(texts)
    .filter(([name, text]) => keystrokes > 0 || name === 'Source' || text !== texts.Output)
    .map(([name, text]) => element('div', [element('b', [name]), element('bdi', [text])]));
  if (labels.includes('Stored')) marks.push(element('span', ['stored'], { className: 'origin' }));
  const content = [
    element('div', marks, { dir: 'auto' }),
    ...warnings.map(({ kind, message }) => element('div', [element('b', [kind]), ' ', message], { className: 'warning' })),
    element('div', asides, { className: 'aside' }),
  ];
  const figures = [category, words, keystrokes, ...[bleu, chrf, ter].map((score) => score.toFixed(1))];
  return element('tr', [[line], content, ...figures.map((figure) => [figure])].map((cell) => element('td', cell)));
}

function showPage(start) {
  first = start;
  const page = shown.slice(first, first + PAGE_SIZE);
  byId('rows').replaceChildren(...page.map(drawRow));
  byId('status').textContent = page.length === 0
    ? 'No sentence matches'
    : count(first + 1) + '–' + count(first + page.length) + ' of ' + count(shown.length);
  byId('previous').disabled = first === 0;
  byId('next').disabled = first + PAGE_SIZE >= shown.length;
  if (byId('list').getBoundingClientRect().top < 0) byId('list').scrollIntoView();
}

function update() {
  const query = fold(byId('search').value.trim());
  const category = byId('category').value;
  const label = byId('label').value;
  shown = sentences
    .filter((sentence) => label === '' || sentence.labels.includes(label))
    .filter((sentence) => (category === '' || sentence.category === category) && sentence.searched.includes(query))
    .sort((a, b) => direction * (a[sortKey] - b[sortKey]));
  for (const header of headers) {
    const order = direction > 0 ? 'ascending' : 'descending';
    header.setAttribute('aria-sort', header.dataset.key === sortKey ? order : 'none');
  }
  showPage(0);
}

for (const header of headers) {
  header.addEventListener('click', () => {
    direction = header.dataset.key === sortKey ? -direction : 1;
    sortKey = header.dataset.key;
    update();
  });
}
byId('search').addEventListener('input', update);
byId('category').addEventListener('change', update);
byId('label').addEventListener('change', update);
byId('previous').addEventListener('click', () => showPage(first - PAGE_SIZE));
byId('next').addEventListener('click', () => showPage(first + PAGE_SIZE));
update();
`;
