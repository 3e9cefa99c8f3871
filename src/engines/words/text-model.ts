/** What every engine knows about raw text: the vocabularies, and how the target is cased and spaced. */

import { z } from 'zod';
import type { Languages } from '../../corpus/training-corpus.js';
import { pageable } from '../../platform/collections/paged.js';
import { indexRows } from '../../platform/collections/pair-index.js';
import { Vocabulary } from '../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import {
  type DecimalColumn,
  decimal,
  type IntegerColumn,
  integer,
  type WordColumn,
  word,
} from '../../platform/store/table.js';
import { CUE_KINDS } from '../../text/casing/cues.js';
import type { CasingModel } from '../../text/casing/recaser.js';
import type { Spacing } from '../../text/detokenizer.js';
import { judgeByWords, type KeyJudge } from '../../text/message/access-keys.js';
import type { Conventions } from '../../text/message/pair-cutter.js';
import type { Reading } from '../../text/message/parse.js';
import { type Paradigm, paradigmSchema } from '../../text/plurals/paradigm.js';
import { spacingSchema } from '../../text/spacing-schema.js';
import { tokenizerFor } from '../../text/tokenizer.js';
import { type Typography, typographySchema } from '../../text/typography/typography.js';
import { versionedParts } from './older-formats.js';

/** In a form that can be posted to a worker. */
export interface TextModel {
  languages: Languages;
  sourceWords: string[];
  targetWords: string[];
  casing: CasingModel;
  spacing: Spacing;
  conventions: Conventions;
  hasKeyedWords: boolean;
  typography?: Typography;
  paradigms: Paradigm[];
}

export const orthographySchema = z.object({
  startsWithCapital: z.boolean(),
  spacing: spacingSchema,
  sourceCapitalized: z.array(z.string()),
  targetCapitalized: z.array(z.string()),
  /** The `Conventions`, under the name that saved models have for them. */
  habits: z
    .object({
      appendsAccessKeys: z.boolean(),
      copiesEmphasis: z.boolean(),
      hasLabels: z.boolean().optional(),
      writesTitles: z.boolean().optional(),
    })
    .optional(),
  typography: typographySchema.optional(),
  paradigms: z.array(paradigmSchema).optional(),
});

type CueLayout = { word: WordColumn; cue: IntegerColumn; value: IntegerColumn; weight: DecimalColumn };

export const cueLayout = (vocabulary: Vocabulary): CueLayout => ({
  word: word(vocabulary),
  cue: integer(CUE_KINDS),
  value: integer(),
  weight: decimal(2),
});

export function loadTextModel(reader: ModelReader): TextModel {
  const { spacing, habits, typography, paradigms = [], ...forms } = reader.document('orthography', orthographySchema);
  const { conventions, hasKeyedWords, knowsTitles } = versionedParts(habits);
  const cues = reader.table('casing', cueLayout(reader.vocabulary('target')));
  const keys = cues.word.map((id, row) => id * CUE_KINDS + cues.cue[row]);
  return {
    languages: reader.field('languages', z.object({ source: z.string(), target: z.string() })),
    sourceWords: reader.vocabulary('source').words,
    targetWords: reader.vocabulary('target').words,
    casing: {
      ...forms,
      knowsTitles,
      cueIndex: pageable(indexRows(keys, cues.value)),
      cueWeights: cues.weight,
    },
    spacing,
    conventions,
    hasKeyedWords,
    typography,
    paradigms,
  };
}

/** How the model's source texts are parsed. Most texts have no marker of an access key, and need no index of the words. */
export function readingOf({ languages, sourceWords, conventions }: TextModel): Reading {
  let judge: KeyJudge | undefined;
  return {
    tokenizer: tokenizerFor(languages.source),
    isKey: (...parts) => {
      judge ??= judgeByWords(new Vocabulary(sourceWords));
      return judge(...parts);
    },
    isName: () => conventions.copiesEmphasis,
  };
}

/** For a model that was made from no pairs. */
export const blankTextModel = (languages: Languages): TextModel => ({
  languages,
  sourceWords: [],
  targetWords: [],
  casing: {
    sourceCapitalized: [],
    targetCapitalized: [],
    startsWithCapital: true,
    cueIndex: indexRows([], []),
    cueWeights: new Float32Array(),
  },
  spacing: [],
  ...versionedParts({}),
  paradigms: [],
});
