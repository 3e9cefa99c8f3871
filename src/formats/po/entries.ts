/** The syntax of gettext PO files: lines in, entries out, with the line numbers that rewriting needs. */
import { isUtf8 } from 'node:buffer';
import { DataError } from '../../platform/errors.js';

/** A keyword with its string, which may run over several lines. */
export interface PoField {
  text: string;
  line: number;
  lastLine: number;
}

export interface PoEntry {
  context?: PoField;
  id: PoField;
  plural?: PoField;
  /** `msgstr`, or each `msgstr[n]`. */
  translations: PoField[];
  flags: string[];
  /** The translator's comments, which begin with `# `. */
  comments: { text: string; line: number }[];
  /** The developer's comments, without their `#.`. */
  notes: string[];
  /** The places in the program, without their `#:`. */
  references: string[];
  firstLine: number;
  /** The `#,` comment, if there is one. */
  flagsLine?: number;
  /** The first line after the ordinary comments, above which gettext puts the flags. */
  bodyLine: number;
}

const KEYWORD = /^(msgctxt|msgid_plural|msgid|msgstr)\s*(?:\[\s*(\d+)\s*\])?\s*(?=")/;
const ESCAPE = /((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\(.)/gs;
const CONTROLS: Record<string, string> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v' };
const ESCAPES = new Map(Object.entries(CONTROLS).map(([letter, control]) => [control, `\\${letter}`]));
const MAX_STRING_LENGTH = 4 << 20;

export const isPoHeader = ({ id, context }: PoEntry): boolean => id.text === '' && context === undefined;

export function quotePo(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, (control) => ESCAPES.get(control) ?? control);
  return `"${escaped}"`;
}

function unescapePo(text: string): string {
  return text.replace(ESCAPE, (whole: string, codes: string | undefined, letter: string): string => {
    if (codes === undefined) return CONTROLS[letter] ?? (`"'?\\`.includes(letter) ? letter : whole);
    const numbers = codes.split('\\').slice(1);
    const bytes = Buffer.from(numbers.map((code) => Number(code.startsWith('x') ? `0${code}` : `0o${code}`)));
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  });
}

type OpenEntry = Partial<PoEntry> & Pick<PoEntry, 'translations' | 'flags' | 'comments' | 'notes' | 'references'>;

const newEntry = (): OpenEntry => ({ translations: [], flags: [], comments: [], notes: [], references: [] });

export class PoParser {
  /** The number of `#~` entries passed over. */
  obsolete = 0;
  private line = 0;
  private entry: OpenEntry = newEntry();
  private field: PoField | undefined;
  private finished: PoEntry[] = [];

  constructor(private readonly file: string) {}

  /** Takes the next lines of the file, and returns the entries that they complete. */
  push(lines: string[]): PoEntry[] {
    for (const line of lines) {
      this.line++;
      const text = line.trim();
      if (text.startsWith('#')) this.readComment(text);
      else if (text.startsWith('"')) this.readStrings(text);
      else if (text !== '') this.readKeyword(text);
    }
    return this.finished.splice(0);
  }

  finish(): PoEntry[] {
    this.endEntry();
    return this.finished.splice(0);
  }

  private endEntry(): void {
    const { context, id, translations, firstLine, bodyLine } = this.entry;
    const first = context ?? id;
    if (!first) return;
    if (!id || translations.length === 0) throw this.error('begins an entry that has no msgstr', first.line);
    this.finished.push({ ...this.entry, id, firstLine: firstLine ?? first.line, bodyLine: bodyLine ?? first.line });
    this.entry = newEntry();
    this.field = undefined;
  }

  private readComment(text: string): void {
    this.endEntry();
    if (!text.startsWith('#~')) this.entry.firstLine ??= this.line;
    if (text.startsWith('# ')) {
      this.entry.comments.push({ text, line: this.line });
    } else if (text.startsWith('#.')) {
      this.entry.notes.push(text.slice(2).trim());
    } else if (text.startsWith('#:')) {
      this.entry.references.push(text.slice(2).trim());
    } else if (text.startsWith('#,')) {
      for (const flag of text.slice(2).split(/[\s,]+/)) this.entry.flags.push(flag);
      this.entry.flagsLine = this.line;
    } else if (text.startsWith('#|')) {
      this.entry.bodyLine ??= this.line;
    } else if (/^#~\s*msgid\s*"/.test(text)) {
      this.obsolete++;
      // The flags above it are its own, not the next entry's.
      this.entry = newEntry();
    }
  }

  private readKeyword(text: string): void {
    const match = KEYWORD.exec(text);
    if (!match) throw this.error('is not a comment, a quoted string, or a keyword such as msgid with its string');
    const [start, keyword, index] = match;
    if (keyword === 'msgctxt' || (keyword === 'msgid' && this.entry.id)) this.endEntry();
    const { id, plural, translations } = this.entry;
    const field: PoField = { text: '', line: this.line, lastLine: this.line };
    const nextIndex = plural ? String(translations.length) : undefined;
    if (keyword === 'msgctxt') this.entry.context = field;
    else if (keyword === 'msgid') this.entry.id = field;
    else if (keyword === 'msgid_plural' && id && !plural && translations.length === 0) this.entry.plural = field;
    else if (keyword === 'msgstr' && id && index === nextIndex && (plural || translations.length === 0)) {
      translations.push(field);
    } else throw this.error(`has a ${start.trim()} that is out of place`);
    this.field = field;
    this.readStrings(text.slice(start.length));
  }

  private readStrings(text: string): void {
    const { field } = this;
    if (!field) throw this.error('has a string with no msgid or msgstr before it');
    let rest = text;
    while (rest.startsWith('"')) {
      let end = 1;
      while (end < rest.length && rest[end] !== '"') end += rest[end] === '\\' ? 2 : 1;
      if (end >= rest.length) throw this.error('has a string with no closing quote');
      field.text += unescapePo(rest.slice(1, end));
      rest = rest.slice(end + 1).trimStart();
    }
    if (rest !== '' && !rest.startsWith('#')) throw this.error('has text after its closing quote');
    if (field.text.length > MAX_STRING_LENGTH) throw this.error('begins a string longer than 4 MB', field.line);
    field.lastLine = this.line;
  }

  private error(fault: string, line: number = this.line): DataError {
    return new DataError(`${this.file}: line ${line} ${fault}; correct the PO file`);
  }
}
