import { wordOf } from '../text/tokenizer.js';
import { type CheckedPair, type Finding, quoted } from './check.js';

/** Each name that a model finds in the source must be in the translation. */
export function checkNames({ source, target, model }: CheckedPair): Finding[] {
  if (!model?.names.length) return [];
  const written = target.map(wordOf);
  // A name may be part of a compound.
  const isThere = (spelling: string): boolean => written.some((word) => `-${word}-`.includes(`-${wordOf(spelling)}-`));
  return model.names
    .filter(({ spellings }) => !spellings.some(isThere))
    .map(({ position, spellings }) => ({
      kind: 'dropped',
      severity: 'warning',
      message: `name lost: ${quoted([source[position].text])}`,
      pins: [[position, spellings[0]]],
    }));
}
