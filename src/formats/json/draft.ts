/** Translates the string values of a JSON file. Comments and trailing commas are allowed. */
import { printParseErrorCode, visit } from 'jsonc-parser';
import { DataError } from '../../platform/errors.js';
import type { Input } from '../../platform/files/input.js';
import type { DraftDocument, DraftOptions, FilledDocument, MarkedText } from '../draft-document.js';
import { isWeak } from '../draft-marks.js';
import type { Range } from '../prose/passages.js';
import { readSourceText, type SourceText } from '../prose/source-text.js';

/** The parser recurses. */
const MAX_DEPTH = 200;

function stringsOf({ name, text }: SourceText): (Range & { value: string })[] {
  const strings: (Range & { value: string })[] = [];
  let depth = 0;
  const enter = (_offset: number, _length: number, line: number): void => {
    if (++depth > MAX_DEPTH) throw new DataError(`${name}: line ${line + 1} is nested over ${MAX_DEPTH} deep`);
  };
  const leave = (): void => void depth--;
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onLiteralValue: (value: unknown, start, length) => {
        if (typeof value === 'string' && /\p{L}/u.test(value)) strings.push({ value, start, end: start + length });
      },
      onError: (code, _offset, _length, line, column) => {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        throw new DataError(
          `${name}: line ${line + 1} is not valid JSON: ${cause.toLowerCase()} at column ${column + 1}`,
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return strings;
}

const escapeOf = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

export async function openJsonDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const source = await readSourceText(input, options);
  const strings = stringsOf(source);
  const prefersEscapes = /\\u(?!00[0-7])/.test(source.text) && !/\P{ASCII}/u.test(source.text);
  function quote(text: string): string {
    const quoted = JSON.stringify(text);
    return quoted.replace(prefersEscapes || !source.canHold(quoted) ? /[^ -~]/g : /[\u2028\u2029]/g, escapeOf);
  }
  function fill(drafts: MarkedText[], minConfidence?: number): FilledDocument {
    let [written, copied] = ['', 0];
    for (const [at, { value, start, end }] of strings.entries()) {
      const { text } = drafts[at];
      if (text === value || text.trim() === '' || isWeak(drafts[at], minConfidence)) continue;
      written += source.text.slice(copied, start) + quote(text);
      copied = end;
    }
    const entries = drafts.filter((draft) => !isWeak(draft, minConfidence));
    return {
      bytes: source.encode(written + source.text.slice(copied)),
      entries,
      weakCount: drafts.length - entries.length,
    };
  }
  return { messages: strings.map(({ value }) => ({ text: value, syntaxes: 'message-file', keepsLayout: true })), fill };
}
