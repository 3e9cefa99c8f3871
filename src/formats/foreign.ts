/** Tells structured files from plain text, since one that is read as lines comes back ruined. */

/** No ending that is also a language's code, as `.cs`, `.pl` and `.ts` are. Those are told by their content. */
const FOREIGN_NAMES =
  /\.(?:ass|ssa|sbv|ttml|resx|resw|ftl|toml|ini|tex|rst|adoc|rtf|odt|pptx|svg|plist|stringsdict|jsx?|[mc]js|tsx|vue|py|rb|go|java|kt|swift|php|c|h|cpp|css|sql)(?:\.gz)?$/i;

export const hasForeignName = (name: string): boolean => FOREIGN_NAMES.test(name);

const OPENINGS: [name: string, pattern: RegExp][] = [
  ['XML or HTML', /^<(?:\?xml\s|!doctype\s|(?:html|resources|xliff|tmx|TS)(?:\s[^<>]*)?>\s*\n)/i],
  ['JSON', /^(?:\{\s*"[^"\n]*"\s*:|\[\s*\n\s*["{]|\[\s*\{\s*")/],
  ['a PO file', /^(?:#.*\n)*msg(?:id|ctxt) "/],
  ['subtitles', /^(?:\[Script Info\]|WEBVTT|\d+\n\d\d:\d\d:\d\d[,.]\d+ -->)/],
  ['LaTeX', /^(?:%.*\n)*\\(?:documentclass|begin\{document)/],
  ['RTF', /^\{\\rtf/],
  [
    'source code',
    /^(?:#!\/|<\?php|(?:(?:\/\/|\/\*| \*).*\n)*(?:#include [<"]|using [\w.]+;|package [\w.]+;|import .* from ['"]|export (?:const|default|function) ))/,
  ],
];
const COMMENT = /^\s*(?:#|\/\/|\/\*|\*|;|---$|\[[\w. "-]+\]$)/;
/** `key = value` or `"key" = "value";`, and YAML's `key:` with more keys indented below it. */
const ASSIGNMENT = /^\s*(?:-?[a-zA-Z.][\w.-]+|"[^"]*")\s*=/;
const YAML_KEY = /^\s*[\w.-]+:(?: |$)/;
const SAMPLE_LINES = 30;

/** What a text's first lines show it to be, if it is not plain. */
export function structureOf(first: string[]): string | undefined {
  const lines = first.slice(0, SAMPLE_LINES).filter((line) => line.trim() !== '');
  const opening = OPENINGS.find(([, pattern]) => pattern.test(lines.join('\n').trimStart()));
  if (opening) return opening[0];
  const body = lines.filter((line) => !COMMENT.test(line));
  const areMostly = (pattern: RegExp): boolean =>
    body.length >= 2 && body.filter((line) => pattern.test(line)).length >= 0.7 * body.length;
  const isNested = /^[\w.-]+:\n +[\w.-]+:/m.test(body.join('\n'));
  return areMostly(ASSIGNMENT) || (isNested && areMostly(YAML_KEY)) ? 'keys with values' : undefined;
}
