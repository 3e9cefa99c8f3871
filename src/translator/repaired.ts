/** Makes a translation of a stored one that was mended. */

import { runChecks } from '../checks/list.js';
import { pairOf } from '../checks/pair.js';
import type { Languages } from '../corpus/training-corpus.js';
import type { Request, Translation } from '../engines/engine.js';
import type { Link } from '../text/link.js';
import { parseSegment } from '../text/message/parse.js';
import { tokenizerFor, wordOf } from '../text/tokenizer.js';

/** What its confidence is at least, if it has only another number, and if it has another word. */
const [OTHER_NUMBER, OTHER_WORD] = [0.95, 0.75];

/** `draft` is the engine's own, which lends its score and links. Nothing if a check finds what it did not find there. */
export function repairedTranslation(
  text: string,
  hasOtherWord: boolean,
  draft: Translation,
  { segment, terms }: Request,
  languages: Languages,
): Translation | undefined {
  const isName = (emphasized: string): boolean => segment.tokens.some((token) => token.text === emphasized);
  const parsed = parseSegment(text, { tokenizer: tokenizerFor(languages.target), isName });
  const findings = runChecks(pairOf(segment, parsed, languages, terms));
  if (
    findings.some(
      ({ kind, message, severity }) =>
        kind === 'term' ||
        severity === 'error' ||
        (!draft.warnings.some((own) => own.message === message) && hasOtherWord),
    )
  )
    return undefined;
  const targetTokens = parsed.tokens.map((token) => token.text);
  const words = targetTokens.map(wordOf);
  const links = draft.links.map(
    ([source, target]): Link => [source, words.indexOf(wordOf(draft.targetTokens[target]))],
  );
  return {
    ...draft,
    text,
    targetTokens,
    links: links.filter(([, target]) => target >= 0),
    // What the engine doubts about the new word still holds.
    warnings: draft.warnings.filter(
      ({ kind, message }) =>
        hasOtherWord && kind === 'untranslated' && targetTokens.some((token) => message.includes(`"${token}"`)),
    ),
    confidence: Math.max(draft.confidence, hasOtherWord ? OTHER_WORD : OTHER_NUMBER),
  };
}
